"""An nbgrader course folder, driven through nbgrader's own commands."""

import contextlib
import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
import psutil
from nbgrader.api import Gradebook

from .notebooks import HERE, instructor_notebook
from .submissions import assignment_of, read_submission, repair


@dataclass(frozen=True)
class Mark:
    """One question's result. A written answer has no points until someone marks it."""

    question: str
    points: float | None
    out_of: float
    written: bool
    hint: str = ""


@dataclass(frozen=True)
class Result:
    """What became of one student's submission."""

    student: str
    status: str
    marks: list[Mark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    feedback: Path | None = None


@dataclass(frozen=True)
class Course:
    """A folder with nbgrader's source, release, submitted, autograded and feedback folders."""

    folder: Path
    cell_seconds: int = 30

    def release(self, name: str) -> Path:
        """Write the students' notebook. An instructor's version that is there already is kept."""
        notebook, source = instructor_notebook(name), self._path("source", name)
        source.parent.mkdir(parents=True, exist_ok=True)
        if not source.exists():
            nbformat.write(notebook, source)
        if not (self.folder / "nbgrader_config.py").exists():
            shutil.copy(HERE / "nbgrader_config.py", self.folder)
        self._nbgrader("generate_assignment", name)
        return self._path("release", name)

    def released(self, name: str) -> nbformat.NotebookNode:
        if not self._path("release", name).exists():
            raise ValueError(f"{name!r} has not been released in {self.folder}; release it first")
        return read_submission(self._path("release", name))

    def grade(self, name: str, student: str, files: list[Path], feedback: bool = True) -> Result:
        """Mark one student. Whatever goes wrong with their work is reported, not raised."""
        released, key = self.released(name), _student_key(student)
        if not files:
            return Result(student, "missing")
        try:
            if len(files) > 1:
                raise ValueError(f"several files: {', '.join(file.name for file in files)}")
            submitted = read_submission(files[0])
            if assignment_of(submitted) not in (None, name):
                raise ValueError(f"this is the assignment {assignment_of(submitted)!r}")
            notebook, notes = repair(submitted, released)
            target = self._path("submitted", name, key)
            target.parent.mkdir(parents=True, exist_ok=True)
            nbformat.write(notebook, target)
            self._nbgrader(
                "autograde", name, f"--student={key}", f"--Execute.timeout={self.cell_seconds}"
            )
            page = None
            if feedback:
                # A student's HTML must not run in the marker's browser.
                self._nbgrader(
                    "generate_feedback",
                    name,
                    f"--student={key}",
                    "--HTMLExporter.sanitize_html=True",
                )
                page = self._path("feedback", name, key).with_suffix(".html")
        except (ValueError, OSError) as cause:
            return Result(student, "not marked", notes=[str(cause)])
        return Result(student, "marked", self._marks(name, key), notes, page)

    def _path(self, stage: str, name: str, key: str = "") -> Path:
        return self.folder / stage / key / name / f"{name}.ipynb"

    def _marks(self, name: str, key: str) -> list[Mark]:
        cells = read_submission(self._path("autograded", name, key)).cells
        marks, answer_error = [], ""
        with Gradebook(f"sqlite:///{self.folder.resolve() / 'gradebook.db'}", "longevity") as book:
            for cell in cells:
                grading = cell.metadata.get("nbgrader", {})
                if not grading.get("grade"):
                    answer_error = _error(cell) or answer_error
                    continue
                grade = book.find_grade(grading.grade_id, name, name, key)
                unmarked = grade.auto_score is None and grade.manual_score is None
                hint = _error(cell) and (answer_error or _error(cell))
                question = grading.grade_id.split("-", 1)[-1]
                points = None if unmarked else grade.score
                marks.append(Mark(question, points, grade.max_score, grading.solution, hint))
                answer_error = ""
        return marks

    def _nbgrader(self, *arguments: str) -> None:
        limit = 60 + 10 * self.cell_seconds
        with subprocess.Popen(
            [sys.executable, "-m", "nbgrader", *arguments, "--force"],
            cwd=self.folder,
            env=_environment(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        ) as process:
            try:
                log, _ = process.communicate(timeout=limit)
            except subprocess.TimeoutExpired:
                parent = psutil.Process(process.pid)
                for child in [*parent.children(recursive=True), parent]:
                    with contextlib.suppress(psutil.NoSuchProcess):
                        child.kill()
                raise ValueError(f"the notebook was still running after {limit} seconds") from None
        if process.returncode:
            causes = re.findall(r"\w*(?:Error|Exception): .*", log) or log.splitlines()[-1:]
            raise ValueError(f"nbgrader {arguments[0]} failed: {' '.join(causes[-1:])}")


def _environment() -> dict[str, str]:
    return os.environ | {
        # nbgrader runs alembic by name, which fails unless the environment has been activated.
        "PATH": os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")]),
        # It gives no points to a test that prints a warning, even if the test passes.
        "PYTHONWARNINGS": "ignore",
    }


def _student_key(student: str) -> str:
    """An id for nbgrader, which puts ids into paths and patterns without escaping them."""
    if re.fullmatch(r"[a-z0-9][a-z0-9_-]*", student):
        return student
    letters = "-".join(re.findall(r"[a-z0-9]+", student.lower()))[:40] or "student"
    return f"{letters}-{hashlib.sha256(os.fsencode(student)).hexdigest()[:8]}"


def _error(cell: nbformat.NotebookNode) -> str:
    """What went wrong in a cell, in words for the student."""
    for output in cell.get("outputs", []):
        if output.output_type == "error":
            return {
                "NotImplementedError": "Not attempted.",
                "AssertionError": output.evalue,
                "KeyboardInterrupt": "Ran out of time. Is there an endless loop?",
                "CellTimeoutError": "Ran out of time. Is there an endless loop?",
            }.get(output.ename, f"{output.ename}: {output.evalue}")
        if output.get("name") == "stderr":
            return "Your code wrote to standard error, which nbgrader counts as a failure."
    return ""
