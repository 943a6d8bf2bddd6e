"""An assignment's totals, in the form that each system imports.

Only students with a total get a row, because Canvas takes a blank cell as an order to erase a mark.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ..formats.spreadsheets import as_id, as_text
from ..people import worksheet
from ..people.matching import name_words
from ..people.person import Person, participant_number, squash
from ..people.senders import Sender, as_label
from ..people.worksheet import Table
from ..results import Result
from .exports import Export, title_of
from .totals import tidy

_STARTS_OF_FORMULAS = ("=", "+", "@", "-")


@dataclass(frozen=True)
class Marked:
    """Someone with a total, and who the download said that they were."""

    person: Person
    result: Result
    sender: Sender

    @property
    def total(self) -> str:
        return str(tidy(self.result.total))


@dataclass
class Upload:
    rows: Table
    out_of: str = ""  # What the system marks this assignment out of, if its export says.
    has_known_column: bool = False
    left_out: list[Marked] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def by_name(marked: list[Marked]) -> Upload:
    rows = [[as_text(entry.result.student), entry.total] for entry in marked]
    return Upload([["student", "total"], *rows])


def for_canvas(marked: list[Marked], export: Export, titles: list[str]) -> Upload:
    """Canvas wants its own columns up to Section, and offers any strange one as an assignment."""
    known = [entry for entry in marked if "id" in entry.person.ids()]
    if not known:
        upload = by_name(marked)
        upload.remarks.append("Canvas imports no marks without its ids. Type them in SpeedGrader.")
        return upload
    id_headings = _unique(heading for entry in known for heading in entry.person.fields)
    if "Section" not in id_headings:  # We have not seen Canvas's export.
        id_headings = ["Student", "ID", "Section"]
    upload = _with_a_column(known, id_headings, export, titles)
    upload.left_out = [entry for entry in marked if entry not in known]
    return upload


def for_blackboard(marked: list[Marked], export: Export, titles: list[str]) -> Upload:
    id_headings = _unique(heading for entry in marked for heading in entry.person.fields)
    known = [entry for entry in marked if entry.person.ids()]
    if not known:
        return by_name(marked)
    upload = _with_a_column(known, id_headings, export, titles)
    upload.left_out = [entry for entry in marked if entry not in known]
    return upload


def for_moodle(marked: list[Marked], export: Export, has_roster: bool) -> Upload:
    """The worksheet as it came, with its grades filled in. A group's goes to each member."""
    table = export.worksheet
    remarks = []
    if not table:
        table = worksheet.least_worksheet(_sure_numbers(marked, has_roster))
        remarks.append(
            "That suits a Moodle in English, and no groups. Otherwise grade again, with the "
            "grading worksheet as --roster."
        )
    headings, *rows = table
    grade_column = worksheet.position(table, worksheet.GRADE)
    assert grade_column is not None  # Every worksheet has one.
    upload = Upload([headings], remarks=remarks)
    by_number, by_group = _by_number_and_by_group(marked, export.groups())
    placed = []
    for row in rows:
        group = worksheet.cell_in(row, table, worksheet.GROUP)
        own = by_number.get(worksheet.number_in(row))
        shared = by_group.get(group)
        if own and shared:
            upload.remarks.append(
                f"Warning: {own.result.student} gets the {own.total} of their own row, and not "
                f"the {shared.total} of {shared.result.student}."
            )
        entry = own or shared
        if entry:
            cells = [_not_a_formula(cell) for cell in row] + [""] * (len(headings) - len(row))
            cells[grade_column] = entry.total
            upload.rows.append(cells)
            upload.out_of = worksheet.cell_in(row, table, worksheet.MAXIMUM)
            placed.append(entry)
    upload.left_out = [entry for entry in marked if entry not in placed]
    return upload


def _sure_numbers(marked: list[Marked], has_roster: bool) -> list[str]:
    """The participants' numbers. A folder for no one on the roster may have a group's instead."""
    numbers = []
    for entry in marked:
        is_blind = entry.sender.is_a_label or entry.person.name == as_label(entry.sender).name
        if entry.sender.id and (entry.person.on_roster or is_blind or not has_roster):
            numbers.append(entry.sender.id)
    return numbers


def _by_number_and_by_group(
    marked: list[Marked], groups: list[str]
) -> tuple[dict[str, Marked], dict[str, Marked]]:
    """A group's folder has a number too, which may happen to be some participant's."""
    by_number = {}
    by_group: dict[str, Marked] = {}
    for entry in marked:
        name = name_words(entry.person.name)
        number = entry.sender.id or participant_number(entry.person)
        own_groups = [group for group in set(groups) if name_words(group) == name]
        if own_groups and not entry.person.on_roster:
            by_group |= dict.fromkeys(own_groups, entry)
        elif number:
            by_number[number] = entry
    return by_number, by_group


def _with_a_column(
    marked: list[Marked], id_headings: list[str], export: Export, titles: list[str]
) -> Upload:
    column = export.chosen_column or _column_titled(titles, list(export.points_by_column))
    rows = [[*id_headings, column or titles[0]]]
    for entry in marked:
        ids = [as_id(entry.person.fields.get(heading, "")) for heading in id_headings]
        rows.append([*ids, entry.total])
    if column:
        out_of = export.points_by_column.get(column, "")
        remark = f"Its marks are for the column {column!r}."
        return Upload(rows, out_of, has_known_column=True, remarks=[remark])
    remark = (
        "Its column has no id, so it would be taken for a new assignment. Grade again with the "
        "gradebook's export as --roster, and the assignment's heading there as --column."
    )
    return Upload(rows, remarks=[remark])


def _column_titled(titles: list[str], columns: list[str]) -> str | None:
    """The one column with such a title, or else the one whose title holds it."""
    wanted = [squash(title) for title in titles]
    exact = [column for column in columns if squash(title_of(column)) in wanted]
    holding = [column for column in columns if wanted[0] in squash(title_of(column))]
    found = exact or holding
    return found[0] if len(found) == 1 else None


def _unique(items: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(items))


def _not_a_formula(cell: str) -> str:
    """A lone dash is Moodle's sign for no date."""
    return f"'{cell}" if cell.startswith(_STARTS_OF_FORMULAS) and cell != "-" else cell
