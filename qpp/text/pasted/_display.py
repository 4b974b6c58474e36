"""A matrix without brackets, as a program displays it or a spreadsheet copies it.

    display = ["Diagonal Matrix"] [size] [scale] (block | heading block {heading block})
    block   = cells | rows

All but the blocks are titles, each on a line of its own.
"""

import re
from itertools import chain, zip_longest

from qpp.text import Parts
from qpp.text._pieces import Piece, TextError, split
from qpp.text._spelling import BLANK
from qpp.text._sums import Cursor, read_sum
from qpp.text.pasted import _lookalikes, _rows

_END = rf"{BLANK}*\n"
_DIAGONAL = f"diagonal matrix{_END}"  # Octave's
_SIZE = rf"[0-9]+(?:[×x][0-9]+|-element)(?:{BLANK}+[a-z]{{3}}.*)?{_END}"  # 2×2 complex
_SCALE = rf"(?:1(?:\.0*)?[ed][-+]?[0-9]+|10\^[-+]?[0-9]+|10⁻?[⁰¹²³⁴-⁹]+)\s*[*×]{_END}"  # 1.0e+03 *
_HEADING = rf"columns?\s+[0-9]{{1,9}}(?:\s+(?:through|to|and)\s+[0-9]{{1,9}})?:?{_END}"
TITLE = rf"\s*+(?:{_DIAGONAL}|{_SIZE}|{_SCALE}|{_HEADING})"


def read_display(text: Piece) -> Parts:
    cursor = Cursor(text)
    _, size, scale = map(cursor.take, (_DIAGONAL, _SIZE, _SCALE))
    body = text.cut(cursor.position)
    table = _join_blocks(body) if cursor.peek(_HEADING) else _split_block(body)
    parts = _rows.read_entries(table)
    _lookalikes.refuse_spreadsheet_lookalikes(body, table)
    factor = read_sum(Piece(scale[:-1] or "1"))[0, 0]
    if factor > 1:
        _lookalikes.refuse_entries_scaled_to_zero(table)
    parts = _rows.arrange(factor * parts, table)
    said = " x ".join(re.findall("0*([0-9]+)", size.replace("-element", "x1"))[:2])
    found = f"{parts.shape[0]} x {parts.shape[1]}"
    if size and said != found:
        raise TextError(f"says that it is {said}, but is {found}", text)
    return parts.reshape(4) if parts.size == 4 else parts


def find_blocks(text: Piece) -> list[list[Piece] | list[str]]:
    """The rows under each heading, with nothing checked. The text may break off anywhere."""
    first, *others = re.split(_HEADING, re.sub(f"^(?:{TITLE})+", "", text))
    return [_rows.split_rows(Piece(first)), *(block.strip().splitlines() for block in others)]


def _join_blocks(text: Piece) -> _rows.Table:
    """Blocks that belong side by side, each under a line such as Columns 1 through 8."""
    advice = "paste the whole display, or what mat2str(A, 17) prints"
    headings = list(re.finditer(_HEADING, text))
    # A display has headings only if it did not fit in one block.
    if len(headings) == 1:
        raise TextError(f"has only the first block of its columns; {advice}", text)
    ends = [heading.start() for heading in headings[1:]]
    tables: list[_rows.Table] = []
    width = 0
    for heading, end in zip_longest(headings, ends):
        block = text.cut(heading.end(), end)
        table = _split_block(block)
        columns = [int(number) for number in re.findall("[0-9]+", heading[0])]
        if columns[0] != width + 1 or set(map(len, table)) != {columns[-1] - width}:
            raise TextError(f"has other columns than its heading says; {advice}", block)
        if tables and len(table) != len(tables[0]):
            raise TextError(f"has blocks of columns that differ in height; {advice}", block)
        tables.append(table)
        width = columns[-1]
    return [list(chain(*rows)) for rows in zip(*tables, strict=True)]


def _split_block(text: Piece) -> _rows.Table:
    """A spreadsheet's cells, if tabs are the only marks and they make columns. Or else rows."""
    _lookalikes.refuse_lone_times(text)
    lines = [line for line in split(text, "\n") if line.strip()]
    # A spreadsheet gives every row as many tabs. So if no line ends in one, those in front indent.
    if not re.search("\t(?:\n|$)", text):
        lines = [line.trim() for line in lines]
    cells = [split(line, "\t") for line in lines]
    columns = {at for row in cells for at, cell in enumerate(row) if cell.strip()}
    if len(columns) < 2 or len(split(text, ",;")) > 1:
        return _rows.settle(_rows.split_rows(text))
    table = [[cell for cell in row if cell.strip()] for row in cells]
    shortest = min(table, key=len)
    if len(shortest) < len(columns):
        _rows.read_entries(table)  # a title or a label is the truer cause
        advice = "write a zero as 0, and put one tab between entries"
        raise TextError(f"has a row with an empty cell; {advice}", shortest[0])
    for cell in chain(*table):
        _lookalikes.refuse_row_as_one_quaternion(cell)
    return table
