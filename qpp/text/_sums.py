r"""One quaternion or one polynomial from plain text, with a function for each rule.

    sum        = term {term}                          each later term starts with a sign
    term       = {sign} factor {"*" factor | "/" factor | factor}
    factor     = number | unit | variable [POWER] | group | fraction | quaternion
    number     = NUMBER ["×" "10" POWER] | "10" POWER
    group      = "(" sum ")"                          or in braces, or in quotes
    fraction   = "\frac" argument argument            each a group, a unit or a digit
    quaternion = "quaternion" "(" sum "," sum "," sum "," sum ")"

A term has at most one factor with units in it, and divides by real factors only. So the order of
its factors never matters. Two factors may stand side by side only where that has one meaning,
which rules out 2 3, i2, 2(3) and 1/2s. By custom, 1/2i is i/2.
"""

import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import quaternion

from qpp.text import Parts
from qpp.text._pieces import CLOSING, Piece, TextError, excerpt
from qpp.text._spelling import NUMBER, POWER, SYMBOL, TIMES, UNIT, VARIABLE, variables

# Each level of nesting takes up to six of Python's 1,000 stack frames.
_DEEPEST = 50
# A polynomial is stored with all its coefficients, so a slip in a power must not fill the memory.
_HIGHEST_POWER = 9_999

_UNITS = {"i": quaternion.x, "j": quaternion.y, "k": quaternion.z}
_GOES_ON = rf"{TIMES}|/|{NUMBER}|{UNIT}|[({{“]|\\frac|quaternion"
_EXPONENT = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", "^*{}()")
# Why no rule goes on, by the symbol that comes next.
_CAUSES = {
    r"nan|\\?inf(?:inity|ty)?|∞": "NaN and infinity are not allowed",
    r"\x08|rac": "Python took a backslash for an escape; write LaTeX as r'...'",
    rf"{TIMES}|[-+/]|": "cannot read an operator with no value beside it; write as in 1 - 2*k",
    "[)}”]": "it has a {} that closes nothing",
    ",": "it has a comma; write a list in [ ], and a decimal comma as a point",
    ";": "it has a semicolon, which ends a row; put the matrix in [ ]",
    POWER: "only 10 and a polynomial's variable can have a power; write the value",
    ".*": "unknown symbol {}; give only numbers and the units i, j and k, with no names or labels",
}


class Term(NamedTuple):
    """A quaternion times a power of the variable. A factor is one too."""

    value: Any
    has_units: bool = False  # as written, so 0i has one
    powers: tuple[int, ...] = ()  # one for each time that the variable is written


@dataclass
class Cursor:
    """A text, and how far the parser has come in it. Blanks between symbols are skipped."""

    text: str
    variable: str = "(?!)"  # its pattern; this one matches nothing
    position: int = 0
    depth: int = 0  # of the groups that are open

    def peek(self, pattern: str) -> str:
        """What the pattern matches here, with the blanks before it. If nothing, that is ""."""
        match = re.compile(rf"\s*+(?:{pattern})").match(self.text, self.position)
        return match[0] if match else ""

    def take(self, pattern: str) -> str:
        found = self.peek(pattern)
        self.position += len(found)
        return found.strip()


def read_sum(text: Piece, entry: str = "", kind: str = "quaternion") -> Parts:
    """The parts of each power's coefficient. ``entry`` is the sum's indices, for errors."""
    cursor = Cursor(text, VARIABLE) if kind == "polynomial" else Cursor(text)
    by_power = defaultdict(list)
    try:
        for term in parse_sum(cursor):
            by_power[sum(term.powers)].append(term)
        if cursor.peek("."):
            raise _unexpected(cursor)
        if len(used := variables(text)) > 1:
            raise ValueError(f"it has the variables {' and '.join(sorted(used))}; use one")
        totals = [_add(by_power[power]) for power in range(max(by_power) + 1)]
    except ValueError as error:
        complaint = f"= {excerpt(text)} is not a {kind}: {error if text.strip() else 'it is empty'}"
        raise TextError(complaint, text.cut(cursor.position), entry) from None
    return np.array([total.value.components for total in totals])


def parse_sum(cursor: Cursor) -> list[Term]:
    terms = [parse_term(cursor)]
    while cursor.peek("[-+]"):
        terms.append(parse_term(cursor))
    return terms


def parse_term(cursor: Cursor) -> Term:
    sign = (-1.0) ** cursor.take(r"[-+\s]*").count("-")
    term = parse_factor(cursor)
    follows_divisor = False
    while start := cursor.peek(f"{_GOES_ON}|{cursor.variable}"):
        if cursor.take("/"):
            term = _divide(term, parse_factor(cursor, is_divisor=True))
        elif cursor.take(TIMES):
            term = _multiply(term, parse_factor(cursor))
        else:
            factor = parse_factor(cursor)
            _require_one_meaning_side_by_side(factor, start, follows_divisor)
            term = _multiply(term, factor)
        follows_divisor = "/" in start
    return term._replace(value=sign * term.value)


