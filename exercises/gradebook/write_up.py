"""Replace an assignment's table and feedback pages with what the gradebook holds."""

from ..formats.spreadsheets import move_to_earlier
from ..notebook.labels import question_name
from ..results import Result
from .assignment import Assignment
from .feedback import write_feedback
from .lateness import set_late_penalty
from .lookup import result_of
from .table import ADJUSTMENT_COLUMNS, FIXED_COLUMNS, write_csv


def write_up(assignment: Assignment, keep_old_table: bool = False) -> list[Result]:
    """Returns everyone's result. Take in the typed marks first, or they are lost."""
    assignment.students.save()
    for person in assignment.students.people:  # A penalty may depend on marks given since.
        set_late_penalty(assignment, assignment.key_of(person))
    results = [
        write_feedback(assignment, result_of(assignment, person))
        for person in assignment.students.people
    ]
    _delete_other_pages(assignment, results)
    _replace_table(assignment, results, keep_old_table)
    return results


def _delete_other_pages(assignment: Assignment, results: list[Result]) -> None:
    """A new roster can rename a student, and so their page."""
    current = {result.feedback for result in results if result.feedback}
    for page in set(assignment.layout.pages(assignment.name).glob("*.html")) - current:
        if any(page.samefile(other) for other in current if other.exists()):
            continue  # On macOS, ann.html is Ann.html.
        page.unlink()


def _replace_table(assignment: Assignment, results: list[Result], keep_old_table: bool) -> None:
    own_cells = _lecturers_own_cells(assignment, results)
    # Someone who has left the roster has no new row in which to keep them.
    some_would_be_lost = any(
        cells and not assignment.students.owner(key) for key, cells in own_cells.items()
    )
    for file in assignment.table_files():
        if keep_old_table or some_would_be_lost:
            move_to_earlier(file)
        else:
            file.unlink()
    write_csv(results, assignment.layout.tables, assignment.name, own_cells)


def _lecturers_own_cells(
    assignment: Assignment, results: list[Result]
) -> dict[str, dict[str, str]]:
    """The lecturer's own columns and notes, by student's key and then by heading."""
    our_headings = {*FIXED_COLUMNS, *map(question_name, assignment.hand_marked_by_cell_id())}
    our_notes = {result.key: result.notes for result in results}
    own_cells: dict[str, dict[str, str]] = {}
    for row in assignment.table_rows():
        students_cells = own_cells.setdefault(row.key, {})
        for heading, cell in row.cells.items():
            if not cell or not heading:
                continue
            if heading in ADJUSTMENT_COLUMNS and not row.has_adjustment_columns:
                students_cells[f"your {heading}"] = cell
            elif heading not in our_headings:
                students_cells[heading] = cell
        typed_notes = row.typed_notes(our_notes.get(row.key, []))
        if typed_notes:
            students_cells["notes"] = "; ".join(typed_notes)
    return own_cells
