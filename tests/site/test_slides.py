"""The downloads that the lecturers' guide offers, and the decks in a browser."""

import re
import zipfile

import pytest

from tests.support import ROOT

NOTEBOOKS = re.findall(r"file: (chapters/\S+)", (ROOT / "_toc.yml").read_text(encoding="utf-8"))
CHAPTERS = sorted({path.split("/")[1] for path in NOTEBOOKS})
PROJECTOR = {"width": 1280, "height": 720}

# Shows each slide in turn, and names what is wrong with it.
FAULTS = r"""() => Reveal.getSlides().slice(1).flatMap((slide) => {
  slide.style.display = "block";
  const screen = slide.firstChild, blocks = [...screen.querySelectorAll(".unit")];
  const box = (element) => element.getBoundingClientRect();
  const prose = screen.cloneNode(true);
  prose.querySelectorAll("pre, code, mjx-container").forEach((each) => each.remove());
  const faults = {
    "too tall": box(blocks.at(-1).firstChild).bottom > box(screen.querySelector("footer")).top,
    "too wide": [screen, ...blocks].some((each) => each.scrollWidth > each.clientWidth + 1),
    "too small to read": blocks.some((each) => (each.firstChild.style.zoom || 1) < 0.55),
    "bad formula": screen.querySelector("mjx-merror, .math:not(:has(mjx-container))"),
    "raw TeX": /\$[^$]+\$|\\[a-z(\[]/.test(prose.textContent),
  };
  slide.style.display = "none";
  return Object.keys(faults).filter((name) => faults[name]).map((name) => `${slide.id}: ${name}`);
})"""


def opened(tab, name):
    page = tab.open(name)
    page.wait_for_selector(".reveal.ready")
    return page


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_every_slide_fits_the_screen_with_its_formulas_rendered(chapter, site, new_tab):
    tab = new_tab(site.address, PROJECTOR)
    page = opened(tab, f"downloads/slides/{chapter}.html")
    assert page.locator(".slides .unit").count() == page.locator("#source .unit").count() > 10
    assert page.evaluate(FAULTS) == []
    assert tab.faults == []


def test_the_unpacked_slides_work_from_disk_by_keyboard(site, new_tab, tmp_path):
    zipfile.ZipFile(site.folder / "downloads/slides.zip").extractall(tmp_path)
    tab = new_tab(f"{tmp_path.as_uri()}/slides/", PROJECTOR)
    page = tab.open("index.html")
    assert page.locator("a").count() == len(CHAPTERS)
    page.click("a[href='foundations.html']")
    page.wait_for_selector(".reveal.ready")
    shown = page.locator("section.present")
    page.keyboard.press("ArrowRight")
    assert shown.get_attribute("id") == "one_item"
    page.keyboard.press("ArrowLeft")
    assert shown.get_attribute("id") == "cover"
    for _ in range(12):
        if not shown.locator("mjx-container[display]").count():
            page.keyboard.press("Space")
    assert shown.locator("mjx-container[display]").first.is_visible()

    heading, code = shown.locator("h2").inner_text(), page.locator(".slides .code")
    for expected in (0, code.count()):
        page.keyboard.press("c")
        assert (code.count(), shown.locator("h2").inner_text()) == (expected, heading)
    assert code.count() > 0

    page.evaluate("document.querySelector('.slides .unit').firstChild.style.height = '900px'")
    assert page.evaluate(FAULTS) == ["one_item: too tall"]
    assert tab.faults == []


def test_the_guide_offers_both_downloads(served):
    page = served.open("book/teaching.html")
    names = []
    for words in ("The student edition", "The slides"):
        with page.expect_download() as download:
            page.get_by_role("link", name=words, exact=True).click()
        names += zipfile.ZipFile(download.value.path()).namelist()
    assert {f"student/{path}" for path in NOTEBOOKS} <= set(names)
    assert {f"slides/{chapter}.html" for chapter in CHAPTERS} <= set(names)