def parse_factor(cursor: Cursor, is_divisor: bool = False) -> Term:
    if cursor.peek(NUMBER):
        return parse_number(cursor, is_divisor)
    if unit := cursor.take(UNIT):
        return Term(_UNITS[unit[-1]], has_units=True)
    if cursor.take(cursor.variable):
        power = float(_take_exponent(cursor) or 1)  # int() has a limit on the number of digits
        if not 0 <= power <= _HIGHEST_POWER:
            raise ValueError(f"the powers of a variable go from 0 to {_HIGHEST_POWER:,}")
        return Term(quaternion.one, powers=(int(power),))
    if cursor.peek("[({“]"):
        return parse_group(cursor)[0]
    if cursor.take(r"\\frac"):
        return _divide(parse_argument(cursor), parse_argument(cursor))
    if cursor.take("quaternion"):
        return parse_quaternion(cursor)
    raise _unexpected(cursor)


def parse_number(cursor: Cursor, is_divisor: bool) -> Term:
    """2.5×10^-3 is the very number 2.5e-3. So it is with *, except that 1/2*10^3 is 500."""
    digits = cursor.take(NUMBER).replace("d", "e")
    is_complete = "e" in digits or (is_divisor and cursor.peek(r"\.?\*"))
    if digits == "10" and cursor.peek(POWER):
        digits = "1e" + _take_exponent(cursor)
    elif not is_complete and cursor.take(rf"{TIMES}\s*10(?=\s*{POWER})"):
        digits += "e" + _take_exponent(cursor)
    value = float(digits)
    if value == np.inf or (not value and re.match("[0.]*[1-9]", digits)):
        raise ValueError(f"{excerpt(digits)} is outside the range of double precision")
    return Term(value * quaternion.one)


def parse_group(cursor: Cursor, has_commas: bool = False) -> list[Term]:
    """The sum in a group, added up, or each of the sums between its commas."""
    opening = cursor.take(".")
    cursor.depth += 1
    if cursor.depth > _DEEPEST:
        raise ValueError(f"its parentheses are nested more than {_DEEPEST} deep")
    sums = [parse_sum(cursor)]
    while has_commas and cursor.take(","):
        sums.append(parse_sum(cursor))
    cursor.depth -= 1
    if any(term.powers for terms in sums for term in terms):
        raise ValueError("its variable is in brackets; multiply out, or use from_zeros")
    if cursor.take(re.escape(CLOSING[opening])):
        return list(map(_add, sums))
    if cursor.peek(","):
        advice = "write [ ] for a list, a sparse matrix in full, and decimals with a point"
        raise ValueError(f"it has a comma in parentheses, or a list in braces; {advice}")
    if cursor.peek("[^)}”]"):
        raise _unexpected(cursor)
    raise ValueError(f"it has a {opening} that is never closed")


def parse_argument(cursor: Cursor) -> Term:
    if digit := cursor.take("[0-9]"):
        return Term(int(digit) * quaternion.one)
    if not cursor.peek(rf"\{{|{UNIT}"):
        raise ValueError(r"a fraction is incomplete; write it as \frac{1}{2}")
    return parse_factor(cursor)


def parse_quaternion(cursor: Cursor) -> Term:
    parts = parse_group(cursor, has_commas=True) if cursor.peek(r"\(") else []
    if len(parts) != 4 or any(part.has_units for part in parts):
        raise ValueError("write four real parts, as in quaternion(1, 0, 0, 0)")
    return Term(quaternion.quaternion(*(part.value.w for part in parts)), has_units=True)


def _take_exponent(cursor: Cursor) -> str:
    return cursor.take(POWER).translate(_EXPONENT).strip()


def _add(terms: list[Term]) -> Term:
    total = sum((term.value for term in terms), quaternion.zero)
    if not total.isfinite():
        raise ValueError("it overflows to infinity")
    return Term(total, any(term.has_units for term in terms))


def _multiply(left: Term, right: Term) -> Term:
    if left.has_units and right.has_units:
        raise ValueError("it multiplies units; write their product, such as k for ij")
    if left.powers and right.powers:
        raise ValueError("a term has two variables; write one with its power, such as s^2")
    has_units = left.has_units or right.has_units
    return Term(left.value * right.value, has_units, left.powers + right.powers)


def _divide(term: Term, divisor: Term) -> Term:
    if divisor.has_units or divisor.powers:
        raise ValueError("it divides by something that is not a real number")
    if not divisor.value.w:
        raise ValueError("it divides by zero")
    return term._replace(value=term.value / divisor.value.w)


def _require_one_meaning_side_by_side(factor: Term, start: str, follows_divisor: bool) -> None:
    if "\n" in start:
        raise ValueError("a line starts with no + or -; a list goes in [ ]")
    if not factor.has_units and not factor.powers:
        raise ValueError("cannot read a number with no +, - or * before it; a list goes in [ ]")
    if follows_divisor and not re.search(UNIT, start):
        raise ValueError("a/bc could be (a/b)c or a/(bc); write a/b*c")


def _unexpected(cursor: Cursor) -> ValueError:
    symbol = cursor.peek(SYMBOL).strip()
    cause = next(cause for pattern, cause in _CAUSES.items() if re.fullmatch(pattern, symbol))
    return ValueError(cause.format(excerpt(symbol)))
