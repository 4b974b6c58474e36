import io
import json
import re
import tarfile
from functools import cache
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

import qpp
from book._site.live import thebe
from tests.browser.conftest import WIDTHS
from tests.browser.printed import TO_PRESS, squeezed, text_of
from tests.helpers import ROOT

PAGES = sorted(path.stem for path in (ROOT / "book").iterdir() if path.suffix in (".ipynb", ".md"))

TYPESET = """() => document.readyState === 'complete'
    && [...document.querySelectorAll('.math')].every(m => m.querySelector('mjx-container'))"""
AT_REST = "width => innerWidth === width && document.getAnimations().length === 0"
# MathJax sets an unknown command in red, and does not call it an error.
MATH_ERRORS = "mjx-merror, [data-mjx-error], mjx-assistive-mml [mathcolor=red]"
PROSE = """article => {
    const copy = article.cloneNode(true);
    copy.querySelectorAll('mjx-container, pre, code, script').forEach(node => node.remove());
    return copy.textContent;
}"""
LONGEST_PLAIN_RUN = """paragraph => [...paragraph.childNodes].map(node => node.nodeValue ?? '')
    .sort((first, second) => second.length - first.length)[0]"""
# Whatever reaches past the article, unless a box around it scrolls.
OVERFLOWING = """article => {
    const edge = article.getBoundingClientRect().right + 1;
    const scrolls = node => node !== article
        && (/auto|scroll/.test(getComputedStyle(node).overflowX) || scrolls(node.parentElement));
    return [...article.querySelectorAll('p, img, pre, table, dt, mjx-math')]
        .filter(node => node.getBoundingClientRect().right > edge && !scrolls(node.parentElement))
        .map(node => node.outerHTML.slice(0, 80));
}"""
# A display has its hint just when some of its mathematics lies past its edge.
HINTED_IF_CUT_OFF = """() => [...document.querySelectorAll('div.math')].every(box => {
    const parts = [...box.querySelectorAll('mjx-math, mjx-itable')];
    const reach = Math.max(...parts.map(part => part.getBoundingClientRect().right));
    const past = reach - box.getBoundingClientRect().right;
    return Math.abs(past) < 4 || past > 0 === 'more' in box.dataset;
})"""


@cache
def anchors(path):
    return set(re.findall(r'\bid="([^"]*)"', path.read_text(encoding="utf-8")))


def resolves(folder, link):
    path, fragment = folder / unquote(urlsplit(link).path), unquote(urlsplit(link).fragment)
    return path.is_file() and (not fragment or fragment in anchors(path))


@pytest.mark.parametrize("page", ["phone"], indirect=True)
@pytest.mark.parametrize("name", PAGES)
def test_page(page, site, published, name):
    page.goto(f"{site}book/{name}.html")
    page.wait_for_function(TYPESET)
    page.evaluate("document.querySelectorAll('details').forEach(box => box.open = true)")
    article = page.locator("article.bd-article")

    assert page.locator(MATH_ERRORS).all_text_contents() == []
    assert (
        re.findall(r".{0,20}(?:\\[a-zA-Z(\[]|\$|:::|\{cite).{0,20}", article.evaluate(PROSE)) == []
    )
    assert page.evaluate("[...document.images].filter(i => !i.naturalWidth).map(i => i.src)") == []
    links = page.evaluate("[...document.links].map(link => link.href)")
    inner = [link.removeprefix(site) for link in links if link.startswith(site)]
    assert [link for link in inner if not resolves(published, link)] == []
    assert page.locator("meta[name=description]").get_attribute("content")
    assert page.title().count("Quaternionic pole placement") == 1
    is_chapter = (ROOT / "book" / f"{name}.ipynb").exists()
    assert page.get_by_role("button", name="Run this page live").count() == is_chapter

    for width in sorted(WIDTHS.values()):  # one load serves both, since typesetting is slow
        page.set_viewport_size({"width": width, "height": 800})
        page.wait_for_function(AT_REST, arg=width)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), width
        assert article.evaluate(OVERFLOWING) == [], width
        page.wait_for_function(HINTED_IF_CUT_OFF)


def test_the_book_opens_from_a_file_with_a_design_on_its_first_screen(page, built):
    page.goto((built / "index.html").as_uri())
    page.wait_for_url("**/book/index.html")
    expect(page.locator(".cell_output mjx-container").first).to_be_in_viewport()


def test_search_finds_a_chapter(page, site):
    page.goto(f"{site}book/index.html")
    page.locator("button.search-button__button:visible").first.click()
    page.locator("input[type=search]:visible").fill("birefringence")
    page.keyboard.press("Enter")
    page.locator("#search-results").get_by_role("link", name="A chain of optical").first.click()
    expect(page.locator("article h1")).to_contain_text("optical resonators")


