"""The rules by which a sender, or someone from an old roster, is a given person.

Each search returns everyone who fits. No caller guesses between two.
"""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import partial

from .person import Person, participant_number
from .senders import BLACKBOARD, CANVAS, MOODLE, PLAIN, Sender

_Rule = Callable[[Person], bool]

_QUOTATION_MARKS = re.compile(r"['’`\"]")  # Systems drop them from files' names.
_WORD = re.compile(r"[^\s_,.\-]+")


def find_sender(sender: Sender, people: Sequence[Person]) -> list[Person]:
    """Those who fit the surest rule that anyone fits."""
    for rule in _rules_surest_first(sender):
        found = [person for person in people if rule(person)]
        if found:
            return _tell_namesakes_apart(sender, found)
    return []


def find_on_new_roster(old: Person, rows: Sequence[Person]) -> list[Person]:
    """The row that shares an id with someone, or else those with the name and no other id."""
    ids = old.ids()
    for heading, value in ids.items():
        found = [row for row in rows if row.ids().get(heading) == value]
        if len(found) == 1:
            return found
    # A row with an id of the same kind has another value there, and so is someone else.
    possible = [row for row in rows if ids.keys().isdisjoint(row.ids())]
    known_only_from_canvas_files = "id" in ids and not old.on_roster
    if known_only_from_canvas_files:
        return find_sender(Sender(CANVAS, old.name, ids["id"]), possible)
    in_usual_order = Sender(PLAIN, " ".join(_first_then_last(old)))
    return find_sender(in_usual_order, possible) or find_sender(Sender(PLAIN, old.name), possible)


def may_be_a_canvas_group(sender: Sender, person: Person) -> bool:
    """Canvas gives a group's file the group's name, and the id of one member."""
    if sender.system != CANVAS or sender.is_a_label or not sender.name:
        return False
    return "".join(name_words(sender.name)) not in _canvas_spellings(person)


def name_words(name: str) -> list[str]:
    """Turn "O'Neil, Sam" into ["oneil", "sam"]."""
    name = unicodedata.normalize("NFC", name).casefold()
    return _WORD.findall(_QUOTATION_MARKS.sub("", name))


def _rules_surest_first(sender: Sender) -> list[_Rule]:
    name = sender.name.casefold()
    if sender.is_a_label:
        rules: list[_Rule] = [partial(_has_label, sender.name)]
        if sender.system == MOODLE and sender.id:  # Blind work, and a worksheet that has names.
            rules.insert(0, partial(_is_participant, sender.id))
        return rules
    if sender.system == CANVAS:
        return [partial(_has_canvas_id, sender.id), partial(_has_canvas_name, name)]
    if sender.system == BLACKBOARD:
        return [partial(_has_username, username) for username in _possible_usernames(sender)]
    return [
        partial(_has_id, name),
        partial(_has_name, name),
        partial(_has_name_surname_first, name),
    ]


def _tell_namesakes_apart(sender: Sender, found: list[Person]) -> list[Person]:
    """Moodle's grading worksheet has the number that is in each folder's name."""
    if sender.system != MOODLE:
        return found
    return [person for person in found if _is_participant(sender.id, person)] or found


def _possible_usernames(sender: Sender) -> list[str]:
    """The username if it is known. Otherwise "Set_1_wl2" may end in "1_wl2", or in "wl2"."""
    if sender.id:
        return [sender.id.casefold()]
    words = sender.name.casefold().split("_")
    return ["_".join(words[start:]) for start in range(1, len(words))]


def _has_label(label: str, person: Person) -> bool:
    return not person.on_roster and person.name == label


def _has_id(text: str, person: Person) -> bool:
    return text in person.ids().values()


def _has_username(username: str, person: Person) -> bool:
    if person.ids():
        return _has_id(username, person)
    return username == person.name.casefold()


def _is_participant(number: str, person: Person) -> bool:
    return participant_number(person) == number


def _has_name(name: str, person: Person) -> bool:
    words = name_words(name)
    return bool(words) and words == _first_then_last(person)


def _has_name_surname_first(name: str, person: Person) -> bool:
    """The order is turned only where the roster says which part is the surname."""
    if name == person.name.casefold():
        return True
    if person.cell("last"):
        return name_words(name) == name_words(f"{person.cell('last')} {person.cell('first')}")
    return "," in person.name and name_words(name) == name_words(person.name)


def _has_canvas_id(user_id: str, person: Person) -> bool:
    return person.ids().get("id") == user_id  # Canvas heads its own ids "ID".


def _has_canvas_name(name: str, person: Person) -> bool:
    """A name is used only for someone whose Canvas id we do not know."""
    if not name or "id" in person.ids():
        return False
    return "".join(name_words(name)) in _canvas_spellings(person)


def _canvas_spellings(person: Person) -> list[str]:
    """Canvas may give Zoë Müller as müllerzoë, mullerzoe or mllerzo."""
    words = _first_then_last(person)
    spellings = []
    for start_of_surname in range(len(words)):
        joined = "".join(words[start_of_surname:] + words[:start_of_surname])
        without_accents = _only_plain_letters(unicodedata.normalize("NFD", joined))
        without_accented_letters = _only_plain_letters(unicodedata.normalize("NFC", joined))
        spellings += [joined, without_accents, without_accented_letters]
    return spellings


def _only_plain_letters(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", text)


def _first_then_last(person: Person) -> list[str]:
    """Both "Li, Wei" and "Wei Li" give ["wei", "li"]."""
    before_comma, _, after_comma = person.name.partition(",")
    return name_words(f"{after_comma} {before_comma}")
