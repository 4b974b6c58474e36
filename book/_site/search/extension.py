"""Put the paper's own numbers and names first in the search, and describe each page."""

import re
import tomllib
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from .phrases import phrases

PART_ONE = re.compile(r"book/\d")
SUBTITLE = "An executable companion"
DESCRIPTIONS = tomllib.loads(Path(__file__).with_name("descriptions.toml").read_text("utf-8"))


def list_for_search(app: Sphinx, doctree: nodes.document) -> None:
    """The full-text search drops numbers, but it puts a main index entry first."""
    if PART_ONE.match(app.env.docname):  # elsewhere, a heading "Example 1" only revisits it
        entries = [
            ("single", phrase, anchor, "main", None)
            for anchor in doctree.ids
            for phrase in phrases(anchor)
        ]
        doctree.append(addnodes.index(entries=entries))


def complete_head(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    if page == "search":
        app.add_js_file(app.config.mathjax_path, loading_method="defer")
        app.add_js_file("search/summaries.js", loading_method="defer")
    if description := DESCRIPTIONS.get(page.removeprefix("book/")):
        context["metatags"] += f'\n<meta name="description" content="{escape(description)}" />'
    if page == app.config.root_doc:
        context["title"] = SUBTITLE  # the theme adds the book's name, which is this page's too


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", list_for_search, priority=400)
    app.connect("html-page-context", complete_head)
    return {"parallel_read_safe": True}
