"""The commands: python -m exercises fetch, check, release or grade."""

import argparse
import tempfile
from pathlib import Path

from .course import Course
from .notebooks import assignment_names, fetch
from .reports import autograded_total, student_report, write_csv
from .submissions import assignment_of, find_submissions, read_submission


def _fetch(options: argparse.Namespace) -> None:
    for path, written in fetch(options.folder).items():
        print(f"{'Wrote' if written else 'Kept your'} {path}")


def _check(options: argparse.Namespace) -> None:
    name = assignment_of(read_submission(options.notebook)) or options.notebook.stem
    with tempfile.TemporaryDirectory() as folder:
        course = Course(Path(folder), options.timeout)
        course.release(name)
        result = course.grade(name, "you", [options.notebook], feedback=False)
    if not result.marks:
        raise ValueError(" ".join(result.notes))
    print(student_report(result))


def _release(options: argparse.Namespace) -> None:
    for name in options.assignments or assignment_names():
        print(f"Hand out {Course(options.course).release(name)}")


def _grade(options: argparse.Namespace) -> None:
    course, name = Course(options.course, options.timeout), options.assignment
    course.released(name)
    results = []
    for student, files in find_submissions(options.folder, name, options.roster).items():
        results.append(result := course.grade(name, student, files))
        score = "{:g}/{:g}".format(*autograded_total(result)) if result.marks else result.status
        print(f"{student}: {'; '.join([score, *result.notes])}", flush=True)
    print(f"Wrote {write_csv(results, options.course / 'grades', name)}")


def _seconds(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("must be a whole number of seconds, at least 1")
    return int(text)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m exercises")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    fetching = commands.add_parser("fetch", help="write the student notebooks; keeps your work")
    fetching.add_argument("folder", type=Path, nargs="?", default=Path("assignments"))
    fetching.set_defaults(run=_fetch)

    checking = commands.add_parser("check", help="mark one notebook and print hints")
    checking.add_argument("notebook", type=Path)
    checking.set_defaults(run=_check)

    releasing = commands.add_parser("release", help="prepare assignments to hand out")
    releasing.add_argument("assignments", nargs="*", help=f"of {', '.join(assignment_names())}")
    releasing.set_defaults(run=_release)

    grading = commands.add_parser("grade", help="mark a folder into a CSV and feedback")
    grading.add_argument("assignment", choices=assignment_names())
    grading.add_argument("folder", type=Path, help="holds STUDENT.ipynb files or STUDENT/ folders")
    grading.add_argument("--roster", type=Path, help="a name a line, to report who is missing")
    grading.set_defaults(run=_grade)

    for command in (releasing, grading):
        command.add_argument("--course", type=Path, default=Path("course"), help="default: course")
    for command in (checking, grading):
        command.add_argument("--timeout", type=_seconds, default=30, help="seconds a cell (30)")

    options = parser.parse_args(arguments)
    try:
        options.run(options)
    except (ValueError, OSError) as cause:
        parser.exit(1, f"Error: {cause}\n")


if __name__ == "__main__":
    main()
