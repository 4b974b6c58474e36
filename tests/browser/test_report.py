"""The reproduction report, as a reviewer follows it and as an editor gets it on paper."""

import io
import os
import platform

import numpy as np
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

import qpp
from qpp import paper
from tests.browser.printed import squeezed, texts_of

REPORT = "book/checks-1-report.html"
CELL_LINKS = "#the-printed-results tbody td:last-child a"


@pytest.mark.parametrize("page", ["desktop"], indirect=True)
def test_each_link_lands_on_the_cell_that_checks_its_value(page, site):
    page.goto(site + REPORT)
    addresses = page.locator(CELL_LINKS).evaluate_all("links => links.map(link => link.href)")
    for id, address in zip(paper.results, addresses, strict=True):
        page.goto(address)
        page.evaluate("MathJax.startup.promise")  # typesetting moves everything below it
        cell = page.locator("div.cell:target, div.cell:has(> :target)")
        expect(cell).to_contain_text(f'paper.check("{id}"')
        expect(cell.locator(".cell_output")).to_contain_text("matches")
        expect(cell).to_be_in_viewport()
        expect(cell).to_have_css("outline-style", "solid")


@pytest.mark.parametrize("page", ["desktop"], indirect=True)
def test_the_first_printed_page_says_what_was_found_of_what_and_by_which_build(page, built):
    page.goto((built / REPORT).as_uri())
    page.evaluate("MathJax.startup.promise")
    first, *_ = texts_of(PdfReader(io.BytesIO(page.pdf())))
    assert first.startswith(squeezed("Reproduction report We found no wrong number"))
    wanted = ["Michael Sebek", "Quaternionic Pole Placement via", "accepted manuscript"]
    wanted += ["no figures", f"Version: {qpp.__version__}", "Commit:"]
    if os.environ.get("BOOK_OUTPUTS") == "stored":
        wanted += ["Executed: not by this build"]
    else:
        wanted += ["Executed: 20", platform.python_version(), f"numpy {np.__version__}"]
    assert [words for words in wanted if squeezed(words) not in first] == []


def test_every_page_leads_to_how_to_cite(page, site):
    page.goto(f"{site}book/glossary.html")
    page.locator("footer").get_by_role("link", name="How to cite").click()
    expect(page.locator(":target")).to_contain_text(f"version {qpp.__version__}")
