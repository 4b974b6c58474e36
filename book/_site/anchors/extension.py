"""Give each statement, equation and printed result of the paper an anchor.

The anchors are read from what a chapter says anyway, so a notebook needs no labels that would
clutter it in JupyterLab:

- A box of the class `paper`, titled "Theorem 5 (...)", is `#theorem-5`.
- A display with `\\tag{19}` is `#equation-19`, and so is a cell with the tag `equation-19`.
- The cell with `paper.check("ex2a.K", ...)` is `#result-ex2a-K`.
- A line `<div id="name"></div>` gives the heading above it the further anchor `#name`. That is how
  a renamed heading keeps its old address.
"""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

from .citations import lead_to_entries
from .moved import leave_pointers

STATEMENT = re.compile(r"(Definition|Theorem|Lemma|Remark) \d+|Problem formulation")
EQUATION_TAG = re.compile(r"\\tag\{(\d+)\}")
FURTHER_ANCHOR = re.compile(r'<div id="([\w-]+)"></div>')
CHECK = re.compile(r'^paper\.check\("([\w.]+)"', re.MULTILINE)
NUMBERED = re.compile(r"(definition|theorem|lemma|remark|example|equation)-(\d+)([a-c]?)")


def anchor_of(node: nodes.Element) -> str | None:
    """The anchor of a box, a display or a cell, if it holds something that the paper names."""
    if isinstance(node, nodes.admonition) and "paper" in node["classes"]:
        statement = STATEMENT.match(node[0].astext())
        return nodes.make_id(statement[0]) if statement else None
    if isinstance(node, nodes.math_block):
        tag = EQUATION_TAG.search(node.astext())
        return f"equation-{tag[1]}" if tag else None
    for name in node["classes"]:
        if name.startswith("tag_equation-"):  # MyST-NB turns a cell's tags into classes
            return str(name.removeprefix("tag_"))
    return None


def result_anchors(node: nodes.Element) -> list[str]:
    """The anchors of the printed results that a cell checks. Case tells `t` from `T`."""
    if node.get("nb_element") != "cell_code":
        return []
    code = "\n".join(block.astext() for block in node.findall(nodes.literal_block))
    return [f"result-{id.replace('.', '-')}" for id in CHECK.findall(code)]


class AddAnchors(SphinxTransform):
    default_priority = 800  # before MyST resolves the links within a page, at 879

    def apply(self, **kwargs: Any) -> None:
        for node in list(self.document.findall(nodes.Element)):
            if anchor := anchor_of(node):
                self.register(anchor, node)
            elif isinstance(node, nodes.raw):
                self.lift_to_heading(node)
            for anchor in result_anchors(node):
                if anchor not in self.document.ids:  # a later cell may check a result again
                    self.register(anchor, node)

    def lift_to_heading(self, raw: nodes.raw) -> None:
        if further := FURTHER_ANCHOR.fullmatch(raw.astext().strip()):
            self.register(further[1], raw.parent)
            raw.parent.remove(raw)

    def register(self, anchor: str, node: nodes.Element) -> None:
        if NUMBERED.fullmatch(anchor):
            # Any id but the first becomes an empty element, which the search cannot summarise.
            node["ids"].insert(0, anchor)
        else:
            node["ids"].append(anchor)
        self.document.ids[anchor] = node
        # MyST lets a link point only at what this table lists, and it lists only headings.
        self.env.metadata[self.env.docname]["myst_slugs"][anchor] = (node.line, anchor, anchor)


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_transform(AddAnchors)
    app.connect("doctree-resolved", lead_to_entries)
    app.connect("build-finished", leave_pointers)
    app.add_css_file("anchors/anchors.css")
    return {"parallel_read_safe": True}
