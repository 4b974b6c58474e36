r"""Many spellings to one. After this, − is -, \mathbf{i} is \i, and comments are gone.

Nothing is refused here. A symbol that is not known stays, and no rule of the grammar accepts it.
"""

import re
from unicodedata import category, normalize

from qpp.text._pieces import Piece

_VARIABLES = "λsxzqt"
# A space of no width. It fills up a spelling that got shorter, so that no other symbol moves.
_FILLER = "\u200b"
_THIN_SPACE = "\u2009"

# Patterns for the symbols of plain text.
BLANK = r"[^\S\n]"
WIDE = r"(?:\s\s|\t)"
NUMBER = r"(?>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[ed][-+]?[0-9]+)?)"
_ENDS_WORD = rf"(?=[ijk{_VARIABLES}]*+(?![a-z]))"  # as in 2is + 1, but not in sin or inf
UNIT = rf"\\?[ijk]{_ENDS_WORD}"
VARIABLE = f"[{_VARIABLES}]{_ENDS_WORD}"
TIMES = r"(?:\.?\*(?!\*)|[×·]|\\times|\\cdot)"
_INTEGER = rf"{BLANK}*[-+]?[0-9]+"
POWER = rf"(?:(?:\^|\*\*)(?:{_INTEGER}| ?\{{{_INTEGER} ?\}}| ?\({_INTEGER} ?\))|⁻?[⁰¹²³⁴-⁹]+)"
SYMBOL = rf"{NUMBER}|{POWER}|{TIMES}|\\?[a-z]+|\S"

# What a PDF or a word processor puts for the plain characters.
_PLAIN = str.maketrans("−–‐‑﹣－⋅∗\u2062＋⁄∕ıȷ’\ufeff", f"------·**+//ij'{_FILLER}")
_FONT = r"\\(?:mathbf|mathrm|mathit|boldsymbol|bm|textbf) ?"
_BEGIN = r"\\begin\{(?:[bp]?matrix|array\}\{[lcr]*)\}"
_SPACE = rf"[\s{_FILLER}]*+"
# Applied in order. Each {} stands for a group of the pattern. A pattern that always starts with the
# same character is searched ten times as fast, so some spellings have several.
_SPELLINGS = {
    r"\\\\(?:\[[0-9.]+[a-z]{2}\])?": "¶",  # in LaTeX, the mark before each row
    _FONT + r"(?:\{ ?([ijk]) ?\}|([ijk]))": r"\{}{}",
    r"\\([ijk])math": r"\{}",
    r"im(?<![a-z]im)(?![a-z])": "i",  # Julia's word
    r"\\lambda": "λ",
    "lambda": "λ",
    r"\\[td]frac": r"\frac",
    r"\\[,;: ]|\\displaystyle": _THIN_SPACE,
    r"\$": _THIN_SPACE,
    "~": _THIN_SPACE,
    r"\\left|\\right|\\[!\[\]]": "",
    rf"\[{_SPACE}{_BEGIN}": "[¶",  # a bracket around it goes with it
    rf"\({_SPACE}{_BEGIN}": "[¶",
    _BEGIN: "[¶",
    rf"\\end\{{(?:[bp]?matrix|array)\}}(?:{_SPACE}[])])?": "]",
    r"np\.(?:float[0-9]+|int[0-9]+|(?=array|matrix|polynomial|quaternion))": "",
    r"'([^'\"\[\]]*)'|\"([^'\"\[\]]*)\"": "“{}{}”",  # quotes group, like parentheses
    rf" (?<!  ) *+(?={_FILLER}*\n)": "",  # blanks at the end of a line
    rf"\n(?:(?:{BLANK}|{_FILLER})*+\n)+": "\n",  # empty lines
}

# These only look like comments: 5%, the %{ that hides whole lines, and Scilab's %i and %pi in a
# matrix, with no words after them.
_PERCENT = rf"(?<=[0-9.]%){BLANK}*(?:$|[-+0-9.,;\]\n])"
_WORDS = r"[^%*\n]*(?:[a-z]{2}|=)"
_SCILAB = rf"(?<=%)(?:i|pi|e|s|z|eps|inf|nan)\b(?!{_WORDS})[^[]*\]"
_COMMENT = rf"[%#](?!\{{|{_PERCENT}|{_SCILAB}).*"
# A ... that is alone on its line stands for rows that were left out.
_CONTINUATION = rf"(?<=\S){BLANK}*+\.\.\.{BLANK}*{_FILLER}*(?:\n{BLANK}*|$)"


def plain(source: str) -> Piece:
    """The text in lower case and plain symbols."""
    return Piece(_respell(source).replace(_FILLER, ""))


def locate(position: int, source: str) -> str:
    """Where in the source a position in its plain text came from."""
    origins = [at for at, character in enumerate(_respell(source) + " ") if character != _FILLER]
    lines = "\n".join(source.splitlines())[: origins[position]].split("\n")
    return f"line {len(lines)}, column {len(lines[-1]) + 1}"


def units(text: str) -> set[str]:
    """The units in a text. The word quaternion counts as one."""
    return set(text.replace(r"\times", "")) & set("ijk")


def variables(text: str) -> set[str]:
    return set(re.sub(r"\\times|\\cdot|quaternion", "", text)) & set(_VARIABLES)


def _respell(source: str) -> str:
    text = "\n".join(source.splitlines())
    for character in set(re.findall(r"[^\x00-\x7f]", text)):
        text = text.replace(character, _plain_character(character))
    text = text.lower()
    # In NumPy's print of quaternions, a ... at the end of a line stands for left-out entries.
    is_elided = "quaternion(" in text and "..." in text
    if ("[" in text or r"\begin" in text) and not is_elided:
        text = _replace(_COMMENT, "", text)
        if "..." in text:
            text = _replace(_CONTINUATION, "\v", text)  # a blank, but not a typed one
    for pattern, spelling in _SPELLINGS.items():
        text = _replace(pattern, spelling, text)
    return text


def _plain_character(character: str) -> str:
    """Only letters and digits lose their boldness or width, since 2² must not become 22."""
    is_letter_or_digit = category(character) in ("Ll", "Lu", "Nd")
    return (normalize("NFKC", character) if is_letter_or_digit else character).translate(_PLAIN)


def _replace(pattern: str, spelling: str, text: str) -> str:
    def filled(match: re.Match[str]) -> str:
        return spelling.format(*match.groups("")).ljust(len(match[0]), _FILLER)

    return re.sub(pattern, filled, text)
