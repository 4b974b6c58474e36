r"""A matrix in brackets, as MATLAB, Python or LaTeX writes it.

    bracketed   = [factor] (brackets | environment) [transpose]
                | "array(" brackets ["," dtype] ")"           or Matrix( or Polynomial(
    brackets    = "[" rows "]"
                | "[" "[" row "]" {mark "[" row "]"} "]"      the same mark between all rows
    environment = \begin sum {("&" | "\\") sum} \end          perhaps inside [ ] or ( )

An inner pair of brackets is a row, as in Python: [[1 2] [3 4]] is 2 x 2, and not MATLAB's one row.
"""

import re
from typing import Any

import numpy as np
import quaternion

from qpp.text import Parts
from qpp.text._pieces import Piece, TextError, split
from qpp.text._spelling import BLANK, TIMES
from qpp.text._sums import Cursor, parse_term, read_sum
from qpp.text.pasted import _lookalikes, _rows

# With two kinds of mark between them, inner brackets could be MATLAB's blocks.
_BRACKETED_ROWS = r"\[\n?row(?:(,|;|\n|)\n?row(?:\1\n?row)*)?[,;]?\]"
_TRANSPOSE = r"\.?'|\^ ?(?:t|\\top|\{ ?(?:t|\\top) ?\})"
# How NumPy prints unless it is told otherwise, as it may have been in this process.
_NUMPY_DEFAULTS: dict[str, Any] = {
    "max_line_width": 75,
    "precision": 8,
    "suppress_small": False,
    "threshold": 1000,
    "sign": "-",
    "floatmode": "maxprec",
    "legacy": False,
}


def read_bracketed(text: Piece) -> Parts:
    start = text.index("[")
    end = text.rfind("]")
    if end < start or text.count("[") > text.count("]") + text.count("[¶"):
        fault = r"a \begin with no \end" if "[¶" in text else "a [ that is never closed"
        raise TextError(f"has {fault}", text.cut(start))
    before = text.cut(0, start)
    after = text.cut(end + 1).trim()
    parts = _read_matrix(text.cut(start, end + 1))
    if call := re.match(r"\s*((?:array|matrix|polynomial)\()(\s*$)?", before):
        if call[2] is None or not re.fullmatch(r"(?:,\s*dtype=\w+\s*)?\)", after):
            raise TextError(f"may have only a list in {call[1]}...)", before)
        return parts
    if after and not re.fullmatch(_TRANSPOSE, after):
        advice = "give one matrix, with no labels such as R's [1,], and any factor before it"
        raise TextError(f"goes on after its closing bracket; {advice}", after)
    if after:
        parts = parts.swapaxes(0, 1) * ([1, -1, -1, -1] if after == "'" else 1)
    return np.asarray(_read_factor(before) * parts + 0.0)  # adding 0 turns -0 into 0


def find_rows(text: Piece) -> list[Piece]:
    """The rows, with nothing checked. The text may break off anywhere."""
    bodies = [text.cut(*body.span(1)) for body in re.finditer(r"\[([^][]*+)(?!\[)", text)]
    if text.count("[") > 1:
        return [body.trim() for body in bodies]
    if "[¶" in text:
        return [row for row in split(bodies[0], "¶") if row.strip()]
    return _rows.split_rows(bodies[0])


def _read_matrix(text: Piece) -> Parts:
    """From the first bracket to the last."""
    outline = re.sub(rf"{BLANK}|\n(?=\s*[],;])", "", re.sub(r"\[[^][;¶]*\]", "row", text))
    if not re.fullmatch(r"\[[^][]*\]", text) and not re.fullmatch(_BRACKETED_ROWS, outline):
        complaint = "must be one matrix, in one pair of brackets or with one pair for each row"
        raise TextError(complaint, text)
    rows = find_rows(text)
    if text.startswith("[¶"):  # in LaTeX, a line end is a blank like any other
        table = [split(row.blanked("\n"), "&") for row in rows]
        return _rows.arrange(_rows.read_entries(table), table)
    _lookalikes.refuse_lone_times(text)
    table = _rows.settle(rows, bracketed=True)
    parts = _rows.read_entries(table)
    _lookalikes.refuse_decimal_commas(rows, bracketed=True)
    if len(table) > 1 and len(table[0]) > 1 and _is_numpy_row(text, parts):
        return parts[None]
    return _rows.arrange(parts, table)


def _read_factor(text: Piece) -> float:
    """The real number before a matrix: nothing, a sign, or one term, perhaps with a * after it."""
    factor = text.blanked(rf"&|{TIMES}(?=[&\s]*$)")
    if factor.strip() in ("", "+", "-"):
        return -1.0 if "-" in factor else 1.0
    value = read_sum(factor, "'s factor")
    cursor = Cursor(factor)
    if parse_term(cursor).has_units or cursor.peek("."):
        raise TextError("may have only one real factor before its bracket", text)
    return float(value[0, 0])


def _is_numpy_row(text: str, parts: Parts) -> bool:
    """Whether this is, to the letter, how NumPy prints one long row over several lines."""
    if "quaternion" in text:
        values = quaternion.as_quat_array(parts)
    else:
        values = parts[:, 0] if "." in text else np.array([int(part) for part in parts[:, 0]])
    return text == np.array2string(values, **_NUMPY_DEFAULTS)
