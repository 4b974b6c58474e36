"""In the built site, the map's links and the search lead to the very box, display or cell."""

import re

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from tests.book.test_paper_map import HOME, RELEASED

RELEASED_SOURCES = """
    _show plot paper/_compare paper/_printed paper/_recompute
    algebra/_eigen algebra/_linalg algebra/_matrix algebra/_polynomial algebra/_scalars
    algebra/_zeros control/_analysis control/_assess control/_block_companion control/_companion
    control/_lqr control/_place control/_simulate
"""


def count_ids(folder, name, anchor):
    html = (folder / "book" / f"{name}.html").read_text(encoding="utf-8")
    return html.count(f' id="{anchor}"')


def test_every_link_of_the_map_lands(built):
    paper_map = (built / "book" / "paper-map.html").read_text(encoding="utf-8")
    for anchor, name in HOME.items():
        assert f'href="{name}.html#{anchor}"' in paper_map
        assert count_ids(built, name, anchor) == 1, anchor


def test_released_fragments_land(built):
    assert [address for address in RELEASED if not count_ids(built, *address.split("#"))] == []


def test_released_pages_of_source_are_there(built):
    sources = built / "_modules" / "qpp"
    assert [m for m in RELEASED_SOURCES.split() if not (sources / f"{m}.html").exists()] == []


@pytest.mark.parametrize("page", ["desktop"], indirect=True)
@pytest.mark.parametrize(("module", "name"), [("_show", "show"), ("control/_lqr", "lqr")])
def test_the_address_of_a_moved_module_leads_to_the_same_function(page, site, module, name):
    page.goto(f"{site}_modules/qpp/{module}.html#{name}")
    expect(page.locator(":target")).to_contain_text(f"def {name}(")


def test_each_citation_leads_to_its_own_entry(built):
    pages = {path.name: path.read_text(encoding="utf-8") for path in built.glob("book/*.html")}
    entries = BeautifulSoup(pages["bibliography.html"], "html.parser")
    links = re.findall(r'href="bibliography.html#([\w-]+)">(.*?)</a>', "".join(pages.values()))
    assert len(links) >= 20
    for key, text in links:
        entry = entries.select_one(f"div.citation#{key}").get_text()
        assert all(word in entry for word in re.findall(r"\b[A-Z]\w+|\d{4}", text)), (text, entry)


@pytest.mark.parametrize(
    ("label", "shown"),
    [("Remark 5", "Remark 5"), ("Equation (19)", "(19)"), ("Equation (22)", "(22)")],
)
def test_a_click_on_the_map_shows_the_thing_itself(page, site, label, shown):
    page.goto(f"{site}book/paper-map.html")
    page.get_by_role("link", name=label, exact=True).click()
    target = page.locator(":target")
    expect(target).to_contain_text(shown)
    page.wait_for_function("() => document.readyState === 'complete'")
    page.evaluate("MathJax.startup.promise")  # typesetting moves everything below it
    expect(target).to_be_in_viewport()


@pytest.mark.parametrize("page", ["desktop"], indirect=True)
@pytest.mark.parametrize(
    ("query", "anchor"),
    [
        ("Remark 5", "remark-5"),
        ("equation (19)", "equation-19"),
        ("equation 1", "equation-1"),
        ("2", "equation-2"),
        ("28", "equation-28"),
        ("(28)", "equation-28"),
        ("eq. 28", "equation-28"),
        ("Eq. (28)", "equation-28"),
        ("formula (28)", "equation-28"),
        ("Ackermann", "theorem-6"),
        ("Ackermann's formula", "theorem-6"),
        ("Example 1", "example-1"),
        ("Example 3(c)", "example-3c"),
    ],
)
def test_the_search_puts_the_right_place_first(page, site, query, anchor):
    page.goto(f"{site}search.html?q={query}")
    first = page.locator("ul.search li a").first
    assert first.get_attribute("href").endswith(f"{HOME[anchor]}.html#{anchor}")


@pytest.mark.parametrize("query", ["equation (19)", "Theorem 5", "equation (22)", "Hessenberg"])
def test_the_search_shows_mathematics_typeset(page, site, query):
    page.goto(f"{site}search.html?q={query}")
    expect(page.locator("#search-results")).to_contain_text("Search finished")
    page.wait_for_load_state("networkidle")
    expect(page.locator("ul.search mjx-container").first).to_be_visible()
    expect(page.locator("ul.search")).not_to_contain_text("\\")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
