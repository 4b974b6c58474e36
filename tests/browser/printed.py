"""Reading the text of a PDF."""

import unicodedata

TO_PRESS = ["Click to show", "Click to hide", "Show the code", "Hide the code", "Edit any cell"]


def squeezed(text):
    """A PDF keeps no reliable blanks, and joins letters such as "fi" into one."""
    return "".join(unicodedata.normalize("NFKC", text).split())


def texts_of(pdf):
    return [squeezed(page.extract_text()) for page in pdf.pages]


def text_of(pdf):
    return "".join(texts_of(pdf))
