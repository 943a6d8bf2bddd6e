"""Where the book is published, as the variables BOOK_REPOSITORY and BOOK_BRANCH say."""

import os
import re
from typing import NamedTuple
from urllib.parse import quote

from sphinx.errors import ConfigError

# As in "owner/name" or "https://github.com/owner/name.git". The group is "owner/name".
_GITHUB_REPOSITORY = re.compile(r"(?:https://github\.com/)?([\w.-]+/[\w.-]+?)(?:\.git)?/?")


class Repository(NamedTuple):
    owner_and_name: str
    branch: str


def repository() -> Repository | None:
    text = os.environ.get("BOOK_REPOSITORY", "").strip()
    if not text:
        return None
    match = _GITHUB_REPOSITORY.fullmatch(text)
    if not match:
        raise ConfigError(f"BOOK_REPOSITORY must be owner/name on GitHub; got {text!r}")
    return Repository(match[1], os.environ.get("BOOK_BRANCH") or "main")


def address_for_pip() -> str:
    """An archive of the repository, which pip can install without git, or "" if there is none."""
    known = repository()
    if not known:
        return ""
    return f"https://github.com/{known.owner_and_name}/archive/{quote(known.branch)}.zip"
