"""The commands `fetch` and `check`."""

import nbformat
import pytest
from classroom import NAME, drop_size, position, release_with, solved

from exercises.__main__ import main
from exercises.notebook.scoring import check
from exercises.results import autograded_total
from exercises.sources.reader import assignment_names


def test_fetching_again_restores_what_is_missing_and_overwrites_nothing(tmp_path):
    main(["fetch", str(tmp_path)])
    (tmp_path / f"{NAME}.ipynb").write_text("my work")
    (tmp_path / "apci.ipynb").unlink()
    main(["fetch", str(tmp_path)])
    assert (tmp_path / f"{NAME}.ipynb").read_text("utf-8") == "my work"
    assert len(list(tmp_path.glob("*.ipynb"))) == len(assignment_names())


def test_a_student_gets_points_and_hints_whatever_the_file_is_called(tmp_path, capsys):
    path = tmp_path / "my attempt (2).ipynb"
    nbformat.write(
        solved(answer_couple="couple_paid = lambda *_: [0, 0]", answer_size="def oops(:"), path
    )
    before = path.read_bytes()
    main(["check", str(path)])
    printed = " ".join(capsys.readouterr().out.split())
    assert "Question 1 (couple) 0/2 Find each partner's chance" in printed
    assert "Question 5 (size) 0/2 SyntaxError" in printed
    assert printed.endswith("Autograded total 6/10")
    assert path.read_bytes() == before


@pytest.mark.sweep
def test_check_leaves_out_the_questions_that_the_lecturer_did(lecturer):
    def delete_one(notebook):
        drop_size(notebook)
        at = position(notebook, "answer-distribution")
        del notebook.cells[at - 1 : at + 2]

    release_with(lecturer, delete_one)
    path = lecturer.folder / "release" / NAME / f"{NAME}.ipynb"
    notebook = nbformat.read(path, 4)
    answers = {cell.id: cell.source for cell in solved().cells}
    for cell in notebook.cells:
        cell.source = answers[cell.id] if cell.id.startswith("answer-") else cell.source
    nbformat.write(notebook, path)
    result = check(path, 30)
    assert autograded_total(result) == (6, 6)
    assert result.notes == ["only your lecturer can mark size"]
