"""Whether this machine has a pandoc that can write the slides. The book builds without one."""

import re
import shutil
import subprocess
from functools import cache

_OLDEST = (2, 17)  # Debian 12's. Much older ones have a template of another shape.
HOW_TO_GET_PANDOC = (
    f"The slides need pandoc {_OLDEST[0]}.{_OLDEST[1]} or later on PATH. Install it with "
    "`apt install pandoc`, from conda-forge or from pandoc.org, and run `make book` again."
)


@cache
def find_pandoc() -> str | None:
    """The program's path, or None if it is missing or too old."""
    program = shutil.which("pandoc")
    if program is None:
        return None
    printed = subprocess.run([program, "--version"], capture_output=True, encoding="utf-8").stdout
    version = re.search(r"(\d+)\.(\d+)", printed)
    if version is None or (int(version[1]), int(version[2])) < _OLDEST:
        return None
    return program
