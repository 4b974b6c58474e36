"""Print the built book as one PDF, and link to it from every page."""

import io
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright
from pypdf import PdfReader, PdfWriter
from pypdf.generic import Fit, IndirectObject

from .chromium import NO_CHROMIUM, SEALED, find_chromium
from .document import HERE, Heading, join

SITE = Path(__file__).parents[3] / "_build" / "html"
PDF = SITE / "quaternionic-pole-placement.pdf"
NUMBER_THE_CONTENTS = """pages => document.querySelectorAll('.book-contents a')
    .forEach(line => line.dataset.page = pages[line.hash.slice(1)])"""
MENU = '<nav class="bd-links bd-docs-nav"'
LINK = f'<a class="whole-book" href="../{PDF.name}">The whole book as a PDF</a>'


def lay_out(page: Page, document: str) -> None:
    page.emulate_media(media="print")
    # As deep in the site as the pages, so that its pictures and scripts are found.
    with tempfile.TemporaryDirectory(dir=SITE) as folder:
        source = Path(folder, "book.html")
        source.write_text(document, encoding="utf-8")
        page.goto(source.as_uri(), timeout=0)  # a slow machine takes minutes to typeset it
    if faults := page.evaluate((HERE / "fit.js").read_text(encoding="utf-8")):
        sys.exit("\n  ".join(["These are cut off, not typeset, or link to nothing:", *faults]))


def print_out(page: Page) -> PdfReader:
    printed = page.pdf(prefer_css_page_size=True, print_background=True)
    return PdfReader(io.BytesIO(printed))


def page_numbers(pdf: PdfReader) -> dict[str, int]:
    """For each anchor that a link leads to, its page, counted from 1."""
    numbers = {}
    for name, place in pdf.named_destinations.items():
        numbers[name.removeprefix("/")] = (pdf.get_destination_page_number(place) or 0) + 1
    return numbers


def with_bookmarks(pdf: PdfReader, headings: list[Heading]) -> PdfWriter:
    book = PdfWriter(pdf, incremental=True)
    numbers = page_numbers(pdf)
    places = pdf.named_destinations
    latest: dict[int, IndirectObject] = {}  # the last bookmark at each level
    for heading in headings:
        latest[heading.level] = book.add_outline_item(
            title=heading.text,
            page_number=numbers[heading.anchor] - 1,
            fit=Fit.xyz(top=places[f"/{heading.anchor}"].top),
            parent=latest.get(heading.level - 1),
            is_open=heading.level == 0,
        )
    book.page_mode = "/UseOutlines"
    return book


def link_from_the_pages() -> None:
    """Only now, so that a site with no PDF has no dead link."""
    for path in SITE.glob("book/*.html"):
        html = path.read_text(encoding="utf-8")
        if LINK not in html:
            path.write_text(html.replace(MENU, LINK + MENU), encoding="utf-8")


def main() -> None:
    program = find_chromium() or sys.exit(NO_CHROMIUM)
    document, headings = join(SITE / "book")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=program, args=SEALED).new_page()
        lay_out(page, document)
        # Chromium cannot refer to a page's number, so a first print finds them out.
        page.evaluate(NUMBER_THE_CONTENTS, page_numbers(print_out(page)))
        pdf = print_out(page)
    with_bookmarks(pdf, headings).write(PDF)
    link_from_the_pages()
    print(f"The PDF has {len(pdf.pages)} pages. Open {PDF}")


if __name__ == "__main__":
    main()
