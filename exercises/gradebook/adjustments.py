"""What a lecturer may type about a whole total: an adjustment, or a total for unmarked work."""

from ..results import MARKED
from .assignment import Assignment
from .table import Row, read_score

Changes = dict[str, float | str | None]  # New values for the fields of a student's record.


def typed_adjustments(
    assignment: Assignment, rows: list[Row]
) -> tuple[dict[str, Changes], list[str]]:
    """The changes to save, by student's key, and a line for each that cannot be."""
    available = assignment.points_available()
    to_save = {}
    problems = []
    for row in rows:
        try:
            changes = _adjustment(assignment, row, available) | _total(row, available)
            if changes:
                assignment.check_in_course(row.key)
        except ValueError as problem:
            problems.append(f"{row.file}, {row.student}: {problem}")
            continue
        if changes:
            to_save[row.key] = changes
    return to_save, problems


def is_typed_over_marks(row: Row) -> bool:
    """The total of marked work is the sum of its parts, so one that is typed there is not used."""
    return row.has_new_total and bool(row.cells["total"]) and row.cells.get("status") == MARKED


def _adjustment(assignment: Assignment, row: Row, available: float) -> Changes:
    if not row.has_adjustment_columns or "adjustment" not in row.cells:
        return {}
    points = _number(row, "adjustment") or None
    reason = row.text("reason")
    if points is None:
        if row.has_new_adjustment:
            return {"adjustment": None, "reason": None}
        if reason:
            raise ValueError("there is a reason and no adjustment. Type one, or move it to notes")
        return {}

    record = assignment.record(row.key)
    has_new_reason = points == record.adjustment and reason != record.reason
    if not row.has_new_adjustment and not has_new_reason:
        return {}
    if not reason:
        raise ValueError("an adjustment needs a reason, which the student will see")
    if abs(points) > available:
        raise ValueError(
            f"the adjustment {points:g} is more than the {available:g} points there are"
        )
    if not row.cells.get("total") and row.cells.get("status") != MARKED:
        raise ValueError("there is no total to adjust. Type the mark that you mean under total")
    return {"adjustment": points, "reason": reason}


def _total(row: Row, available: float) -> Changes:
    if not row.has_new_total or row.cells.get("status") == MARKED:
        return {}
    points = _number(row, "total")
    if points is not None and not 0 <= points <= available:
        raise ValueError(f"the total {points:g} is not between 0 and {available:g}")
    return {"typed_total": points}


def _number(row: Row, heading: str) -> float | None:
    score = read_score(row.cells[heading])
    return None if score is None else score.points
