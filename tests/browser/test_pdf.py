"""The PDF that `run.py pdf` has printed holds the whole book, and can be found and navigated."""

import re

import nbformat
import pytest
import yaml
from pypdf import PdfReader

import qpp
from book._site.pdf.__main__ import PDF, lay_out
from tests.browser.printed import TO_PRESS, squeezed, texts_of
from tests.helpers import ROOT

CONTENTS = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
CELLS = [cell for path in ROOT.glob("book/*.ipynb") for cell in nbformat.read(path, 4).cells]
# Eight words in a row with no markup among them, which a page must show just as they are.
PLAIN_WORDS = re.compile(r"(?<= )(?:[a-z]+ ){8}")


@pytest.fixture(scope="module")
def pdf():
    return PdfReader(PDF)


@pytest.fixture(scope="module")
def pages(pdf):
    return texts_of(pdf)


@pytest.fixture(scope="module")
def text(pages):
    """Without the page numbers, which would interrupt a sentence."""
    return "".join(page.removeprefix(str(number)) for number, page in enumerate(pages, 1))


def flattened(outline):
    for item in outline:
        yield from flattened(item) if isinstance(item, list) else [item]


def test_the_title_page_names_the_paper_and_the_build(pages):
    for words in ["Michael Sebek", "arXiv:2509.21425", f"Version: {qpp.__version__}", "Commit:"]:
        assert squeezed(words) in pages[0]


def test_every_later_page_has_its_number(pages):
    assert [n for n, page in enumerate(pages[1:], 2) if not page.startswith(str(n))] == []


def test_every_part_and_chapter_has_a_bookmark(pdf):
    _, _, *parts_and_their_chapters = pdf.outline  # after the first page and its sections
    titles = [part.title for part in parts_and_their_chapters[::2]]
    assert titles == [part["caption"] for part in CONTENTS["parts"]]
    for part, items in zip(CONTENTS["parts"], parts_and_their_chapters[1::2], strict=True):
        assert sum(not isinstance(item, list) for item in items) == len(part["chapters"])


def test_a_bookmark_and_its_line_of_the_contents_give_the_page_of_the_heading(pdf, pages):
    contents = "".join(pages[1 : pdf.get_destination_page_number(pdf.outline[0])])
    parts = [part["caption"] for part in CONTENTS["parts"]]
    for bookmark in flattened(pdf.outline):
        if bookmark.title not in parts:
            index, title = pdf.get_destination_page_number(bookmark), squeezed(bookmark.title)
            assert title in pages[index]
            assert f"{title}{index + 1}" in contents


def test_every_line_of_code_is_there(text):
    lines = [line for c in CELLS if c.cell_type == "code" for line in c.source.splitlines()]
    assert [line for line in lines if squeezed(line) not in text] == []


def test_the_prose_is_there_with_the_solutions(text):
    prose = "\n".join(cell.source for cell in CELLS if cell.cell_type == "markdown")
    passages = PLAIN_WORDS.findall(re.sub(r":class: record\n.*", "", prose))
    assert len(passages) > 300
    assert [words for words in passages if squeezed(words) not in text] == []


def test_there_is_nothing_to_press_and_no_raw_latex(text):
    assert [words for words in [*TO_PRESS, "[source]"] if squeezed(words) in text] == []
    assert r"\displaystyle" not in text  # with which each typeset output begins


def test_every_figure_has_its_picture(pdf):
    outputs = [output for cell in CELLS for output in cell.get("outputs", [])]
    figures = sum("image/png" in output.get("data", {}) for output in outputs)
    objects = [page["/Resources"].get("/XObject", {}) for page in pdf.pages]
    assert sum(item[name]["/Subtype"] == "/Image" for item in objects for name in item) >= figures


def test_every_link_leads_into_the_pdf_or_to_the_web(pdf):
    links = [link.get_object() for page in pdf.pages for link in page.get("/Annots", [])]
    inner = {link["/Dest"] for link in links if "/Dest" in link}
    assert "/7-ackermann--result-ex3c-K" in inner and inner <= set(pdf.named_destinations)
    outer = [link["/A"]["/URI"] for link in links if "/Dest" not in link]
    assert [address for address in outer if not address.startswith("http")] == []


def test_the_pages_link_to_it(page, built):
    page.goto((built / "book" / "glossary.html").as_uri())
    assert page.locator("a.whole-book").evaluate("link => link.href") == PDF.as_uri()


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (f"<pre>{'x' * 500}</pre>", "PRE in here"),
        ('<a href="#nowhere">a link</a>', "A in here"),
        (r'<span class="math">\(x\)</span>', "SPAN in here"),
    ],
)
def test_a_fault_of_layout_stops_the_printing(browser, content, fault):
    no_mathjax = "<script>MathJax = {startup: {}}</script>"
    with browser.new_page() as page, pytest.raises(SystemExit, match=fault):
        lay_out(page, f'{no_mathjax}<section><h2 id="here"></h2>{content}</section>')
