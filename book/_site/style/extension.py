"""Link the book's style sheets, and its hints that a wide display scrolls, from every page."""

from sphinx.application import Sphinx

AFTER_THE_THEME = 800  # a later style sheet wins


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_css_file("style/book.css", priority=AFTER_THE_THEME)
    app.add_css_file("style/print.css", priority=AFTER_THE_THEME, media="print")
    app.add_js_file("style/scroll-hints.js", priority=AFTER_THE_THEME, loading_method="defer")
    return {"parallel_read_safe": True}
