"""Fill the report's box of the class `record`, and give the version at the foot of every page."""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

import qpp

from .facts import facts

REPORT = "book/checks-1-report"


def read_the_report_again(app: Sphinx, *changes: Any) -> list[str]:
    """Sphinx keeps a page whose source is unchanged, and it would then name an earlier build."""
    return [REPORT] if REPORT in app.env.found_docs else []


def fill(app: Sphinx, doctree: nodes.document) -> None:
    # In any other mode, the outputs may come from the notebook or from a cache.
    executed = app.config.nb_execution_mode == "force"
    for box in doctree.findall(nodes.admonition):
        if "record" in box["classes"]:
            title = box[0]
            box[:] = [title, field_list(facts(Path(app.srcdir), executed))]


def field_list(values: dict[str, str]) -> nodes.field_list:
    fields = nodes.field_list()
    for name, value in values.items():
        body = nodes.field_body("", nodes.paragraph(text=value))
        fields += nodes.field("", nodes.field_name(text=name), body)
    return fields


def sign(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    report = context["pathto"](REPORT).removesuffix("#")  # a page's path to itself is "#"
    link = f'<a href="{report}#how-to-cite">How to cite</a>'
    context["theme_extra_footer"] += f" Version {qpp.__version__}. {link}."


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("env-get-outdated", read_the_report_again)
    app.connect("doctree-read", fill)
    app.connect("html-page-context", sign, priority=400)  # before the link to the licences
    return {"parallel_read_safe": True}
