"""The book's own configuration, on a book of two small pages."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

HEADER = """---
jupytext: {text_representation: {format_name: myst}}
kernelspec: {name: python3, display_name: Python}
---

# A page

"""


def cell(code, tag="plain"):
    return f"```{{code-cell}}\n:tags: [{tag}]\n\n{code}\n```\n"


@pytest.fixture
def build(root, tmp_path):
    def build(text, other="", numbered=False, **variables):
        book = tmp_path / "book"
        for folder in ("book/_ext", "exercises", "lecture_code"):
            shutil.copytree(root / folder, tmp_path / folder)
        for name in ("pyproject.toml", "README.md", "LICENSE"):
            shutil.copy(root / name, tmp_path)
        for name in ("_config.yml", "references.bib"):
            shutil.copy(root / "book" / name, book)
        part = f"{{numbered: {numbered}, chapters: [file: other]}}"
        (book / "_toc.yml").write_text(f"format: jb-book\nroot: index\nparts: [{part}]\n")
        (book / "index.md").write_text(HEADER + text, "utf-8")
        (book / "other.md").write_text(HEADER + other if other else "# No kernel\n", "utf-8")
        return again(*([] if "BOOK_CHAPTER" in variables else ["--all"]), **variables)

    def again(*options, **variables):
        book = tmp_path / "book"
        program = Path(sysconfig.get_path("scripts"), "jupyter-book")
        command = [program, "build", book, "-W", "-n", *options]
        inherited = {
            name: value for name, value in os.environ.items() if not name.startswith("BOOK_")
        }
        done = subprocess.run(command, env=inherited | variables, capture_output=True, text=True)
        build.printed = done.stdout + done.stderr
        if done.returncode:
            raise RuntimeError(build.printed)
        return (book / "_build/html/index.html").read_text("utf-8")

    build.again = again
    return build


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(cell("assert 1 > 2, 'planted fault'"), marks=pytest.mark.sweep),
        cell("assert 1 > 2, 'planted fault'", "remove-cell"),
        pytest.param("{eval}`int('planted fault')`", marks=pytest.mark.sweep),
    ],
    ids=["cell", "last removed cell", "inline value"],
)
def test_a_planted_failure_fails_the_build(build, text):
    with pytest.raises(RuntimeError, match="planted fault"):
        build(text)


def test_one_chapter_builds_alone_and_has_no_launch_button_by_default(build):
    html = build(
        cell("x = 6 * 7", "remove-cell") + "\nIt is {eval}`x`.", cell("1 / 0"), BOOK_CHAPTER="index"
    )
    assert ">42<" in html
    assert "6 * 7" not in html
    assert "mybinder" not in html
    assert "github.com/executablebooks" not in html


@pytest.mark.sweep
def test_a_second_run_of_one_chapter_sees_a_change_outside_its_page(build, tmp_path):
    (tmp_path / "number.txt").write_text("41")
    code = "x = int(open('../number.txt').read())"
    assert ">41<" in build(cell(code) + "\nIt is {eval}`x`.", cell("7 * 11"), BOOK_CHAPTER="index")
    (tmp_path / "number.txt").write_text("42")
    assert ">42<" in build.again(BOOK_CHAPTER="index")
    assert ">42<" not in build.again(BOOK_CHAPTER="other")
    assert ">77\n<" in (tmp_path / "book/_build/html/other.html").read_text("utf-8")


@pytest.mark.sweep
@pytest.mark.usefixtures("pandoc")
def test_a_slide_that_cannot_be_made_fails_the_build(build, tmp_path):
    (tmp_path / "book/slides").mkdir(parents=True)
    (tmp_path / "book/slides/planted.md").write_text("## A slide")
    with pytest.raises(RuntimeError, match=r"slides/planted\.md"):
        build(cell("1"))


@pytest.mark.sweep
@pytest.mark.skipif(sys.platform == "win32", reason="the old pandoc is a shell script")
@pytest.mark.parametrize("lack", ["missing", "too old"])
def test_without_pandoc_the_book_is_built_and_offers_no_slides(build, tmp_path, lack):
    book = tmp_path / "book"
    (book / "slides").mkdir(parents=True)
    (book / "slides/other.md").write_text("> 1 min. Hello.\n\n## A slide\n")
    programs = tmp_path / "programs"
    programs.mkdir()
    if lack == "too old":
        (programs / "pandoc").write_text("#!/bin/sh\necho pandoc 2.9.2.1\n")
        (programs / "pandoc").chmod(0o755)

    build(cell("1"), "> A question?\n", numbered=True, PATH=str(programs))
    assert "This book has no slides. The slides need pandoc 2.17" in build.printed
    assert ".pptx" not in (book / "_build/html/other.html").read_text("utf-8")

    make_slides = [sys.executable, book / "_ext/slide_decks.py", book, book / "_build"]
    done = subprocess.run(make_slides, env={"PATH": str(programs)}, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.startswith("Error: The slides need pandoc 2.17")


def test_naming_the_repository_offers_binder_and_colab(build, tmp_path):
    html = build(cell("1"), BOOK_REPOSITORY="owner/name")
    binder = "https://mybinder.org/v2/gh/owner/name/main"
    assert f"{binder}?urlpath=lab/tree/notebooks/00_welcome.ipynb" in html
    assert 'href="#in-colab"' in html
    for file in ("notebooks/00_welcome.ipynb", "assignments/apci.ipynb"):
        notebook = (tmp_path / "book/_build/html" / file).read_text("utf-8")
        assert "https://github.com/owner/name/archive/main.zip" in notebook


@pytest.mark.parametrize("version", [(3, 10, 0), (3, 15, 0)])
def test_make_stops_at_once_if_the_pins_do_not_suit_the_python(root, tmp_path, version):
    for name in ("Makefile", "pyproject.toml", "requirements-book.txt"):
        shutil.copy(root / name, tmp_path)
    (tmp_path / "sitecustomize.py").write_text(f"import sys; sys.version_info = {version}", "utf-8")
    done = subprocess.run(
        ["make", "book", f"PYTHON={sys.executable}"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, (tmp_path / ".venv").exists()) == (2, False)
    assert "needs Python 3.11 to 3.14" in done.stdout
