"""One assignment of an open course: its submissions, its questions and its files."""

import hashlib
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from nbgrader.api import Grade, Gradebook, MissingEntry, SubmittedAssignment, SubmittedNotebook

from ..notebook.labels import grade_id, grading, has_points, is_answer, question_numbers
from ..notebook.reading import read_notebook
from ..people.person import Person
from ..people.students import Students
from .layout import Layout
from .record import Record, load_record, save_record
from .table import Row, read_rows, table_files


@dataclass(frozen=True)
class Assignment:
    """One assignment, with all that is needed to look up or store its submissions.

    A `key` is a student's id in the gradebook.

    To nbgrader, an assignment has notebooks. Ours has one, of the same name, which is why its
    methods are given the name twice.
    """

    name: str
    layout: Layout
    book: Gradebook
    students: Students

    # Its files. These are safe to use from any thread, and the gradebook is not.

    def notebook_file(self, stage: str, key: str = "") -> Path:
        return self.layout.notebook(stage, self.name, key)

    def record(self, key: str) -> Record:
        return load_record(self._record_file(key))

    def save_record(self, key: str, record: Record) -> None:
        save_record(self._record_file(key), record)

    def update_record(self, key: str, **changes: Any) -> None:
        self.save_record(key, replace(self.record(key), **changes))

    def _record_file(self, key: str) -> Path:
        return self.layout.records / self.name / f"{key}.json"

    # Its table.

    def table_files(self) -> list[Path]:
        names = [assignment.name for assignment in self.book.assignments]
        return table_files(self.layout.tables, self.name, names)

    def table_rows(self) -> list[Row]:
        return [row for file in self.table_files() for row in read_rows(file)]

    # Its submissions.

    def has_been_graded(self) -> bool:
        return bool(self.book.find_assignment(self.name).submissions or self.table_files())

    def key_of(self, person: Person) -> str:
        """The last of a person's keys that has work for this assignment, or else their first.

        They have several if a roster showed that files under two names were both theirs.
        """
        for key in reversed(person.keys[1:]):
            if self.submission(key):
                return key
        return person.keys[0]

    def check_in_course(self, key: str) -> None:
        """Refuse something typed in a row that is no student's."""
        if not self.students.owner(key):
            raise ValueError(
                "this is no one in the course. Clear the cell, and give a roster that has them"
            )

    def submission(self, key: str) -> SubmittedNotebook | None:
        try:
            return self.book.find_submission_notebook(self.name, self.name, key)
        except MissingEntry:
            return None

    def add_submission(self, key: str, **details: object) -> SubmittedAssignment:
        """Add a student's submission, or update the one that they have."""
        with self.book.db.no_autoflush:  # Or SQLAlchemy warns about the order of nbgrader's steps.
            return self.book.update_or_create_submission(self.name, key, **details)

    def grades(self, key: str) -> dict[str, Grade]:
        """A student's grade for each cell that has points, by the cell's grade id."""
        submission = self.submission(key)
        return {grade.name: grade for grade in submission.grades} if submission else {}

    def marked_with_earlier_tests(self) -> list[Person]:
        """Those whose work was last marked before the tests or their points changed."""
        present_tests = self.tests_digest()
        people = []
        for person in self.students.people:
            key = self.key_of(person)
            tests = self.record(key).tests
            if tests and tests != present_tests and self.notebook_file("submitted", key).exists():
                people.append(person)
        return people

    # Its questions and its deadline.

    def hand_marked_by_cell_id(self) -> dict[str, bool]:
        """The cells that have points, in the notebook's order, and whether a person marks each."""
        released = self.notebook_file("release")
        if not released.exists():
            cells = self.book.find_notebook(self.name, self.name).grade_cells
            return {cell.name: cell.cell_type != "code" for cell in cells}
        is_written = {}
        for cell in read_notebook(released).cells:
            if grading(cell).get("task"):  # A lecturer may add one in nbgrader's own editor.
                is_written[grade_id(cell)] = True
            elif has_points(cell):
                is_written[grade_id(cell)] = is_answer(cell)
        return is_written

    def numbers_by_id(self) -> dict[str, int]:
        """The questions' numbers, as the students' notebook has them."""
        released = self.notebook_file("release")
        return question_numbers(read_notebook(released)) if released.exists() else {}

    def points_available(self) -> float:
        return self.book.find_notebook(self.name, self.name).max_score

    def tests_digest(self) -> str:
        """A digest of the tests and their points, as they were last released."""
        notebook = self.book.find_notebook(self.name, self.name)
        code = {cell.name: cell.source for cell in notebook.source_cells}
        tests = [
            (cell.name, cell.max_score, code.get(cell.name))
            for cell in notebook.grade_cells
            if cell.cell_type == "code"
        ]
        return hashlib.sha256(repr(sorted(tests)).encode()).hexdigest()

    def set_deadline(self, due: datetime) -> None:
        self.book.update_or_create_assignment(self.name, duedate=due)

    def has_deadline(self) -> bool:
        return self.book.find_assignment(self.name).duedate is not None


def has_score(grade: Grade) -> bool:
    return grade.auto_score is not None or grade.manual_score is not None


def is_outdated(grade: Grade) -> bool:
    """Whether a person gave this mark to an answer that has since been replaced."""
    return grade.manual_score is not None and grade.needs_manual_grade


def is_settled_by_hand(grade: Grade) -> bool:
    """Whether a person gave this mark to the answer that is there now."""
    return grade.manual_score is not None and not grade.needs_manual_grade
