"""Grading after an interruption, after late work, and after the assignment has changed."""

import signal
import subprocess
import sys

import pytest
from classroom import (
    NAME,
    WRONG,
    drop_size,
    position,
    release_with,
    solved,
    type_marks,
    with_picture,
    write_files,
)

pytestmark = pytest.mark.xdist_group("graded course")


def totals(lecturer):
    return {name: row["total"] for name, row in lecturer.rows().items()}


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these signals")
@pytest.mark.sweep
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_interrupted_grading_carries_on(marker, tmp_path, root, stop, capsys):
    wait = tmp_path / "wait"
    slow = f"import os, time\nwhile os.path.exists({str(wait)!r}): time.sleep(0.1)"
    work = {
        "a.ipynb": solved(text_1="import uuid\nprint(uuid.uuid4())"),
        "b.ipynb": solved(text_1=slow),
    }
    wait.touch()
    type_marks(marker.table(), {"pasted": {"memo": "3"}})
    inbox = write_files(tmp_path / "inbox", work)
    command = [sys.executable, "-m", "exercises", "grade", NAME, inbox, "--course", marker.folder]
    restore = lambda: signal.signal(signal.SIGINT, signal.default_int_handler)  # noqa: E731
    with subprocess.Popen(
        command, cwd=root, stdout=subprocess.PIPE, text=True, preexec_fn=restore
    ) as run:
        assert next(line for line in run.stdout if line.startswith("[")) == "[1/2] a: 10/10\n"
        run.send_signal(signal.Signals[stop])
    wait.unlink()
    run_of_a = marker.folder / "autograded" / "a" / NAME / f"{NAME}.ipynb"
    first_run = run_of_a.read_bytes()
    marker("grade", NAME, inbox)
    assert "a: 10/10 as before" in capsys.readouterr().out
    assert run_of_a.read_bytes() == first_run
    totals = {student: row["total"] for student, row in marker.rows().items()}
    assert totals == {"pasted": "13.0", "stripped": "10.0", "a": "10.0", "b": "10.0"}


def test_a_regrade_keeps_a_mark_for_the_same_answer_and_a_broken_file_costs_nothing(
    marker, tmp_path
):
    type_marks(marker.table(), {"pasted": {"memo": "3", "seen by": "tutor"}})
    again = with_picture()
    again.cells[position(again, "answer-couple")].source = WRONG["answer_couple"]
    write_files(tmp_path, {"from an email.ipynb": again, "stripped.ipynb": "{"})
    marker("grade", NAME, tmp_path / "from an email.ipynb", "--student", "pasted")
    marker("grade", NAME, tmp_path / "stripped.ipynb")
    pasted, stripped = marker.rows().values()
    assert [pasted[c] for c in ("memo", "total", "notes", "seen by")] == [
        "3.0",
        "11.0",
        "",
        "tutor",
    ]
    assert stripped["total"] == "10.0"
    assert "earlier marks stand" in stripped["notes"]


@pytest.mark.sweep
def test_grading_again_keeps_later_files_and_drops_a_question_for_everyone(
    lecturer, tmp_path, capsys
):
    inbox = write_files(tmp_path / "inbox", {f"{name}.ipynb": solved(**WRONG) for name in "ab"})
    write_files(tmp_path, {"b.ipynb": solved(), "email.ipynb": solved()})
    lecturer("grade", NAME, inbox)
    lecturer("grade", NAME, tmp_path / "b.ipynb")
    for student in "ac":
        lecturer("grade", NAME, tmp_path / "email.ipynb", "--student", student)
    type_marks(lecturer.table(), {"a": {"size": "1"}, "b": {"total": "7"}})
    lecturer("grade", NAME, inbox)
    assert totals(lecturer) == {"a": "9.0", "b": "10.0", "c": "10.0"}
    assert "another file of theirs stands" in lecturer.rows()["b"]["notes"]
    assert "The total typed for b in survivors is not used" in capsys.readouterr().out

    release_with(lecturer, drop_size)
    lecturer("marks")
    assert "survivors has changed since it was graded" in capsys.readouterr().out
    assert totals(lecturer) == dict.fromkeys("abc", "8.0")
    lecturer("grade", NAME, inbox)
    lecturer("marks")
    assert "has changed" not in capsys.readouterr().out
    assert totals(lecturer) == dict.fromkeys("abc", "8.0")

    lecturer("grade", NAME, inbox / "a.ipynb", "--student", "a")
    assert totals(lecturer)["a"] == "6.0"
