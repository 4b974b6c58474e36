r"""Where one entry of a row ends and the next begins.

A comma always ends an entry. The hard case is white space, so a row is first cut into terms, and
the seam before each term gets a kind: it JOINS two terms of one entry, it is a GAP between two
entries, or it is in DOUBT. A DIFFERENCE is a doubt that joins wherever it can.

    seam                                          in brackets   without brackets
    1-2        no blank before the sign           joins         joins
    1 + 2      a plus with blanks around it       joins         joins
    1 - 2i     such a minus, before a new part    joins         joins
    1 - 2      ... before a part that repeats     joins         difference
    1.  - 2.i  ... spaced as by Scilab            joins         doubt
    1.  - 2.   ... both of these                  doubt         doubt
    1 -2       no blank after the sign            gap           gap
    1 +2i      ... a plus before a new part       gap           joins
    1 -2i      ... a minus before a new part      gap           doubt
    1 -\i      ... beside LaTeX, or as in 1 +-2i  doubt         as above
    1.0000 -20.0000i    as MATLAB displays it     doubt         joins
    2 k        no sign, and it could multiply     doubt         doubt
    1 2        no sign, and it could not          gap           gap

In brackets these are MATLAB's rules for code, with a doubt wherever other writers differ. Without
brackets the text is a display, and no display prints a part (1, i, j or k) twice in one entry.
"""

import re
from itertools import pairwise
from typing import Literal

from qpp.text._pieces import Piece, TextError, outside_groups, split
from qpp.text._spelling import NUMBER, POWER, SYMBOL, TIMES, UNIT, WIDE, units

Kind = Literal["joins", "gap", "doubt", "difference"]

_WANTS_MORE = rf"{TIMES}|[-+/({{“]|\\frac|quaternion"
_GOES_ON = rf"{TIMES}|{POWER}|[/{{)}}”]"  # the opening brace is that of \frac{1} {2}
_LATEX = r"[\\{]"
# MATLAB's imaginary part takes up the blank after its sign if it is long: from 10 on, as in
# 35.0000 +26.0000i, or with an exponent.
_DISPLAYED_IMAGINARY = r"[^\S\t][-+](?:[0-9]{2,}\.[0-9]{4,}|[0-9]\.[0-9]{4,}e[-+][0-9]{2,3})i\s*"


def find_seams(text: Piece, bracketed: bool = False) -> list[tuple[Piece, Kind, bool]]:
    """Each term but the first, from its blank on; its seam; and whether its part repeats."""
    terms = _cut_into_terms(text)
    seams = []
    parts_so_far: set[str] = set()
    for left, term, following in zip(["", *terms], terms, [*terms[1:], ""], strict=False):
        # The 2 of 2 k belongs to the part k.
        part = _part(following if _could_multiply(term, following, bracketed) else term)
        repeats = bool(part) and part in parts_so_far
        kind = _judge(left, term, repeats, bracketed)
        # After a wide blank that may be a gap, the next terms are judged as a new entry's.
        if kind == "gap" or (kind != "joins" and re.match(WIDE, term)):
            parts_so_far.clear()
        parts_so_far.add(part)
        seams.append((term, kind, repeats))
    return seams[1:]


def is_one_sum(text: Piece) -> bool:
    """Whether text without brackets is one sum as people type it, such as 1 -2 i + 3 j."""
    if len(split(text, ",;")) > 1:
        return False
    if re.search(_LATEX, text) and not re.search("[\t\n]", text):
        return True  # in LaTeX, blanks mean nothing
    is_one_cell = not re.search("\t|(?<!-)\n", text)
    line_starts = []
    for term, kind, repeats in find_seams(text):
        if re.match(r"\s*\n", term):
            line_starts.append(term)
            goes_on = _sign(term) and not repeats
        elif kind == "joins" or (kind == "difference" and is_one_cell):
            goes_on = True
        else:
            goes_on = kind != "gap" and not re.match(WIDE, term) and not (_sign(term) and repeats)
        if not goes_on:
            return False
    # A column's entries start with a minus at most, so a plus shows that the sum goes on.
    if line_starts and "+" not in map(_sign, line_starts):
        advice = "write a column as [1; -2i], and a sum on one line"
        raise TextError(f"could be a column or one sum; {advice}", line_starts[0])
    return True


def _cut_into_terms(text: Piece) -> list[Piece]:
    """After a value, a term starts with a sign, or with a blank before another value."""
    starts = [0]
    for before, symbol in pairwise(outside_groups(SYMBOL, text)):
        is_spaced_value = before.end() < symbol.start() and not re.match(_GOES_ON, symbol[0])
        if (is_spaced_value or symbol[0] in "+-") and not re.fullmatch(_WANTS_MORE, before[0]):
            starts.append(before.end())
    return [text.cut(*span) for span in pairwise([*starts, len(text)])]


def _sign(term: str) -> str:
    return term.lstrip()[0] if re.match(r"\s*[-+]", term) else ""


def _part(term: str) -> str:
    """Which of 1, i, j and k a term is a multiple of. A term with a group has no one part."""
    return "" if re.search("[({“]", re.sub(POWER, "", term)) else min(units(term), default="1")


def _could_multiply(left: str, right: str, bracketed: bool) -> bool:
    """Whether two terms may be one, as 2 k is. So may 2 (1 + i), but not in MATLAB's brackets."""
    starts_factor = re.match(rf"\s*{UNIT}" if bracketed else rf"\s*(?:{UNIT}|[(“])", right)
    return bool(starts_factor and units(right) and not units(left))


def _judge(left: str, term: str, repeats: bool, bracketed: bool) -> Kind:
    """The table at the top of this file."""
    if not _sign(term):
        return "doubt" if _could_multiply(left, term, bracketed) else "gap"
    if re.match(r"[-+]|\s+\+\s|\s+[-+]\s*$", term):
        return "joins"
    if re.match(r"\s+-\s", term):
        return _judge_spaced_minus(left, term, repeats, bracketed)
    if bracketed:
        is_not_matlab = re.match(r"\s+[-+]{2}", term) or re.search(_LATEX, left + term)
        return "doubt" if is_not_matlab or _is_displayed_complex(left, term) else "gap"
    if repeats:
        return "gap"
    return "joins" if _sign(term) == "+" or _is_displayed_complex(left, term) else "doubt"


def _judge_spaced_minus(left: str, term: str, repeats: bool, bracketed: bool) -> Kind:
    """Scilab prints a negative entry so, with a point in every number: 1.  - 2."""
    is_like_scilab = re.match(rf"{WIDE}\s*-(?!{WIDE})", term) and _has_points(term)
    is_suspect = (is_like_scilab and repeats) if bracketed else (is_like_scilab or repeats)
    if not is_suspect:
        return "joins"
    may_be_dash = "\v" in term  # a minus at the end of a line may be a dash for zero
    return "doubt" if may_be_dash or (is_like_scilab and _has_points(left)) else "difference"


def _has_points(term: str) -> bool:
    return all("." in number for number in re.findall(NUMBER, re.sub(POWER, "", term)))


def _is_displayed_complex(left: str, right: str) -> bool:
    """Whether this is a real and an imaginary part, to as many decimals, one blank apart."""
    if _part(left) != "1" or not re.fullmatch(_DISPLAYED_IMAGINARY, right):
        return False
    return len(left.partition(".")[2]) == right.partition(".")[2].index("i")
