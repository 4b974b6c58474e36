"""Lead each citation to its entry in the bibliography.

A chapter cites with a plain link, such as `[Opfer (2009)](bibliography.md#other-sources)`, which
works in JupyterLab too. An entry's key begins with its first author's surname and its year.
"""

import re
from collections.abc import Iterable

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

PAGE = "bibliography.html"
KEY = re.compile(r"(?P<surname>[a-z]+)(?P<year>\d{4})")
YEAR = re.compile(r"\d{4}")


def cited_key(text: str, keys: Iterable[str]) -> str | None:
    letters = re.sub(r"\W", "", text.casefold())
    for key in keys:
        named = KEY.match(key)
        if named and letters.startswith(named["surname"]) and named["year"] in text:
            return key
    return None


def lead_to_entries(app: Sphinx, doctree: nodes.document, page: str) -> None:
    keys = {entry.citation_id: entry.key for entry in app.env.domaindata["cite"]["citations"]}
    for entry in doctree.findall(nodes.citation):
        entry["ids"].insert(0, keys[entry["ids"][0]])  # its own id is a running number
    for link in doctree.findall(nodes.reference):
        text = link.astext()
        if link.get("refuri", "").startswith(PAGE) and YEAR.search(text):
            if key := cited_key(text, keys.values()):
                link["refuri"] = f"{PAGE}#{key}"
            else:
                logging.getLogger(__name__).warning(f"no entry fits {text!r}", location=page)
