"""Results as a student reads them, and as a spreadsheet."""

import csv
import re
import textwrap
from itertools import count
from pathlib import Path

from .course import Result


def autograded_total(result: Result) -> tuple[float, float]:
    """The points earned on the autograded questions, and the points available."""
    marks = [mark for mark in result.marks if not mark.written]
    return sum(mark.points or 0 for mark in marks), sum(mark.out_of for mark in marks)


def student_report(result: Result) -> str:
    lines = [f"Note: {note}." for note in result.notes]
    for number, mark in enumerate(result.marks, 1):
        name = f"Question {number} ({mark.question})"
        if mark.written:
            state = "not attempted" if mark.points == 0 else "compare it with the rubric"
            lines.append(f"{name:<26} written, {mark.out_of:g} points: {state}")
            continue
        lines.append(f"{name:<26} {mark.points or 0:g}/{mark.out_of:g}")
        lines += textwrap.wrap(mark.hint, 88, initial_indent="    ", subsequent_indent="    ")
    return "\n".join(
        [*lines, "{:<26} {:g}/{:g}".format("Autograded total", *autograded_total(result))]
    )


def write_csv(results: list[Result], folder: Path, name: str) -> Path:
    """Write NAME.csv, or NAME-2.csv and so on: an earlier file may hold marks typed in by hand."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = (folder / f"{name}{f'-{n}' * (n > 1)}.csv" for n in count(1))
    path = next(path for path in paths if not path.exists())
    questions = dict.fromkeys(mark.question for result in results for mark in result.marks)
    columns = ["student", "status", *questions, "autograded", "out_of", "notes", "feedback"]
    # The byte-order mark makes Excel read accents correctly.
    with path.open("x", newline="", encoding="utf-8-sig", errors="replace") as file:
        writer = csv.DictWriter(file, columns)
        writer.writeheader()
        for result in results:
            row: dict[str, object] = {mark.question: mark.points for mark in result.marks}
            if result.marks:
                row["autograded"], row["out_of"] = autograded_total(result)
            row["student"], row["status"] = _as_text(result.student), result.status
            row["notes"] = _as_text("; ".join(result.notes))
            if result.feedback:
                row["feedback"] = result.feedback.relative_to(folder.parent).as_posix()
            writer.writerow(row)
    return path


def _as_text(text: str) -> str:
    """Stop a spreadsheet from running a name as a formula, or changing 007 into 7."""
    unchanged = not text or text[0].isalpha() or re.fullmatch(r"[1-9][0-9]{0,10}", text)
    return text if unchanged else f"'{text}"
