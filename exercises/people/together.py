"""What the senders' names show only when they are read together."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from .matching import find_sender, name_words
from .person import Person
from .senders import BLACKBOARD, MOODLE, HandIn, Sender, as_label


def find_blackboard_usernames(hand_ins: list[HandIn], people: Sequence[Person]) -> None:
    """Both of Blackboard's title and username may hold "_". The title is what all files share.

    But so may the usernames' first words, as in stu_001 and stu_002. So the title is cut where
    that finds most people, and failing that, where a receipt says.
    """
    from_blackboard = [hand_in for hand_in in hand_ins if hand_in.sender.system == BLACKBOARD]
    names = [hand_in.sender.name.split("_") for hand_in in from_blackboard]
    # The last word, at least, belongs to the username.
    longest_title = _length_of_shared_start([words[:-1] for words in names])
    if longest_title == 0:
        return

    def senders(title_length: int) -> list[Sender]:
        return [
            replace(hand_in.sender, id="_".join(words[title_length:]))
            for hand_in, words in zip(from_blackboard, names, strict=True)
        ]

    def evidence(title_length: int) -> tuple[int, int, int]:
        found = [sender for sender in senders(title_length) if find_sender(sender, people)]
        usernames = {sender.id for sender in senders(title_length)}
        receipts = usernames & {hand_in.username_on_receipt for hand_in in from_blackboard}
        # A longer username is the surer match. With no match, take the shortest.
        tie_break = -title_length if found else title_length
        return len(found), len(receipts), tie_break

    best = max(range(1, longest_title + 1), key=evidence)
    for hand_in, sender in zip(from_blackboard, senders(best), strict=True):
        hand_in.sender = sender


def find_labels(hand_ins: list[HandIn], roster: Sequence[Person], groups: Collection[str]) -> None:
    """Moodle names a group's folder, and a blind one in any language, as it names a student's."""
    from_moodle = [
        hand_in
        for hand_in in hand_ins
        if hand_in.sender.system == MOODLE and not hand_in.sender.is_a_label
    ]
    names = Counter(hand_in.sender.name for hand_in in from_moodle)
    are_several = len(from_moodle) > 1
    none_is_a_student = not any(find_sender(hand_in.sender, roster) for hand_in in from_moodle)
    group_names = [name_words(group) for group in groups]
    for hand_in in from_moodle:
        sender = hand_in.sender
        # Blind folders all have one word for a name, such as "Deelnemer".
        is_blind = are_several and len(names) == 1 and " " not in sender.name
        all_seem_to_be_groups = bool(roster) and are_several and none_is_a_student
        if is_blind:
            hand_in.sender = as_label(sender)
        elif name_words(sender.name) in group_names or all_seem_to_be_groups:
            # A group's number is no participant's, so it must not be matched as one.
            hand_in.sender = Sender(MOODLE, sender.name, is_a_label=True)


def _length_of_shared_start(names: list[list[str]]) -> int:
    length = 0
    for words_in_this_place in zip(*names, strict=False):
        if len(set(words_in_this_place)) > 1:
            break
        length += 1
    return length
