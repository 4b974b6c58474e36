"""What the kernel of a live page runs before its first cell."""

import re
from html import escape
from importlib import import_module
from typing import Any

from docutils.nodes import make_id
from IPython.core.formatters import BaseFormatter
from IPython.core.interactiveshell import InteractiveShell
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer, TextLexer

RENDERED = "text/x-rendered-markdown"  # static/outputs.js shows this
LINK_TO_SOURCE = re.compile(r'href="([\w-]+)\.(?:ipynb|md)(?:#([^"]*))?"')
TABLE = '<div class="pst-scrollable-table-container"><table class="table">'


def to_html(markdown: str) -> str:
    """Markdown as the built page has it, with mathematics, code, tables and links to chapters."""
    parser = MarkdownIt(options_update={"typographer": True}).enable(["table", "smartquotes"])
    parser.use(dollarmath_plugin, renderer=_mathematics)
    parser.add_render_rule("fence", _code)
    parser.add_render_rule("table_open", lambda *_: TABLE)
    parser.add_render_rule("table_close", lambda *_: "</table></div>")
    return LINK_TO_SOURCE.sub(_link, parser.render(markdown))


def _link(link: re.Match[str]) -> str:
    page, anchor = link.groups()
    if not anchor:
        return f'href="{page}.html"'
    # Sphinx respells a heading's address. A result's stays, since there T and t are two results.
    fragment = anchor if anchor.startswith("result-") else make_id(anchor)
    return f'href="{page}.html#{fragment}"'


def _mathematics(tex: str, options: dict[str, Any]) -> str:
    return rf"\[{escape(tex)}\]" if options["display_mode"] else rf"\({escape(tex)}\)"


def _code(renderer: Any, tokens: Any, index: int, *_: Any) -> str:
    lexer = PythonLexer() if "python" in tokens[index].info else TextLexer()
    return str(highlight(tokens[index].content, lexer, HtmlFormatter()))


class RenderedMarkdown(BaseFormatter):
    def __call__(self, value: Any) -> str | None:
        markdown = super().__call__(value)
        if isinstance(markdown, tuple):
            markdown, _metadata = markdown
        return None if markdown is None else to_html(markdown)


def follow_the_page(shell: InteractiveShell) -> None:
    """Give each cell the names as the cell above left them, since chapters reuse names.

    Otherwise a reader who goes back to Example 2(a) would find the target of 2(c) in it.
    The page sends each cell's position as its id.
    """
    left_by: dict[int, dict[str, Any]] = {}

    def restore(info: Any) -> None:
        if info.cell_id:
            shell.user_ns.update(left_by.get(int(info.cell_id) - 1, {}))

    def remember(result: Any) -> None:
        if result and result.info.cell_id:
            left_by[int(result.info.cell_id)] = {
                name: value for name, value in shell.user_ns.items() if not name.startswith("_")
            }

    shell.events.register("pre_run_cell", restore)
    shell.events.register("post_run_cell", remember)


def prepare(shell: Any) -> None:
    # A first scan for fonts would print its notice under the reader's first cell.
    import_module("matplotlib.font_manager")
    shell.display_formatter.formatters[RENDERED] = RenderedMarkdown(print_method="_repr_markdown_")
    follow_the_page(shell)
