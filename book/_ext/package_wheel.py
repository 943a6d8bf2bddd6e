"""Write the package's wheel, for the zip of notebooks: python package_wheel.py FOLDER."""

import contextlib
import shutil
import sys
import tempfile
from pathlib import Path

from setuptools import build_meta

_PROJECT = Path(__file__).resolve().parents[2]


def write_wheel(folder: Path) -> None:
    """It is built from a copy, since setuptools would reuse what it left in the project before."""
    for old in folder.glob("*.whl"):
        old.unlink()
    with tempfile.TemporaryDirectory() as copy, contextlib.chdir(copy):
        for package in ("lecture_code", "exercises"):
            shutil.copytree(_PROJECT / package, package, ignore=shutil.ignore_patterns("*.pyc"))
        for file in ("pyproject.toml", "README.md", "LICENSE"):
            shutil.copy(_PROJECT / file, file)
        build_meta.build_wheel(str(folder))


if __name__ == "__main__":
    write_wheel(Path(sys.argv[1]).resolve())
