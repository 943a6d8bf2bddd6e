"""Binder's set-up, as far as it can be tried without Binder."""

import os
import shutil
import socket
import subprocess
import sys
import sysconfig
import time
import uuid

import pytest
from playwright.sync_api import expect


@pytest.fixture(scope="module")
def repository(root, tmp_path_factory):
    copy = tmp_path_factory.mktemp("binder") / "repository"
    shutil.copytree(
        root, copy, ignore=shutil.ignore_patterns(".*", "_build", "assignments", "course")
    )
    return copy


@pytest.fixture(scope="module")
def lab(repository):
    """A JupyterLab on this machine, prepared by postBuild. Yields a maker of its addresses."""
    settings = {
        f"JUPYTER{kind}_DIR": str(repository.parent / kind)
        for kind in ("_CONFIG", "_RUNTIME", "LAB_WORKSPACES")
    }
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    place = {"cwd": repository, "env": os.environ | settings | {"PATH": path}}
    subprocess.run(["bash", "postBuild"], check=True, **place)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port, token = probe.getsockname()[1], uuid.uuid4().hex
    options = [
        "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}",
        f"--IdentityProvider.token={token}",
        "--expose-app-in-browser", "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]  # fmt: skip
    with subprocess.Popen([sys.executable, "-m", "jupyterlab", *options], **place) as server:
        try:
            for _ in range(120):
                with socket.socket() as client:
                    if client.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.5)
            yield lambda file: f"http://127.0.0.1:{port}/lab/tree/{file}?token={token}&reset"
        finally:
            server.terminate()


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
    assert "./postBuild" in recipe


def test_the_student_notebooks_are_in_place(lab, repository):
    assert len(list((repository / "assignments").glob("*.ipynb"))) == 8


def test_a_chapter_runs_in_jupyterlab_and_a_move_gives_exactly_one_new_figure(browser, lab):
    page = browser.new_page(viewport={"width": 1280, "height": 1000})
    page.goto(lab("book/static_swap.md"))
    expect(page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]")).to_be_visible(
        timeout=90_000
    )
    # Inline values are filled in only in cells that JupyterLab has already drawn.
    page.wait_for_function(
        "jupyterapp.shell.currentWidget?.content.widgets?.every(cell => !cell.isPlaceholder())"
    )
    page.wait_for_timeout(3000)
    page.evaluate("() => { jupyterapp.commands.execute('notebook:run-all-cells') }")
    notebook, picture = page.locator(".jp-Notebook"), page.locator("img.explorer-picture")
    expect(notebook).to_contain_text("The limit is 8.1%", timeout=90_000)  # The last inline value.
    expect(notebook).to_contain_text("Theorem")
    assert notebook.locator(".katex, mjx-container").count() > 50
    assert (
        notebook.locator("[data-mime-type='application/vnd.jupyter.stderr'], .katex-error").count()
        == 0
    )

    before, figures = picture.get_attribute("src"), notebook.locator("img").count()
    page.locator(".noUi-handle").first.press("ArrowRight")
    expect(picture).not_to_have_attribute("src", before, timeout=30_000)
    assert (picture.count(), notebook.locator("img").count()) == (1, figures)
    page.close()
