"""The map of the paper is complete, and the sources hold every anchor that it or a release gave.

tests/browser/test_anchors.py follows the same links in the built site.
"""

import re

import nbformat
import pytest
from docutils.nodes import make_id

from tests.helpers import ROOT

BOOK = ROOT / "book"
PAGES = {path.stem: path for path in sorted(BOOK.iterdir()) if path.suffix in (".ipynb", ".md")}
NOTEBOOKS = [name for name in PAGES if PAGES[name].suffix == ".ipynb"]
PART_ONE = [name for name in PAGES if name[0].isdigit()]
RELEASED = (ROOT / "tests" / "book" / "released-fragments.txt").read_text().split()

# As they follow each other in the paper's PDF. A bare number is an equation.
PAPER = """
    1 2 3 definition-1 4 5 theorem-1 6 7 8 remark-1 example-1 9 10 11 12 13 14 15
    theorem-2 16 remark-2 theorem-3 definition-2 17 remark-3 theorem-4 remark-4 remark-5
    18 problem-formulation theorem-5 19 20 21 example-2 example-2a 22 23 example-2b 24 25
    example-2c 26 remark-6 theorem-6 27 28 29 remark-7 lemma-1 30 31 32 remark-8 33
    34 35 36 37 38 example-3 example-3a example-3b example-3c
"""
ANCHORS = [f"equation-{word}" if word.isdigit() else word for word in PAPER.split()]

HEADING = re.compile(r"^#+ (.*)", re.MULTILINE)
BOX = re.compile(r"^:::\{admonition\} (\w+ \d|Problem formulation).*\n:class: paper", re.MULTILINE)
LINK = re.compile(r"\[([^\[\]]*)\]\(([^()#\s]*)#?([^()\s]*)\)")
ROW = re.compile(r"^\| \[(.*?)\]\((.*?)\.ipynb#(.*?)\) \| (.+) \|$", re.MULTILINE)
MENTION = re.compile(
    r"(?P<statement>(Definition|Theorem|Lemma|Remark|Example)\s\d(\([abc]\))?)"
    r"|(?<![\w)])\((?P<equation>\d\d?)\)"
)
NOT_PROSE = re.compile(
    r"```.*?```|`[^`]*`"  # code
    r"|\\begin\{equation\*\}.*?\\end\{equation\*\}|\$\$.*?\$\$|\$[^$]*\$"  # mathematics
    r"|^#[^\n]*|^:::[^\n]*",  # headings, and the titles of boxes
    re.DOTALL | re.MULTILINE,
)


def cells(name):
    if PAGES[name].suffix == ".ipynb":
        return nbformat.read(PAGES[name], 4).cells
    return [nbformat.v4.new_markdown_cell(PAGES[name].read_text(encoding="utf-8"))]


def markdown(name):
    return "\n\n".join(cell.source for cell in cells(name) if cell.cell_type == "markdown")


def anchors(name):
    """The fragments that a page's source gives it, with any repeats."""
    text = markdown(name)
    tags = [tag for cell in cells(name) for tag in cell.metadata.get("tags", [])]
    return [
        *map(make_id, HEADING.findall(text)),
        *map(make_id, BOX.findall(text)),
        *re.findall(r'^<div id="([\w-]+)"></div>$', text, re.MULTILINE),
        *(f"equation-{number}" for number in re.findall(r"\\tag\{(\d+)\}", text)),
        *(tag for tag in tags if tag.startswith("equation-")),
    ]


def anchor_named(words):
    """From "Example 2(c)" to "example-2c"."""
    return make_id(re.sub(r"[()]", "", words))


ROWS = ROW.findall(markdown("paper-map"))
HOME = {anchor: page for _, page, anchor, _ in ROWS}


