"""The file of notes on each submission."""

import json

import pytest

from exercises.gradebook.record import Record, load_record, save_record


@pytest.mark.parametrize(
    "stored",
    [
        {"seen": ["a", "b"], "chosen": False, "digest": "c", "notes": [], "tests": "d"},
        {"digest": "", "failure": "the kernel died"},
        {"failure": ""},
        {"notes": []},
    ],
)
def test_a_record_is_saved_with_the_fields_that_it_was_loaded_with(tmp_path, stored):
    file = tmp_path / "ann.json"
    text = json.dumps({"format_version": 1, **stored}, indent=1)
    file.write_text(text, "utf-8")
    record = load_record(file)
    assert record == Record(**stored)
    save_record(file, record)
    assert file.read_text("utf-8") == text
