"""What a reader does on the site: search, unfold, slide, filter and choose."""

import pytest
from playwright.sync_api import expect

from lsmodels import studies
from lsmodels.problems import registry
from tests.support import ROOT

PARTS = sorted(page.stem for page in ROOT.glob("book/parts/*.md"))


def test_search_finds_progressive_hedging(served):
    page = served.open("book/errata.html")
    page.locator(".search-button__button:visible").first.click()
    page.locator("input[name=q]:visible").fill("progressive hedging")
    page.keyboard.press("Enter")
    page.wait_for_url("**/search.html?*")
    expect(page.locator(".search-summary")).to_contain_text("Search finished", timeout=20_000)
    found = page.locator("ul.search li > a").evaluate_all("links => links.map(link => link.href)")
    assert any("chapters/progressive_hedging/" in address for address in found[:3]), found
    page.wait_for_load_state("networkidle")


def test_a_solution_unfolds(from_disk):
    solution = from_disk.open("chapters/foundations/one_item.html").locator(".tag_solution").first
    code = solution.locator("pre").first
    expect(code).to_be_hidden()
    solution.get_by_text("Show the solution").click()
    expect(code).to_be_visible()


@pytest.mark.parametrize("part", PARTS)
def test_the_slider_moves_its_figure_by_keyboard(part, from_disk):
    figure = from_disk.open(f"book/parts/{part}.html").locator(".explorer")
    slider, seen = figure.get_by_role("slider"), []
    for key in ("Home", "End"):
        slider.press(key)
        expect(figure.locator("g[data-step]:not([hidden])")).to_have_count(2)
        pictures = [panel.screenshot() for panel in figure.get_by_role("img").all()]
        words = [figure.locator(place).inner_text() for place in ("label", "[role=status]")]
        seen.append(pictures + words)
    assert [first != last for first, last in zip(*seen, strict=True)] == [True] * 4


def test_without_scripts_all_is_shown_and_no_control_is(site, new_tab):
    tab = new_tab(site.address, java_script_enabled=False)
    page = tab.open("book/parts/foundations.html")
    expect(page.locator(".explorer [role=status]")).to_contain_text("lots", use_inner_text=True)
    expect(page.locator(".explorer svg[role=img] rect:visible").first).to_be_visible()
    expect(page.locator(".explorer input")).to_be_hidden()
    tab.open("book/chooser.html")
    expect(page.locator(".problem:visible")).to_have_count(len(registry.NAMES))
    expect(page.locator("#chooser")).to_be_hidden()


def test_the_scoreboard_filters_and_counts(from_disk):
    claims = [claim for chapter in studies.CHAPTERS for claim in studies.claims(chapter)]
    page = from_disk.open("book/scoreboard.html")
    form = page.locator("#claim-filter")

    def shows(kept):
        expect(form.get_by_role("status")).to_have_text(
            f"Showing {len(kept)} of {len(claims)} claims."
        )
        verdicts = page.locator("td .verdict:visible").all_text_contents()
        assert verdicts == [claim["verdict"] for claim in kept]
        for headings in ("article h2:visible", ".page-toc li:visible"):
            expect(page.locator(headings)).to_have_count(len({claim["chapter"] for claim in kept}))

    shows(claims)
    form.get_by_label("Verdict").select_option("differs")
    shows(differing := [claim for claim in claims if claim["verdict"] == "differs"])
    form.get_by_label("Part").select_option("Scenario trees")
    trees = ("uncertain_demand", "uncertain_rates", "progressive_hedging")
    shows([claim for claim in differing if claim["chapter"] in trees])
    form.get_by_label("Words").fill("<no such words>")
    shows([])
    form.get_by_label("Verdict").select_option("")
    form.get_by_label("Part").select_option("")
    form.get_by_label("Words").fill("brown KOVACS")
    form.get_by_label("Words").press("Enter")
    shows([claim for claim in claims if claim["chapter"] == "sequence_dependent"])
    page.locator("article h2:visible a").first.click()
    page.wait_for_url("**/chapters/sequence_dependent/*")


def test_the_chooser_answers(from_disk):
    page = from_disk.open("book/chooser.html")
    status, cards = page.locator("#chooser [role=status]"), page.locator(".problem:visible")
    expect(status).to_have_text("Made for this plant: single-item.")
    page.get_by_label("Items and capacity").select_option("several items on one machine")
    page.get_by_label("What is uncertain").select_option("demand, as a tree of scenarios")
    expect(status).to_have_text("Made for this plant: stochastic-clsp.")
    expect(cards).to_contain_text(next(iter(registry.problem("stochastic-clsp").methods)))
    expect(cards.locator("a[href*='chapters/uncertain_demand/']")).to_be_visible()

    page.get_by_label("Levels").select_option("a bill of materials")
    expect(status).to_contain_text("No problem in the book has all of these features.")
    expect(cards).to_have_count(2)
    expect(cards.first).to_contain_text("It lacks: a bill of materials.")
    expect(cards.last).to_contain_text("multi-level")
    page.get_by_label("Also show the other problems").check()
    expect(cards).to_have_count(len(registry.NAMES))


def test_the_chooser_names_every_problem_for_the_features_that_it_is_made_for(from_disk):
    reached = from_disk.open("book/chooser.html").evaluate(
        """() => [...document.querySelectorAll(".problem")].filter((card) => {
            const form = document.getElementById("chooser");
            form.reset();
            for (const feature of card.dataset.own.split(" "))
                form.querySelector(`option[value="${feature}"]`).selected = true;
            form.dispatchEvent(new Event("input"));
            return card.checkVisibility() && !card.querySelector(".mismatch").textContent;
        }).map((card) => card.dataset.problem)"""
    )
    assert sorted(reached) == sorted(registry.NAMES)