@pytest.mark.parametrize("page", ["phone"], indirect=True)
def test_the_phone_menu_leads_to_a_chapter(page, site):
    page.goto(f"{site}book/index.html")
    link = page.locator(".bd-links").get_by_role("link", name="Exact arithmetic")
    expect(link).not_to_be_in_viewport()
    page.locator("button.primary-toggle:visible").click()
    link.click()
    expect(page.locator("article h1")).to_contain_text("Exact arithmetic")


def test_an_assessment_keeps_the_dark_background(page, site):
    page.emulate_media(color_scheme="dark")
    page.goto(f"{site}book/your-own-plant.html")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    box = page.locator(".text_html:has(.qpp-assessment)").first
    expect(box).to_have_css("background-color", "rgba(0, 0, 0, 0)")


def test_a_solution_unfolds(page, site):
    page.goto(f"{site}book/7-ackermann.html")
    box = page.locator(".admonition.dropdown").first
    answer = box.locator("p:not(.admonition-title)").first
    expect(answer).to_be_hidden()
    box.locator(".admonition-title").click()
    expect(answer).to_be_visible()
    expect(answer.locator("mjx-container").first).to_be_visible()


@pytest.mark.parametrize("page", ["desktop"], indirect=True)
def test_a_printed_page_has_its_title_solutions_and_footer_but_nothing_to_press(page, site):
    page.goto(f"{site}book/7-ackermann.html")
    page.wait_for_function(TYPESET)
    text = text_of(PdfReader(io.BytesIO(page.pdf())))
    assert text.startswith(squeezed("VII. Ackermann’s formula"))
    assert [words for words in TO_PRESS if squeezed(words) in text] == []
    solution = page.locator(".admonition.dropdown > p:not(.admonition-title)").first
    assert squeezed(solution.evaluate(LONGEST_PLAIN_RUN)) in text
    assert squeezed(f"nor endorsed it. Version {qpp.__version__}.") in text


def test_a_third_level_heading_is_no_bolder_than_a_second(page, site):
    page.goto(f"{site}book/6-coefficient-matching.html")
    style = "h => ['fontWeight', 'fontSize'].map(name => parseFloat(getComputedStyle(h)[name]))"
    second, third = (page.locator(f"article {tag}").first.evaluate(style) for tag in ("h2", "h3"))
    assert third[0] <= second[0] and third[1] < second[1]


@pytest.mark.parametrize("page", ["phone"], indirect=True)
def test_a_display_that_is_too_wide_shows_that_it_scrolls(page, site):
    page.goto(f"{site}book/4a-companion-form.html")
    page.wait_for_function(TYPESET)
    page.wait_for_function(HINTED_IF_CUT_OFF)
    display = page.locator("div.math[data-more]:visible").first
    hint = "box => getComputedStyle(box, '::before').content"
    assert display.evaluate(hint) == '"scroll →"'
    display.evaluate("box => box.scrollBy(box.scrollWidth, 0)")
    expect(display).to_have_attribute("data-more", "left")
    assert display.evaluate(hint) == '"← scroll"'


def test_the_reference_leads_to_the_source_and_back(page, site):
    page.goto(f"{site}book/api.html")
    unlinked = "dl.py:is(.function, .class, .exception, .method) > dt:not(:has(.viewcode-link))"
    assert page.locator(unlinked).all_text_contents() == []
    page.locator("[id='qpp.acker']").get_by_role("link", name="[source]").click()
    source = page.locator(".viewcode-block:target")
    expect(source).to_contain_text("def acker(")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    source.get_by_role("link", name="[docs]").click()
    expect(page.locator(":target")).to_have_id("qpp.acker")


def packages_in_thebe():
    """Those that its source maps name."""
    packages = {"thebe"}
    with tarfile.open(thebe.fetch(ROOT / "_build")) as archive:
        for member in archive:
            if member.name.endswith(".js.map"):
                for source in json.load(archive.extractfile(member))["sources"]:
                    packages.update(re.findall(r".*node_modules/((?:@[^/]+/)?[^/]+)", source))
    return packages


@pytest.mark.parametrize("page", ["desktop"], indirect=True)
def test_a_page_leads_to_a_notice_for_every_package_that_is_served(page, site):
    page.goto(f"{site}book/glossary.html")
    page.get_by_role("link", name="Licences of this site's scripts").click()
    covered = {}
    for entry in page.locator("pre").inner_text().split("=" * 80)[1:]:
        names, notice = entry.split("-" * 80, 1)
        covered |= dict.fromkeys(names.replace(",", " ").split(), notice)
    assert set(covered) == packages_in_thebe() | {"thebe-core", "mathjax", "plotly.js"}
    assert "Executable Books Project" in covered["thebe"]
    assert "Marijn Haverbeke" in covered["codemirror"]
