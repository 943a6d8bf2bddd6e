"""A course in which two students have been graded, for the tests that go on from there."""

import os
import shutil

import pytest
from classroom import (
    ESSAY_WITH_MATHS,
    NAME,
    Lecturer,
    position,
    solved,
    with_picture,
    write_files,
    write_zip,
)
from nbformat.v4 import new_markdown_cell


def stripped_with_a_new_cell():
    notebook = solved(written_memo="YOUR ANSWER HERE")
    below_the_answer = position(notebook, "written-memo") + 1
    notebook.cells.insert(below_the_answer, new_markdown_cell(ESSAY_WITH_MATHS))
    notebook.metadata = {}
    notebook.nbformat_minor = 4
    for cell in notebook.cells:
        del cell["id"]
        cell.metadata = {}
    return notebook


@pytest.fixture(scope="session")
def personal_settings(released, tmp_path_factory):
    """Variables for a lecturer whose own nbgrader settings name another course."""
    folder = tmp_path_factory.mktemp("personal")
    other = shutil.copytree(released, folder / "other course")
    (folder / "nbgrader_config.py").write_text(f"c.CourseDirectory.root = {str(other)!r}", "utf-8")
    before = {file: file.read_bytes() for file in other.rglob("*") if file.is_file()}
    yield os.environ | {"JUPYTER_CONFIG_DIR": str(folder)}
    assert {file: file.read_bytes() for file in other.rglob("*") if file.is_file()} == before


@pytest.fixture(scope="session")
def graded_course(personal_settings, tmp_path_factory):
    """One student pasted a picture. The other's notebook has lost its labels."""
    folder = tmp_path_factory.mktemp("mishaps")
    write_files(folder / "inbox", {"pasted.ipynb": with_picture()})
    write_zip(folder / "inbox" / "stripped.zip", {"work/mine.ipynb": stripped_with_a_new_cell()})
    lecturer = Lecturer(folder / "ACT501 [2026]")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_CONFIG_DIR", personal_settings["JUPYTER_CONFIG_DIR"])
        lecturer("release", NAME)
        lecturer("grade", NAME, folder / "inbox")
    return lecturer


@pytest.fixture
def marker(graded_course, tmp_path):
    """A lecturer with a copy of the graded course, which a test may change."""
    return Lecturer(shutil.copytree(graded_course.folder, tmp_path / graded_course.folder.name))
