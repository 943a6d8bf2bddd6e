"""What a lecturer types beside the marks: notes, adjustments and totals. And late penalties."""

import shutil

import pytest
from classroom import NAME, Lecturer, solved, type_marks, write_files

pytestmark = pytest.mark.xdist_group("adjustments")
FILES = {
    "ann_1_51_work.ipynb": solved(),
    "bob_LATE_2_52_work.ipynb": solved(),
    "cat_3_53_work.ipynb": "damaged",
}


@pytest.fixture(scope="module")
def graded_once(released, tmp_path_factory):
    folder = tmp_path_factory.mktemp("adjustments")
    Lecturer(shutil.copytree(released, folder / "course"))(
        "grade", NAME, write_files(folder / "in", FILES)
    )
    return folder


@pytest.fixture
def lecturer(graded_once, tmp_path):
    return Lecturer(shutil.copytree(graded_once / "course", tmp_path / "course"))


def test_typed_notes_last_stay_private_and_can_be_deleted(lecturer, graded_once):
    type_marks(
        lecturer.table(), {"ann": {"notes": "=ask; twice"}, "bob": {"notes": "late; was ill"}}
    )
    lecturer("marks")
    lecturer("grade", NAME, graded_once / "in")
    rows = lecturer.rows()
    assert (rows["ann"]["notes"], rows["bob"]["notes"]) == ("'=ask; twice", "late; was ill")
    assert "was ill" not in (lecturer.folder / rows["bob"]["feedback"]).read_text("utf-8")
    type_marks(lecturer.table(), {"bob": {"notes": ""}})
    lecturer("marks")
    assert lecturer.rows()["bob"]["notes"] == "late"


def test_an_adjustment_reaches_every_total_with_its_reason_until_it_is_cleared(
    lecturer, graded_once
):
    typed = {"bob": {"memo": "3", "adjustment": "-1,5", "reason": "<b>two</b> days late"}}
    type_marks(lecturer.table(), typed, delimiter=";")
    lecturer("grade", NAME, graded_once / "in")
    lecturer("marks")
    row = lecturer.rows()["bob"]
    assert (row["adjustment"], row["total"]) == ("-1.5", "11.5")
    final = lecturer.rows("marks", by="Student")["bob"]
    assert (final[NAME], final["notes"].count("adjustment of -1.5")) == ("11.5", 1)
    page = (lecturer.folder / row["feedback"]).read_text("utf-8")
    assert "11.5 of 14" in page
    assert "&lt;b&gt;two&lt;/b&gt; days late" in page

    type_marks(lecturer.table(), {"bob": {"adjustment": ""}})
    lecturer("marks")
    assert (lecturer.rows()["bob"]["total"], lecturer.rows()["bob"]["notes"]) == ("13.0", "late")


@pytest.mark.parametrize(
    ("student", "typed", "message"),
    [
        ("ann", {"adjustment": "-2"}, "needs a reason"),
        ("ann", {"reason": "late"}, "a reason and no adjustment"),
        ("ann", {"adjustment": "-10%", "reason": "late"}, "not a number"),
        ("ann", {"adjustment": "-50", "reason": "late"}, "more than the 14 points"),
        ("cat", {"adjustment": "5", "reason": "on paper"}, "no total to adjust"),
        ("cat", {"total": "70"}, "not between 0 and 14"),
    ],
)
def test_a_slip_stops_the_command_and_stays_in_the_table(
    lecturer, refused, student, typed, message
):
    type_marks(lecturer.table(), {student: typed})
    assert message in refused(lecturer, "marks")
    assert typed.items() <= lecturer.rows()[student].items()


def test_a_total_typed_for_unmarked_work_counts_until_it_is_marked(lecturer, tmp_path):
    type_marks(lecturer.table(), {"cat": {"total": "7"}})
    for _ in range(2):
        lecturer("marks")
        final = lecturer.rows("marks", by="Student")["cat"]
        assert (final[NAME], final["unmarked"]) == ("7", "")
    lecturer("grade", NAME, write_files(tmp_path / "in", {"cat_3_54_work.ipynb": solved()}))
    row = lecturer.rows()["cat"]
    assert (row["total"], row["notes"]) == (
        "10.0",
        "the total of 7 that was typed has given way to marks",
    )


def test_nbgraders_penalty_reaches_a_late_canvas_file_and_marks_given_later(lecturer):
    with (lecturer.folder / "nbgrader_config.py").open("a", encoding="utf-8") as settings:
        settings.write('c.LateSubmissionPlugin.penalty_method = "zero"\n')
    type_marks(lecturer.table(), {"ann": {"memo": "3"}, "bob": {"memo": "3"}})
    lecturer("marks")
    rows = lecturer.rows()
    assert (rows["ann"]["total"], rows["bob"]["total"]) == ("13.0", "0.0")
    assert rows["bob"]["notes"] == "late; late penalty of 13"


def test_an_older_tables_own_column_called_adjustment_is_kept_and_not_applied(lecturer):
    older = {
        student: {"as_written": row["as_written"].partition(" +:")[0]}
        for student, row in lecturer.rows().items()
    }
    older["bob"] |= {"adjustment": "-2", "notes": "late; was ill"}
    type_marks(lecturer.table(), older)
    lecturer("marks")
    row = lecturer.rows()["bob"]
    assert (row["your adjustment"], row["total"], row["notes"]) == ("-2", "10.0", "late; was ill")
