"""What the name of a file from Canvas, Moodle or Blackboard says about its sender."""

import re
import unicodedata
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

CANVAS = "canvas"
MOODLE = "moodle"
BLACKBOARD = "blackboard"
PLAIN = "plain"

_MOODLE_NAME = re.compile(
    r"""
    (?P<folder>
        (?P<name> .+? ) _ (?P<number> \d+ )     # Wei Li_41
        _assignsubmission_ [^_]* _?             # _assignsubmission_file_
    )
    (?P<file> .* )                              # work.ipynb, if the download has no folders
    """,
    re.VERBOSE,
)
_BLIND_NAMES = ("Participant", "Teilnehmerin", "Teilnehmer")  # Moodle's, in English and German.
_BLACKBOARD_NAME = re.compile(
    r"""
    (?P<name> .+ _ .+? )                        # Title_wl2
    _attempt_ (?P<time> \d{4} (-\d\d){5} )      # _attempt_2027-01-29-09-00-00
    (?P<file> _.* )? (\.txt)?                   # _work.ipynb, or only .txt for the receipt
    """,
    re.VERBOSE,
)
_CANVAS_NAME = re.compile(
    r"""
    (?P<name> [^_]*? )                # liwei
    (?P<late> _LATE | _late )?
    _ (?P<number> \d+ )               # _102
    _ ( \d+ _ (?P<file> .+ )          # _551_work.ipynb,
      | text.* | link.*               # or an entry that is not a file
      )
    """,
    re.VERBOSE,
)
_ANONYMOUS_CANVAS_NAME = re.compile(
    r"""
    (?P<late> LATE_ )?
    anon_ (?P<label> [A-Za-z0-9]{5} )    # anon_aB3xZ
    _ ( \d+ _ (?P<file> .+ ) | text.* | link.* )
    """,
    re.VERBOSE,
)
# Canvas adds a number to a name that the student has used before, as in helpers-1.py.
_NUMBER_ON_A_MODULE = re.compile(r"-\d+(?=\.py$)")
# Blackboard's receipt, in English, unless it says "There is no ..." or "There are no ...".
_TYPED_IN_A_RECEIPT = re.compile(
    r"^(Submission Field|Comments):\s*+(?!There (is|are) no |Files:)\S", re.M
)
_USERNAME_IN_A_RECEIPT = re.compile(r".*\((\S+)\)")  # Its first line: "Name: Wei Li (wl2)"


@dataclass(frozen=True)
class Sender:
    """Who a file's name says it is from. For Blackboard, `name` is the title and the username.

    `id` is Canvas's user id, Moodle's participant, or Blackboard's username once it is known.
    An anonymous sender's or a group's name `is_a_label`, and is no student's.
    """

    system: str
    name: str
    id: str = ""
    is_a_label: bool = False


@dataclass
class HandIn:
    """The files from one sender."""

    sender: Sender
    files: list[Path] = field(default_factory=list)
    label: str = ""  # The name that the lecturer sees in the download.
    late: bool = False
    time: datetime | None = None
    notes: list[str] = field(default_factory=list)
    named_by_lecturer: bool = False  # With --student, so no download may replace this.
    extra_files: list[Path] = field(default_factory=list)  # Earlier attempts, and typed receipts.
    entries: list[str] = field(default_factory=list)  # Its names at the top of the download.
    username_on_receipt: str = ""


def read_name(name: str) -> HandIn:
    """What the name of a file or a folder says, as a hand-in with no files yet."""
    name = unicodedata.normalize("NFC", name)
    moodle = _MOODLE_NAME.fullmatch(name)
    if moodle:
        sender = Sender(MOODLE, moodle["name"], moodle["number"])
        return HandIn(as_label(sender) if sender.name in _BLIND_NAMES else sender, label=name)
    blackboard = _BLACKBOARD_NAME.fullmatch(name)
    if blackboard:
        sender = Sender(BLACKBOARD, blackboard["name"])
        return HandIn(sender, label=name, time=_read_time(blackboard["time"]))
    anonymous = _ANONYMOUS_CANVAS_NAME.fullmatch(name)
    if anonymous:
        sender = Sender(CANVAS, f"anon_{anonymous['label']}", is_a_label=True)
        return HandIn(sender, label=name, late=bool(anonymous["late"]))
    canvas = _CANVAS_NAME.fullmatch(name)
    if canvas:
        sender = Sender(CANVAS, canvas["name"], canvas["number"])
        return HandIn(sender, label=name, late=bool(canvas["late"]))
    return HandIn(Sender(PLAIN, name), label=name)


def _read_time(text: str) -> datetime:
    year, month, day, hour, minute, second = map(int, text.split("-"))
    return datetime(year, month, day, hour=hour, minute=minute, second=second)


def is_from_a_system(path: Path) -> bool:
    return read_name(path.name).sender.system != PLAIN


def is_receipt(path: Path) -> bool:
    blackboard = _BLACKBOARD_NAME.fullmatch(path.name)
    return blackboard is not None and not blackboard["file"] and path.is_file()


def read_receipt(receipt: Path, hand_in: HandIn) -> None:
    """Take the username from a receipt, and keep it if the student typed anything into it."""
    text = receipt.read_text("utf-8", errors="replace")
    username = _USERNAME_IN_A_RECEIPT.match(text)
    if username and hand_in.sender.name.endswith(f"_{username[1]}"):
        hand_in.username_on_receipt = username[1]
    if _TYPED_IN_A_RECEIPT.search(text):
        hand_in.extra_files.append(receipt)


def as_label(sender: Sender) -> Sender:
    """A blind Moodle sender, named as in its worksheet: "Participant 41"."""
    return Sender(sender.system, f"{sender.name} {sender.id}", sender.id, is_a_label=True)


def own_name(name: str) -> str:
    """What the student called a file, before their system put its prefix on."""
    for pattern in (_MOODLE_NAME, _BLACKBOARD_NAME, _ANONYMOUS_CANVAS_NAME, _CANVAS_NAME):
        parts = pattern.fullmatch(name)
        if parts:
            own = (parts["file"] or "").removeprefix("_").lstrip(".")
            return _NUMBER_ON_A_MODULE.sub("", own) or name
    return name


def name_for_feedback(hand_in: HandIn) -> str | None:
    """Moodle's folder, or a file's name from Canvas or Blackboard. None if it has no such name."""
    moodle = _MOODLE_NAME.fullmatch(hand_in.entries[0]) if hand_in.entries else None
    if moodle:
        return moodle["folder"]
    files = [name for name in hand_in.entries if own_name(name) != name]
    notebooks = [name for name in files if name.endswith(".ipynb")]
    return next(iter(notebooks + files), None)