def unlinked_mentions(name, text):
    """What a paragraph names from another chapter, and never links."""
    found = []
    for paragraph in NOT_PROSE.sub(" ", text).split("\n\n"):
        linked = {(page, fragment) for _, page, fragment in LINK.findall(paragraph)}
        for mention in MENTION.finditer(LINK.sub(r"\1", paragraph)):
            anchor = anchor_named(mention["statement"] or f"Equation {mention['equation']}")
            home = HOME.get(anchor, name)
            if home != name and (f"{home}.ipynb", anchor) not in linked:
                found.append(f"{mention[0]} in: {paragraph[:60]}")
    return found


def test_the_map_lists_everything_in_the_papers_order():
    assert [anchor for _, _, anchor, _ in ROWS] == ANCHORS
    assert [anchor_named(label) for label, *_ in ROWS] == ANCHORS


def test_each_anchor_is_in_part_one_once_where_the_map_says():
    found = [(anchor, name) for name in PART_ONE for anchor in anchors(name) if anchor in ANCHORS]
    assert sorted(found) == sorted(HOME.items())


def test_the_maps_other_links_land():
    for _, page, fragment in LINK.findall(markdown("paper-map")):
        if page == "https://arxiv.org/abs/2509.21425":
            continue
        assert (BOOK / page).is_file()
        assert not fragment or fragment in anchors((BOOK / page).stem)


def test_the_maps_page_numbers_follow_the_paper():
    pages = [int(rest.partition(" | ")[0]) for *_, rest in ROWS]
    assert pages == sorted(pages)
    assert set(pages) == set(range(2, 9))


def test_the_map_links_each_theorem_to_its_proof():
    proved = [row for row in ROWS if row[2].startswith(("theorem", "lemma"))]
    assert len(proved) == 7
    for _, _, anchor, rest in proved:
        assert f"(checks-3-proofs.md#{anchor})" in rest


def test_a_tagged_cell_checks_the_equation_that_it_is_tagged_with():
    tagged = [
        (tag.removeprefix("equation-"), cell)
        for name in PART_ONE
        for cell in cells(name)
        for tag in cell.metadata.get("tags", [])
        if tag.startswith("equation-")
    ]
    assert tagged
    for number, cell in tagged:
        assert f"({number}):" in cell.outputs[0].data["text/plain"]


@pytest.mark.parametrize("name", PART_ONE)
def test_a_heading_shows_the_number_of_its_statement(name):
    text = markdown(name)
    for box in BOX.finditer(text):
        heading = HEADING.findall(text[: box.start()])[-1]
        assert heading.startswith(box[1]) or box[1] == "Problem formulation"


@pytest.mark.parametrize("name", [*NOTEBOOKS, "glossary"])
def test_a_mention_in_another_chapter_is_a_link(name):
    assert unlinked_mentions(name, markdown(name)) == []


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("By Theorem 5 and (28), as in Example 2(c).", 3),
        ("[Theorem 5](6-coefficient-matching.ipynb#example-2)", 1),
        ("[Theorem 5](6-coefficient-matching.ipynb#theorem-5), and Theorem 5 again", 0),
        ("$x(1)$, `f(2)` and Opfer (2009)", 0),
    ],
)
def test_unlinked_mentions_are_found(text, count):
    assert len(unlinked_mentions("index", text)) == count


def test_the_landing_page_and_the_readme_link_to_the_map():
    assert "(paper-map.md)" in markdown("index")
    assert "(book/paper-map.md)" in (ROOT / "README.md").read_text(encoding="utf-8")


def test_released_fragments_are_kept():
    kept = {f"{name}#{anchor}" for name in PAGES for anchor in anchors(name)}
    for name in NOTEBOOKS:
        figures = [cell.metadata.get("mystnb", {}).get("figure", {}) for cell in cells(name)]
        kept |= {f"{name}#{figure['name']}" for figure in figures if "name" in figure}
    # Sphinx makes the anchors of qpp's names, so only the browser's check can look for those.
    written = [address for address in RELEASED if not re.match(r"api#(module-)?qpp\.", address)]
    assert [address for address in written if address not in kept] == []
