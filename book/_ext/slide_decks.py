"""Write a deck for each chapter that has one in slides/, and copy them into the built book.

Run it as `python slide_decks.py BOOK BUILD`. Each build does, and so does `make slides`.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from pandoc_program import HOW_TO_GET_PANDOC, find_pandoc
from slide_style import finish, write_template
from slide_text import FOLDER, LABELS, deck_name, deck_text

_OPTIONS = ("--from=markdown-implicit_figures", "--slide-level=2", "--fail-if-warnings")
_DISPLAYED_TEX = re.compile(r"\$\$(.*?)\$\$")


def write_decks(book: Path, build: Path) -> None:
    """`book` is the folder of the sources, and `build` is the one that holds html/."""
    chapters = json.loads((build / LABELS).read_text("utf-8"))
    folder = build / FOLDER
    folder.mkdir(exist_ok=True)
    equations: dict[str, str] = {}  # A deck may quote another chapter's.
    for chapter in chapters.values():
        equations |= chapter["equations"]
    texts = {}
    for source in sorted((book / FOLDER).glob("*.md")):
        if source.stem not in chapters:
            raise ValueError(f"slides/{source.name} must have the name of a chapter's file")
        chapter = chapters[source.stem] | {"equations": equations}
        texts[folder / deck_name(chapter["number"], source.stem)] = deck_text(source, chapter)
    if not texts:
        return

    pandoc = find_pandoc()
    if pandoc is None:
        raise FileNotFoundError(HOW_TO_GET_PANDOC)
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor() as pool:
        template = Path(scratch, "template.pptx")
        write_template(pandoc, template)
        command = [pandoc, *_OPTIONS, f"--reference-doc={template}"]
        command.append(f"--resource-path={build / 'jupyter_execute'}")  # Where the figures are.
        jobs = [pool.submit(_convert, command, deck, text.markdown) for deck, text in texts.items()]
        for job, (deck, text) in zip(jobs, texts.items(), strict=True):
            job.result()
            finish(deck, _DISPLAYED_TEX.findall(text.markdown), text.opening_notes)

    published = build / "html" / FOLDER
    published.mkdir(parents=True, exist_ok=True)
    for deck in texts:
        shutil.copy(deck, published)


def _convert(program: list[str], deck: Path, text: str) -> None:
    command = [*program, f"--output={deck}"]
    done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise ValueError(f"pandoc could not write {deck.name}: {done.stderr}")


if __name__ == "__main__":
    BOOK, BUILD = map(Path, sys.argv[1:])
    try:
        write_decks(BOOK, BUILD)
    except (ValueError, OSError) as cause:
        sys.exit(f"Error: {cause}")
    print(f"The slides are in {BUILD / FOLDER}")
