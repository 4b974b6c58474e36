"""From lines to rows, from rows to entries, and from entries to numbers.

    rows = row {(";" | line end) row}
    row  = sum {("," | gap) sum}

In a row with commas a doubt joins, though a gap stays a gap: [1 -2i, 3] has three entries.
Otherwise the doubts are all gaps or all joins, and only one way may give rows of equal length.
"""

import re
from itertools import chain, pairwise

import numpy as np

from qpp.text import Parts
from qpp.text._pieces import Piece, TextError, excerpt, split
from qpp.text._spelling import BLANK, TIMES
from qpp.text._sums import read_sum
from qpp.text.pasted._seams import find_seams

Table = list[list[Piece]]  # the entries, each with the blank before it, row by row


def split_rows(text: Piece) -> list[Piece]:
    """Rows end at semicolons and line ends, but a line goes on at a comma or an operator."""
    joined = text.blanked(rf"(?<=[-+*×·/,]){BLANK}*+\n")  # at the end of a line
    joined = joined.blanked(rf"\n(?={BLANK}*(?:{TIMES}|[/,]))")  # at the start of the next
    return [row.trim() for row in split(joined, ";\n") if row.strip()]


def split_row(row: Piece, bracketed: bool = False, *doubts: str) -> list[Piece]:
    """A row's entries, if these kinds of doubt are gaps too. It may end in a comma."""
    cells = split(row, ",")
    gaps = ["gap", *doubts] if len(cells) == 1 else ["gap"]
    entries = []
    for cell in cells if cells[-1] else cells[:-1]:
        seams = find_seams(cell, bracketed)
        starts = [term.start - cell.start for term, kind, _ in seams if kind in gaps]
        entries += [cell.cut(*span) for span in pairwise([0, *starts, len(cell)])]
    return entries


def settle(rows: list[Piece], bracketed: bool = False) -> Table:
    """The one way to split these rows into entries."""
    together = [split_row(row, bracketed) for row in rows]
    apart = [split_row(row, bracketed, "doubt", "difference") for row in rows]
    if apart == together or len(set(map(len, together))) > 1:
        return apart
    sure = {entry.start for entry in chain(*together)}
    doubts = [entry for entry in chain(*apart) if entry.start not in sure]
    if len(set(map(len, apart))) > 1:
        # Where other blanks are gaps, as in [0 1 i; 1 0], a short row is as likely as a spaced 1 i.
        has_gaps = any(entry[:1].isspace() for entry in chain(*together))
        has_spaced_unit = any(entry.lstrip()[0] not in "+-" for entry in doubts)
        return apart if has_gaps and has_spaced_unit else together
    if together == [split_row(row, bracketed, "doubt") for row in rows]:
        return together  # its only doubts are differences
    read_entries(apart)  # an entry that cannot be read at all is the truer cause
    choice = f"{_with_commas(apart)} or {_with_commas(together)}"
    raise TextError(f"can be read in two ways; write {choice}", doubts[0])


def read_entries(table: Table) -> Parts:
    """The parts of every entry. They are read first, since a stray word upsets all other checks."""
    parts = []
    for r, row in enumerate(table):
        parts += [read_sum(entry, f"[{r}][{c}]")[0] for c, entry in enumerate(row)]
    return np.array(parts)


def arrange(parts: Parts, table: Table) -> Parts:
    for r, row in enumerate(table):
        if len(row) != len(table[0]):
            counts = f"row 0 has length {len(table[0])}, but row {r} has {len(row)}"
            advice = "give each row as many entries, with no blank or decimal comma inside one"
            raise TextError(f"is ragged: {counts}; {advice}", (row or table[0])[0])
    return parts.reshape(len(table) or 1, -1, 4)


def _with_commas(table: Table) -> str:
    """Spell a table with no blank inside an entry, which leaves no doubt."""
    rows = [re.sub(r"\s|\\(?=[ijk])", "", ",".join(row)).replace(",", ", ") for row in table]
    return excerpt(f"[{'; '.join(rows)}]", 100)
