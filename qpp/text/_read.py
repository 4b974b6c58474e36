r"""A matrix, a quaternion or a polynomial from text. The reader keeps to six principles.

1. Every symbol is used by a rule of the grammar, or the text is refused. Nothing is run as code.
2. Marks decide before blanks. Commas, semicolons, line ends, LaTeX's & and \\, and a
   spreadsheet's tabs say where entries and rows end.
3. A blank parts two entries only where it cannot be inside one. `pasted._seams` has the table.
4. A doubt that neither commas nor a plain typed sum settles is read both ways. If both give a
   matrix, the text is refused, with a spelling for each.
5. What a display says of itself (its size, its columns' numbers) must agree with what is read.
6. Text that means something else in another notation is refused: see `pasted._lookalikes`.

In the rules of the grammar, [ ] marks what is optional, and { } what repeats.

    text = [name "="] (bracketed | polynomial | sum | display)
"""

import re
from typing import Literal

from qpp.text import Parts
from qpp.text._pieces import Piece, TextError, refuse
from qpp.text._python import refuse_numpy_complex
from qpp.text._spelling import BLANK, NUMBER, SYMBOL, locate, plain, variables
from qpp.text._sums import read_sum
from qpp.text.pasted import _brackets, _display, _lookalikes, _rows, _seams

TextKind = Literal["quaternion", "matrix", "polynomial"]

# So many characters are read in a moment. More are measured first, if there is a limit.
_QUICKLY_READ = 10_000
# Such as A, >> sys.A, a_d(s) or \mathcal{C}^{-1}, with the & that aligns a LaTeX equation. The left
# side of an equation, such as s² or 2A, is no name.
_INVERSE = r"\s*+(?:(?:\^|\*\*) ?(?:-1|[{(] ?-1 ?[)}])|⁻¹)"
_IN_NAME = r"\\[a-z]+ ?|λ |[^\W⁰¹²³⁴-⁹]|\.|\{[^{}]*\}|\(\\?\w+\)"
_NAME = rf"\s*+(?:>> ?)?(?!\.?[0-9])(?:{_INVERSE}|{_IN_NAME})++\s*+&?\s*=(?:\s*&)?"
_RUN_OF_NUMBERS = r"[0-9][-+0-9.eijk,&' \t]*[0-9]"
_ELLIPSIS = r"\.\.\.|[…⋮⋯⋱]|\\[cdlv]?dots"


def read_text(source: str, name: str, kind: TextKind) -> Parts:
    """The parts of the text. A matrix may be one quaternion, and a polynomial may be a list."""
    text = plain(source)
    try:
        if kind != "quaternion":
            return _read_any(_without_name(text), may_be_polynomial=kind == "polynomial")
        parts: Parts = read_sum(text)[0]
        _lookalikes.refuse_row_as_one_quaternion(text)
    except TextError as error:
        place = locate(error.place.trim().start, source)
        raise ValueError(f"{name}{error.entry} {error.complaint} (at {place})") from None
    return parts


def has_longer_side(source: str, limit: int) -> bool:
    """Whether a long text is plainly past a limit."""
    if len(source) < _QUICKLY_READ:
        return False
    if has_longer_side(source[: len(source) // 8], limit):  # often the first eighth shows it
        return True
    # Rows can be counted without their numbers, and many times faster.
    height, _ = _measure(re.sub(_RUN_OF_NUMBERS, "0", source))
    return height > limit or max(_measure(source)) > limit


def _measure(source: str) -> tuple[int, int]:
    """The numbers of rows and columns, with nothing checked. The text may break off anywhere."""
    text = _without_name(plain(source))
    blocks = [_brackets.find_rows(text)] if "[" in text else _display.find_blocks(text)
    longest_rows = [max(rows, key=len) for rows in blocks if rows]
    width = sum(len(_rows.split_row(Piece(row.replace("&", ",")))) for row in longest_rows)
    return max(map(len, blocks)), width


def _read_any(text: Piece, may_be_polynomial: bool) -> Parts:
    complaint = "has entries left out; write them all, or pass the array itself"
    refuse(_ELLIPSIS, text.blanked(NUMBER), complaint)
    text = _without_final_punctuation(text)
    refuse_numpy_complex(text)
    if "[" in text:
        return _brackets.read_bracketed(text)
    _lookalikes.refuse_lone_dashes(text)
    if re.match(_display.TITLE, text):
        return _display.read_display(text)
    if may_be_polynomial and variables(text):
        _lookalikes.refuse_raised_powers(text)
        return read_sum(text, kind="polynomial")
    _lookalikes.refuse_lone_times(text)
    return read_sum(text)[0] if _seams.is_one_sum(text.trim()) else _display.read_display(text)


def _without_name(text: Piece) -> Piece:
    name = re.match(_NAME, text)
    return text.cut(name.end()) if name else text


def _without_final_punctuation(text: Piece) -> Piece:
    """The point of a last number stays, and so does a tab, which may mark an empty cell."""
    symbols = re.finditer(rf"({SYMBOL}){BLANK}*", text)
    return text.cut(0, max((found.end() for found in symbols if found[1] not in ";,."), default=0))
