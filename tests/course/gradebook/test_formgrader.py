"""Marking in the browser, and keeping a lecturer's personal nbgrader settings out."""

import sys

import pytest
from classroom import NAME
from playwright.sync_api import expect
from servers import jupyter_server

pytestmark = pytest.mark.xdist_group("graded course")


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a link, and SIGTERM to stop Jupyter")
@pytest.mark.sweep
def test_a_mark_and_a_comment_given_in_formgrader_reach_the_student(
    marker, browser, personal_settings, root
):
    command = [sys.executable, "-m", "exercises", "formgrader", "--course", marker.folder, "--"]
    with (
        jupyter_server(command, cwd=root, env=personal_settings) as address,
        browser.new_page() as page,
    ):
        page.route("https://**", lambda route: route.abort())
        page.goto(address(""))
        for level in ("gradebook/survivors", "gradebook/survivors/survivors"):
            page.locator(f"a[href$='{level}']").click()
        page.locator("tr", has_text="pasted").locator("a[href*='/submissions/']").first.click()
        answer = page.locator(".nbgrader_cell", has=page.locator("#written-memo"))
        expect(answer.locator("math")).to_be_visible()
        expect(answer.locator("img")).to_be_visible()
        page.wait_for_load_state("networkidle")
        for box, text, saved in [
            ("#written-memo", "2.5", "grade"),
            ("#written-memo-comment", "Why?", "comment"),
        ]:
            with page.expect_response(f"**/api/{saved}/*"):
                page.fill(box, text)
                page.locator(box).blur()
    marker("marks")
    assert marker.rows("marks")["pasted"][NAME] == "12.5"
    assert "Why?" in (marker.folder / "return" / NAME / "pasted.html").read_text("utf-8")


def test_a_personal_configuration_does_not_move_the_course(graded_course):
    assert (graded_course.folder / "autograded" / "pasted" / NAME).is_dir()
