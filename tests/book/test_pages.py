"""Every built page in Chromium, from file:// and with no network."""

import io
import re
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

import pytest
import yaml
from axe_playwright_python.sync_playwright import Axe
from make_pdf import print_book
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from exercises.questions.drawing import questions_of_page

BOOK = Path(__file__).parents[2] / "book"
HTML = BOOK / "_build" / "html"
TOC = yaml.safe_load((BOOK / "_toc.yml").read_text("utf-8"))
ENTRIES = [chapter for part in TOC["parts"] for chapter in part["chapters"]]
PAGES = [
    "index",
    *(item["file"] for entry in ENTRIES for item in [entry, *entry.get("sections", [])]),
]
WITH_WIDGETS = [
    "index",
    *(c["file"] for part in TOC["parts"] if part.get("numbered") for c in part["chapters"]),
]
CLIPPED_MATHS = """[...document.querySelectorAll("div.math, div.math > mjx-container")]
    .filter(box => box.scrollWidth > box.clientWidth + 3).length"""
CUT_FORMULAS = """[...document.querySelectorAll("p span.math mjx-math")]
    .filter(it => it.offsetWidth > it.closest("p").clientWidth + 1)
    .map(it => it.closest("mjx-container").textContent)"""
TOO_WIDE = """[...document.querySelectorAll("article :is(table, p code)")]
    .filter(it => it.getBoundingClientRect().right > innerWidth - 8)
    .map(it => it.textContent.slice(0, 60))"""
PROSE = """() => {
    const article = document.querySelector("article").cloneNode(true);
    article.querySelectorAll("pre, code, .sig, script, style, mjx-container")
        .forEach(element => element.remove());
    return article.textContent;
}"""


def sweep(pages):
    """One chapter is always visited, and the other pages by `make test-all`."""
    always = ("static_swap",)
    return [pytest.param(page, marks=[] if page in always else pytest.mark.sweep) for page in pages]


@pytest.fixture
def visit(browser, built):
    @contextmanager
    def visit(name, width=1280, scheme="light"):
        size = {"width": width, "height": 800}
        with browser.new_context(viewport=size, offline=True, has_touch=width < 600) as context:
            page, trouble = context.new_page(), []
            page.emulate_media(color_scheme=scheme)  # The reader's own setting.
            page.on(
                "request", lambda r: r.url.startswith(("file:", "data:")) or trouble.append(r.url)
            )
            page.on(
                "console", lambda message: message.type == "error" and trouble.append(message.text)
            )
            page.on("pageerror", lambda error: trouble.append(str(error)))
            page.goto((HTML / f"{name}.html").as_uri())
            page.evaluate("async () => { await window.MathJax?.startup?.promise }")
            yield page
            assert trouble == []

    return visit


def unfold(page, code=True):
    page.evaluate(
        """code => {
        document.querySelectorAll("article details").forEach(fold => fold.open = code);
        document.querySelectorAll(".toggle-hidden > .admonition-title").forEach(t => t.click());
    }""",
        code,
    )
    page.wait_for_timeout(600)  # Folds fade in.


