"""Programs that run while Sphinx writes the pages, which leaves all but one core idle."""

import subprocess
import sys
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

_running: list[subprocess.Popen[str]] = []


def start(script: str, *arguments: Path) -> None:
    """Run one of the scripts in this folder. If it fails, so does the build."""
    command = [sys.executable, str(Path(__file__).with_name(script)), *map(str, arguments)]
    job = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    _running.append(job)


def _wait(_app: Sphinx, _failure: Exception | None) -> None:
    while _running:
        job = _running.pop()
        printed, _ = job.communicate()
        if job.returncode:
            raise ExtensionError(printed)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("build-finished", _wait, priority=100)  # Before anything that needs their files.
    return {"parallel_read_safe": True}
