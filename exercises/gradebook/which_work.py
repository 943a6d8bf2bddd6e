"""Which submission counts: the file that has just come, or the work that is already on file."""

import hashlib
import json
from dataclasses import dataclass, replace
from pathlib import Path

from nbformat import NotebookNode

from ..notebook.choosing import Chosen, choose_notebook
from ..notebook.reading import cell_texts, read_notebook
from ..notebook.repair import repair
from ..people.downloads import with_zips_opened
from ..people.senders import PLAIN, HandIn, Sender, own_name
from ..people.students import Match
from .assignment import Assignment
from .lateness import LATE
from .other_files import adds_nothing, by_own_name, has_documents, keep, kept_files, other_files
from .record import Record

_ANOTHER_FILE_STANDS = (
    "another file of theirs stands in place of the download's; to change that, use --student"
)
_AN_EARLIER_ATTEMPT = "; an earlier attempt there has a notebook, which you can mark with --student"
_MOST_FILES_NAMED = 8


@dataclass(frozen=True)
class Work:
    """A repaired notebook that is ready to be marked."""

    notebook: NotebookNode
    notes: list[str]
    record: Record  # What the student's record will hold, apart from the marking itself.
    was_on_file: bool


def work_that_counts(
    assignment: Assignment, key: str, hand_in: HandIn, released: NotebookNode, scratch: Path
) -> Work:
    """Raises ValueError if the hand-in has no notebook to mark. Zips are opened in `scratch`."""
    record = assignment.record(key)
    on_file = assignment.notebook_file("submitted", key)
    if hand_in.files == [on_file]:
        return _work_on_file(on_file, released, record)

    files = hand_in.files
    try:
        files = with_zips_opened(files, scratch)
        chosen = choose_notebook(files, assignment.name, released)
        others = other_files(files + hand_in.extra_files, chosen, released)
        if hand_in.named_by_lecturer:  # That replaces the notebook, and not what came with it.
            for name, file in kept_files(assignment, record).items():
                if not adds_nothing(file, chosen, released):
                    others.setdefault(name, file)
        repaired = repair(chosen.notebook, released, files, has_documents(others))
    except ValueError as cause:
        kept = keep(assignment, key, by_own_name(files + hand_in.extra_files))
        if not on_file.exists():
            notes = [LATE] if hand_in.late else None
            assignment.update_record(key, other_files=kept, notes=notes)  # For --student.
        raise ValueError(f"{cause}{_where_to_look(kept, hand_in)}") from None

    digest = hashlib.sha256(json.dumps(cell_texts(chosen.notebook)).encode()).hexdigest()
    kept = keep(assignment, key, others)
    if on_file.exists() and _work_on_file_stands(record, hand_in, digest):
        work = _work_on_file(on_file, released, record)
        for note in [_ANOTHER_FILE_STANDS, *_note_on(others, kept)]:
            if note not in work.notes:
                work.notes.append(note)
        return work

    stays_late = hand_in.named_by_lecturer and LATE in (record.notes or [])
    lateness = [LATE] if hand_in.late or stays_late else []
    about_files = [*_note_on_choice(chosen, others), *_note_on(others, kept)]
    earlier = [other for other in record.seen or [] if other != digest]
    return Work(
        notebook=repaired.notebook,
        notes=[*lateness, *hand_in.notes, *repaired.notes, *about_files],
        record=replace(
            record,
            seen=[*earlier, digest],
            chosen=hand_in.named_by_lecturer or bool(record.chosen),
            other_files=kept,
            failure=None,
        ),
        was_on_file=False,
    )


def _notebooks_among(files: dict[str, Path]) -> list[str]:
    return [name for name in files if ".ipynb" in name.lower()]


def _note_on_choice(chosen: Chosen, others: dict[str, Path]) -> list[str]:
    if not _notebooks_among(others):
        return []
    name = own_name(chosen.file.name)
    return [f"of notebooks that differ, {name} was marked; to change that, use --student"]


def _note_on(others: dict[str, Path], kept: str | None) -> list[str]:
    if not others:
        return []
    names = list(others)
    shown = ", ".join(names[:_MOST_FILES_NAMED])
    if len(names) > _MOST_FILES_NAMED:
        shown += f" and {len(names) - _MOST_FILES_NAMED} more"
    return [f"also handed in {shown}: see {kept}"]


def _work_on_file_stands(record: Record, hand_in: HandIn, digest: str) -> bool:
    """Grading a download again must not undo a later file, or one that the lecturer chose."""
    if hand_in.named_by_lecturer:
        return False
    seen = record.seen or []
    is_the_work_on_file = bool(seen) and digest == seen[-1]
    if is_the_work_on_file:
        return False
    was_replaced_before = digest in seen
    return was_replaced_before or bool(record.chosen)


def _where_to_look(kept: str | None, hand_in: HandIn) -> str:
    """What to add to the reason why a hand-in was not marked. An empty one has left nothing."""
    if kept is None:
        return ""
    advice = _AN_EARLIER_ATTEMPT if _notebooks_among(by_own_name(hand_in.extra_files)) else ""
    return f"; what they handed in is kept in {kept}{advice}"


def _work_on_file(file: Path, released: NotebookNode, record: Record) -> Work:
    """It is repaired again, because the assignment may have been released again."""
    notebook = repair(read_notebook(file), released).notebook
    return Work(notebook, list(record.notes or []), record, was_on_file=True)


def others_to_mark_again(assignment: Assignment, matches: list[Match]) -> list[Match]:
    """When the tests have changed, the work on file of those who are not in the download."""
    others = []
    for person in assignment.marked_with_earlier_tests():
        if not any(match.person is person for match in matches):
            on_file = assignment.notebook_file("submitted", assignment.key_of(person))
            others.append(Match(person, HandIn(Sender(PLAIN, ""), [on_file])))
    return others
