"""Text that fits the grammar, but may mean something else to whoever wrote it.

Each function looks for such a likeness, and refuses. None changes how a text is read, so a new
one can turn a value into an error, but never into another value.
"""

import re
from itertools import chain, pairwise

from qpp.text._pieces import Piece, TextError, excerpt, outside_groups, refuse, split
from qpp.text._spelling import BLANK, NUMBER, POWER, SYMBOL, TIMES, UNIT, VARIABLE, WIDE
from qpp.text.pasted._rows import Table, split_row, split_rows
from qpp.text.pasted._seams import find_seams

_NUMBER_WITH_COMMAS = (
    r"[0-9]+,[0-9]+(?:e[-+]?[0-9]+)?"  # 1,5
    r"|[1-9][0-9]{0,2}(?:\.[0-9]{3})+,[0-9]+"  # 1.250,5
    r"|[0-9]{1,3}(?:,[0-9]{3})+(?:\.[0-9]*)?"  # 1,250.5
)
# Three digits that start with 0, or that follow a typographer's blank.
_THOUSANDS = r"(?:\s(?=0)|(?![ \t\n\v])\s)[0-9]{3}(?![0-9ed])"
# No display has an entry that starts with a unit or a parenthesis.
_NO_FACTOR = rf"(?!\s*(?:{UNIT}|[({{“]))"


def refuse_lone_dashes(text: Piece) -> None:
    """A fraction's bar, or a dash for zero, would be read as the next line's minus sign."""
    complaint = "has a dash that is no minus sign; write a fraction as 1/2, and a zero as 0"
    refuse(rf"(?m)(?:^{BLANK}*+|, ?)-{BLANK}*\n|(?:--|[-+] [-+](?!\S)).*\n", text, complaint)


def refuse_raised_powers(text: Piece) -> None:
    """A polynomial's powers, printed on a line above it, would be read as its first terms."""
    found = re.match(rf"\n?([0-9 ]*[0-9]) *\n(?!\s*\+)(.*?){VARIABLE}", text)
    if found and not re.search(POWER, text):
        stands_after_variable = len(found[1]) > len(found[2]) + 1
        if stands_after_variable or re.search(rf"{VARIABLE}\s*[-+]", text):  # or more terms follow
            raise TextError("has its powers on a line of their own; write them as in s^2", text)


def refuse_lone_times(text: Piece) -> None:
    """Julia prints ⋅ for a zero, and MATLAB's format rat * for a fraction that is too long."""
    advice = "write the entry that it stands for, such as 0, or a factor as 2*[1, 2]"
    is_at_edge = rf"^{BLANK}*+{TIMES}|(?<!\*){TIMES}{BLANK}*+$"
    is_zero = rf"{WIDE}·{WIDE}"
    is_fraction = r" {4}\* {4}" if "/" in text else r" {8}\* {8}"  # wider than people type
    for pattern in (is_at_edge, is_zero, is_fraction):
        refuse(f"(?m)(?:{pattern}){_NO_FACTOR}", text, "has a {} that stands alone; " + advice)


def refuse_row_as_one_quaternion(text: Piece) -> None:
    """Where one quaternion is wanted, the row -1 -2 -3 would be added up."""
    for term, kind, repeats in find_seams(text):
        blanks = re.match(r"(\s+)[-+](\s*)", term)
        if blanks and len(blanks[1]) > len(blanks[2]) and repeats and kind in ("gap", "doubt"):
            advice = "write a sum as 1 - 2, and a row as [1, -2] or as a list"
            raise TextError(f"= {excerpt(text)} could be a row or one sum; {advice}", term)


def refuse_decimal_commas(rows: list[Piece], bracketed: bool = False) -> None:
    """1,5 is two entries only in brackets, and only if nothing in its row suggests one number."""
    advice = "write a decimal comma as a point, or put a space after every comma"
    for row in rows:
        runs = list(outside_groups(rf"{POWER}|{NUMBER}(?:,{NUMBER})*", row))
        suspects = [run for run in runs if re.fullmatch(_NUMBER_WITH_COMMAS, run[0])]
        between = {row[one.end() : other.start()].strip() for one, other in pairwise(suspects)}
        if suspects and bracketed and not between & {"+", "-"}:  # unlike 1,5+2,5i
            has_wider_marks = any(re.match(BLANK, entry) for entry in split_row(row, bracketed))
            suspects = suspects if has_wider_marks else []
        for run in suspects + [run for run in runs if re.search(",0[0-9]", run[0])]:  # 1,05
            complaint = f"may have decimal commas or thousands, as in {excerpt(run[0])}; {advice}"
            raise TextError(complaint, row.cut(run.start()))


def refuse_spreadsheet_lookalikes(text: Piece, table: Table) -> None:
    """Without brackets, commas, semicolons, parentheses and blanks have other uses."""
    text = text.trim()
    if "\n" in text:
        advice = "write a zero as 0, or put a row that goes on in [ ]"
        refuse(r",\s*\n|\n\s*,", text, f"may have an empty cell at the edge of a line; {advice}")
        advice = "put the matrix in [ ], with commas between its entries"
        refuse(rf";{BLANK}*\S", text, f"has a semicolon, which ends a row, inside a line; {advice}")
    elif len(split(text, ",;\t")) == 1:  # i j, (1 + i) (1 + j) and 2 10^3
        complaint = "could be a row or a product; write a row in [ ], and work a product out"
        for entry in table[0][1:]:
            refuse(rf"^\s*(?:{UNIT}|[(“]|quaternion|10\s*{POWER})", entry, complaint)
    refuse_decimal_commas(split_rows(text))
    for entry in chain(*table):  # (5) may be minus five
        complaint = "has a number in parentheses; write its sign instead; a list goes in [ ]"
        refuse(rf"^\s*\(\s*{NUMBER}\s*\)\s*$", entry, complaint)
    for left, right in chain(*map(pairwise, table)):  # 1 000 may be a thousand
        if re.match(_THOUSANDS, right) and re.findall(SYMBOL, left)[-1].isdecimal():
            advice = "write a number with no blank in it, and a list in [ ]"
            raise TextError(f"may have a blank between thousands; {advice}", right)


def refuse_entries_scaled_to_zero(table: Table) -> None:
    """Under 1.0e+06 *, MATLAB shows an entry of 20 as 0.0000. A true real zero shows as 0."""
    advice = "paste what mat2str(A, 17) prints, or write a true zero as 0"
    complaint = f"has an entry that its scale factor leaves no digit of; {advice}"
    for entry in chain(*table):
        refuse(r"^[^1-9.]*\.[^1-9]*$", entry, complaint)