def serious_faults(page):
    # Preloading would fetch the style sheets, which file:// forbids and the console reports.
    options = {"preload": False, "resultTypes": ["violations"]}
    found = Axe().run(page, options=options).response["violations"]
    return [
        (fault["id"], fault["nodes"][0]["html"][:150])
        for fault in found
        if fault["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("name", sweep([*PAGES, "search", "genindex"]))
def test_a_page_is_whole_and_accessible_on_a_desktop(visit, name):
    with visit(name) as page:
        unfold(page)
        assert (
            page.locator(
                "mjx-merror, .math:not(:has(mjx-container)), .problematic, .stderr"
            ).count()
            == 0
        )
        assert page.locator("mjx-mtext[style*='red']").count() == 0  # An unknown TeX command.
        if name in PAGES:
            prose = page.evaluate(PROSE)
            assert not [
                raw for raw in ("$", "\\", "`", "{eval}", "**", ":::", "np.float") if raw in prose
            ]
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
        assert page.evaluate("document.documentElement.scrollWidth") <= 1280
        assert serious_faults(page) == []
    assert (HTML / f"{name}.html").stat().st_size <= 1_500_000


@pytest.mark.parametrize("name", sweep(PAGES))
def test_a_page_fits_a_phone_in_the_dark_and_its_contents_open(visit, name):
    with visit(name, width=400, scheme="dark") as page:
        unfold(page, code=False)
        assert page.evaluate(CLIPPED_MATHS) == 0
        assert page.evaluate(CUT_FORMULAS) == []
        assert page.evaluate(TOO_WIDE) == []
        assert page.locator("mjx-merror").count() == 0
        assert page.get_attribute("html", "data-theme") == "dark"
        # axe cannot judge text on a ground of its own colour, which the theme gives to tables.
        for table in page.locator(".text_html").all():
            expect(table).to_have_css("background-color", "rgba(0, 0, 0, 0)")
        assert page.evaluate("document.documentElement.scrollWidth") <= 400
        assert serious_faults(page) == []
        page.locator("button.primary-toggle:visible").tap()
        page.get_by_role("link", name="Glossary", exact=True).first.tap(timeout=5000)
        page.wait_for_url("**/glossary.html*")


@pytest.mark.parametrize("name", sweep(WITH_WIDGETS))
def test_every_control_changes_its_picture_by_keyboard_and_by_touch(visit, name):
    with visit(name, width=400) as page:
        widgets = page.locator(".explorer").all()
        assert widgets
        for widget in widgets:
            picture = widget.locator("img")
            for slider in widget.locator("input[type=range]").all():
                start = slider.input_value()
                slider.press("Home")
                first, size = picture.get_attribute("src"), picture.bounding_box()
                slider.press("End")
                assert picture.get_attribute("src") != first
                assert picture.bounding_box()["height"] == pytest.approx(size["height"], abs=1)
                slider.tap(position={"x": 3, "y": 16})
                assert picture.get_attribute("src") == first
                slider.fill(start)


def test_a_question_is_answered_wrongly_and_then_rightly_by_keyboard_on_a_phone(visit):
    first, second = questions_of_page("static_swap")[1].short_draws("book", 2)
    with visit("static_swap", width=400) as page:
        box = page.locator("div.question").nth(1)
        verdict = box.get_by_role("status")
        box.get_by_label("Your answer").focus()
        share = first.answer
        for typed, words in [
            ("half", "Type one number"),
            (f"{1 - share:.3f}", "the share that she keeps"),
            (f"{1.02 * share:.4f}", "Try again"),
            (f"{100 * share:.1f}", "add the % sign"),
            (f"{share:.3f}", "Right"),
            (f"{share:.1%}", "Right"),
            (f"{share:.3f}".replace(".", ","), "Right"),
        ]:
            page.keyboard.press("ControlOrMeta+a")
            page.keyboard.type(f"{typed}\n")
            expect(verdict).to_contain_text(words)

        for key in ("Tab", "Tab", "Tab", "Enter"):
            page.keyboard.press(key)
        expect(box.locator("details mjx-container").first).to_be_visible()
        for key in ("Shift+Tab", "Enter"):  # New numbers.
            page.keyboard.press(key)
        expect(verdict).to_be_empty()
        expect(box.locator(".question-text mjx-container")).to_have_count(
            second.text.count("$") // 2
        )
        page.keyboard.type(f"{second.answer:.3f}\n")
        expect(verdict).to_contain_text("Right")
        assert page.evaluate("document.documentElement.scrollWidth") <= 400


def test_only_the_right_option_is_marked_right(visit):
    (draw,) = questions_of_page("static_swap")[2].short_draws("book", 1)
    with visit("static_swap", width=400) as page:
        box = page.locator("div.question").nth(2)
        box.get_by_role("radio").first.press("Space")
        for option in draw.options:
            page.keyboard.press("Enter")
            words = "Right" if option == draw.answer else "Not yet"
            expect(box.get_by_role("status")).to_contain_text(words)
            page.keyboard.press("ArrowDown")


def test_a_tap_shows_a_picture_at_full_size_on_a_phone(visit):
    with visit("static_swap", width=400) as page:
        for picture in (page.locator("figure img").first, page.locator(".explorer img")):
            picture.tap()
            assert picture.bounding_box()["width"] == 640
        assert page.evaluate("document.documentElement.scrollWidth") <= 400
        page.get_by_role("button", name="Fit to screen").last.tap()
        assert picture.bounding_box()["width"] < 400


def test_in_the_dark_a_pictures_paper_is_the_pages_own_colour(visit):
    with visit("static_swap", scheme="dark") as page:
        ground = page.evaluate("getComputedStyle(document.body).backgroundColor")
        for picture in (page.locator("figure img").first, page.locator(".explorer img")):
            colours = Image.open(io.BytesIO(picture.screenshot())).convert("RGB").getcolors(10**6)
            assert f"rgb{max(colours)[1]}" == ground


@pytest.mark.parametrize(("width", "lines"), [(1280, 0), (400, 2)])
def test_an_equation_is_whole_on_a_desktop_and_broken_on_a_phone(visit, width, lines):
    with visit("dynamic_swap", width) as page:
        assert page.locator("#equation-eq-dynamic-surplus mjx-mtr").count() == lines
        assert page.evaluate(
            "[...document.fonts].some(it => it.family == 'Text' && it.status == 'loaded')"
        )


@pytest.mark.sweep
def test_the_pdf_has_contents_bookmarks_solutions_and_stills(browser, built, tmp_path):
    with browser.new_page() as page:
        print_book(page, tmp_path / "book.pdf")
    book = PdfReader(tmp_path / "book.pdf")
    marks = [it for it in book.outline if not isinstance(it, list)]
    assert len(marks) == 1 + len(PAGES)
    first, last = (book.get_destination_page_number(marks[at]) for at in (5, 6))
    assert re.search(rf"4\. The static swap\s+{first + 1}\b", book.pages[1].extract_text())
    chapter = book.pages[first:last]
    text = "".join(page.extract_text() for page in chapter)
    assert all(
        words in text
        for words in ("Solve (4.", "The hedge ratio stays at", "Question 3.", "Loading η")
    )
    assert sum(len(page.images) for page in chapter) >= 5


@pytest.mark.parametrize("width", [400, 1280])
def test_the_welcome_widget_is_on_the_first_screen(visit, width):
    with visit("index", width) as page:
        box = page.locator(".explorer").bounding_box()
        assert box["y"] + box["height"] <= 800


def test_an_assignment_page_offers_the_student_notebook(visit):
    with visit("coursework/survivors") as page:
        link = page.get_by_role("link", name="Download the notebook").get_attribute("href")
    assert "YOUR CODE HERE" in (HTML / "coursework" / link).read_text("utf-8")


def test_the_download_button_of_a_served_page_saves_its_notebook(browser, built):
    files = {"extended_hjb": "notebooks/07_extended_hjb", "coursework/apci": "assignments/apci"}
    handler = partial(SimpleHTTPRequestHandler, directory=built)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server, browser.new_page() as page:
        Thread(target=server.serve_forever, daemon=True).start()
        for name, file in files.items():
            page.goto(f"http://127.0.0.1:{server.server_port}/{name}.html")
            page.get_by_label("Download this page").click()
            with page.expect_download() as download:
                page.locator(".btn-download-notebook-button").click()
            assert download.value.path().read_bytes() == (built / f"{file}.ipynb").read_bytes()
        server.shutdown()
