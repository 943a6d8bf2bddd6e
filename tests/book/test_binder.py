"""Binder's set-up, as far as it can be tried without Binder."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from playwright.sync_api import expect
from servers import jupyter_server

from exercises.sources.reader import assignment_names

pytestmark = pytest.mark.xdist_group("one JupyterLab")
PROSE = """() => [...document.querySelectorAll(".jp-Notebook .jp-RenderedMarkdown")].map(cell => {
    const copy = cell.cloneNode(true);
    copy.querySelectorAll("pre, code, mjx-container").forEach(element => element.remove());
    return copy.textContent;
}).join()"""


@pytest.fixture(scope="module")
def repository(root, built, tmp_path_factory):
    """A checkout with the notebooks of the shared build, so that postBuild need not build."""
    copy = tmp_path_factory.mktemp("binder") / "repository"
    unwanted = (".*", "_build", "assignments", "course", "notebooks", "*.egg-info")
    shutil.copytree(root, copy, ignore=shutil.ignore_patterns(*unwanted))
    shutil.copytree(built / "notebooks", copy / "book/_build/html/notebooks")
    shutil.copy(built / "notebooks.zip", copy / "book/_build/html")
    return copy


@pytest.fixture(scope="module")
def binder(repository):
    """An environment that borrows our libraries, left as repo2docker and postBuild leave theirs."""
    home = repository.parent / "environment"
    venv.create(home, symlinks=True)
    site = Path(sysconfig.get_path("purelib", vars={"base": home}))
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"), "utf-8")
    for shared in ("etc", "share"):
        (home / shared).symlink_to(Path(sys.prefix, shared))
    settings = {
        f"JUPYTER_{kind}_DIR": str(repository.parent / kind) for kind in ("CONFIG", "RUNTIME")
    }
    path = os.pathsep.join([str(home / "bin"), sysconfig.get_path("scripts"), os.environ["PATH"]])
    place = {"cwd": repository, "env": os.environ | settings | {"PATH": path}}
    frozen = "python -m pip install --quiet --no-index --no-deps --no-build-isolation ."
    subprocess.run(["bash", "-c", f"{frozen} && bash postBuild"], check=True, **place)
    return place


def test_repo2docker_accepts_the_repository(repository):
    command = [
        sys.executable,
        "-m",
        "repo2docker",
        "--no-build",
        "--user-name=jovyan",
        "--user-id=1000",
        repository,
    ]
    recipe = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "py-2d3-2e11" in recipe  # Python 3.11, as repo2docker escapes it.
    assert recipe.index("src/ ${REPO_DIR}/") < recipe.index('-r "requirements.txt"')
    assert recipe.index("pip install --no-cache-dir .") < recipe.index("./postBuild")


@pytest.mark.sweep
def test_the_student_notebooks_are_in_place(binder, repository):
    assert len(list((repository / "assignments").glob("*.ipynb"))) == len(assignment_names())


@pytest.mark.sweep
def test_a_notebook_would_import_the_readers_own_package_and_calibration(binder, repository):
    code = "import lecture_code.calibrate as c; print(c.__file__, c.SHIPPED, sep='\\n')"
    place = binder | {"cwd": repository / "notebooks"}
    printed = subprocess.check_output(["python", "-c", code], text=True, **place)
    assert [Path(line).relative_to(repository).as_posix() for line in printed.splitlines()] == [
        "lecture_code/calibrate.py",
        "lecture_code/mortality/calibration.json",
    ]


@pytest.mark.sweep
def test_a_reader_arrives_reads_runs_moves_a_slider_and_opens_a_solution(browser, binder):
    command = ["python", "-m", "jupyterlab", "--LabApp.extension_manager=readonly"]
    size = {"width": 1280, "height": 1000}
    with jupyter_server(command, **binder) as address, browser.new_page(viewport=size) as page:
        page.goto(address("lab"))
        page.get_by_role("link", name="The static swap", exact=True).click(timeout=90_000)
        expect(page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]")).to_be_visible(
            timeout=90_000
        )
        notebook, picture = page.locator(".jp-Notebook"), page.locator("img.explorer-picture")
        expect(notebook).to_contain_text("The limit is 8.1%", timeout=60_000)  # The last value.
        expect(notebook).to_contain_text("Theorem 4.")
        page.wait_for_function(f"!({PROSE})().includes('$')")  # MathJax has finished.
        prose = page.evaluate(PROSE)
        assert not [raw for raw in ("\\", "`", "{eval}", "**", ":::", "](") if raw in prose]
        assert notebook.locator("mjx-container").count() > 50
        assert page.locator(".Toastify__toast, .jp-Dialog, .jp-Launcher").count() == 0
        assert picture.count() == 0

        page.get_by_role("menuitem", name="Run").click()
        page.locator("#jp-mainmenu-run").get_by_text("Run All Cells", exact=True).click()
        expect(picture).to_be_attached(timeout=90_000)
        expect(notebook).not_to_contain_text("[*]", timeout=90_000)
        errors = "[data-mime-type='application/vnd.jupyter.stderr'], mjx-merror"
        assert notebook.locator(errors).count() == 0

        before, figures = picture.get_attribute("src"), notebook.locator("img").count()
        page.locator(".noUi-handle").first.press("ArrowRight")
        expect(picture).not_to_have_attribute("src", before, timeout=30_000)
        assert (picture.count(), notebook.locator("img").count()) == (1, figures)

        solution = notebook.locator("details").last
        expect(solution.get_by_text("The limit is 8.1%")).to_be_hidden()
        solution.locator("summary").click()
        expect(solution.get_by_text("The limit is 8.1%")).to_be_visible()

        # JupyterLab estimates the height of cells out of sight, so it may land a line or two off.
        theorem = notebook.locator("blockquote", has_text="Demand for the static swap")
        expect(theorem).not_to_be_in_viewport()
        notebook.get_by_role("link", name="Theorem 4.1").last.click()
        expect(theorem).to_be_in_viewport(ratio=0.5)
        notebook.locator("a[href*='glossary.ipynb']").first.click()
        expect(page.locator(".jp-mod-current .lm-TabBar-tabLabel")).to_have_text("glossary.ipynb")
