import os
import shutil
from pathlib import Path

import matplotlib
import pytest

matplotlib.use("agg")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Under CI=true everything must run, so a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("CI") == "true":
        report.outcome = "failed"
        report.longrepr = f"Skipped under CI=true: {report.longrepr[-1]}"
    return report


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def data():
    folder = os.environ.get("LECTURE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("LECTURE_DATA does not name a folder of real mortality files")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def browser():
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    program = next(filter(None, map(shutil.which, names)), None)
    if not program:
        pytest.skip("Chromium is not on PATH, and CHROMIUM does not name it")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)
