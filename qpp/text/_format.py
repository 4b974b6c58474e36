"""Text and LaTeX out, in the paper's style. Formatting never changes a stored value."""

import re
from dataclasses import dataclass

import numpy as np

from qpp.text import Array, Parts

# What is below this share of its neighbours is taken for round-off.
ROUND_OFF = 1e-12
# Rounding the largest entry leaves litter between these shares of it, about 100 and 1/2000 of
# the machine epsilon. What is smaller still did not come from that entry.
_MOST_LITTER = 2e-14
_LEAST_LITTER = 1e-19
# Rounding to these digits first makes a tie such as 1.0625 go one way, whatever its last bit.
_TIE_DIGITS = 10
# Of a side that is longer than the first, so many rows or columns are shown at each end.
_SHOWN_IN_FULL = 10
_EDGE = 3

_LATEX_SPECIAL = {
    "\\": r"\backslash ",
    "^": r"\hat{}",
    "~": r"\sim ",
    "<": r"\lt ",
    ">": r"\gt ",
    **{special: "\\" + special for special in "{}$%&#_"},
}


def zeroed_below(floor: float, parts: Parts) -> Parts:
    return np.where(abs(parts) < floor, 0.0, parts)


def _without_round_off(parts: Parts) -> Parts:
    """Zero stray parts of an entry, and stray entries. Litter is better than a false zero."""
    sizes = abs(parts).max(axis=-1, keepdims=True)
    is_typed = _prints_exactly(parts) & (abs(parts) > ROUND_OFF)
    is_stray_part = (abs(parts) <= ROUND_OFF * sizes) & ~is_typed

    is_small = sizes < min(_MOST_LITTER * sizes.max(), ROUND_OFF)
    largest_small = sizes[is_small].max(initial=0)
    # Litter lies far below every true entry. With no such gap, the entries are just graded.
    is_litter = _LEAST_LITTER * sizes.max() < largest_small < ROUND_OFF * sizes[~is_small].min()
    is_stray_entry = is_litter & is_small & ~_prints_exactly(sizes)
    return np.where(is_stray_part | is_stray_entry, 0.0, parts)


def _prints_exactly(values: Array) -> Array:
    """Round-off fills all 16 digits, so a number with no more than six was typed."""
    return np.reshape([float(f"{value:g}") == value for value in values.flat], values.shape)


@dataclass(frozen=True)
class Style:
    """How numbers are written: as text or LaTeX, and to how many significant digits."""

    latex: bool
    digits: int
    floor: float = 0.0  # the size below which the caller knows a part to be round-off
    in_full: bool = False  # hide nothing, neither round-off nor the middle of a large matrix

    def tidy(self, parts: Parts) -> Parts:
        return parts if self.in_full else _without_round_off(zeroed_below(self.floor, parts))

    def tidy_coefficients(self, parts: Parts) -> Parts:
        """The leading coefficient sets the degree, so it is never round-off beside the others."""
        return np.vstack([self.tidy(parts)[:-1], self.tidy(parts[-1])])

    def number(self, value: float) -> str:
        if self.digits < _TIE_DIGITS:
            value = float(f"{value:.{_TIE_DIGITS}g}")
        rounded = f"{value:.{self.digits}g}"
        if self.digits < TEXT.digits:
            rounded = f"{float(rounded):g}"  # 120000, and not 1.2e5
        if "e" not in rounded:
            return rounded
        mantissa, exponent = rounded.split("e")
        if self.latex:
            return rf"{mantissa}\times10^{{{int(exponent)}}}"
        return f"{mantissa}e{int(exponent)}"

    def scalar(self, parts: Parts) -> str:
        units = [rf"\mathbf{{{unit}}}" if self.latex else unit for unit in "ijk"]
        terms = zip(self.tidy(parts), ["", *units], strict=True)
        return _sum([_product(self.number(value), unit) for value, unit in terms if value])

    def scalars(self, parts: Parts) -> list[str]:
        return [self.scalar(entry) for entry in self.tidy(parts)]

    def cells(self, parts: Parts) -> list[list[str]]:
        """The entries of a matrix; of a large one, only the corners."""
        is_tall, is_wide = (side > _SHOWN_IN_FULL and not self.in_full for side in parts.shape[:2])
        edges = np.r_[:_EDGE, -_EDGE:0]
        parts = parts[edges] if is_tall else parts
        parts = parts[:, edges] if is_wide else parts
        table = [[self.scalar(entry) for entry in row] for row in self.tidy(parts)]
        if is_wide:
            for row in table:
                row.insert(_EDGE, r"\cdots" if self.latex else "...")
        if is_tall:
            table.insert(_EDGE, [r"\vdots" if self.latex else "..."] * len(table[0]))
        return table

    def matrix(self, parts: Parts) -> str:
        table = self.cells(parts)
        if self.latex:
            body = r" \\ ".join(" & ".join(row) for row in table)
            return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"
        return bracketed(table, indent=1)

    def polynomial(self, parts: Parts) -> str:
        terms = enumerate(self.tidy_coefficients(parts))
        return _sum([self._term(entry, power) for power, entry in terms if entry.any()])

    def _term(self, coefficient: Parts, power: int) -> str:
        factor = self.scalar(coefficient)
        if not power:
            return factor
        if np.count_nonzero(coefficient) > 1:
            factor = f"-({self.scalar(-coefficient)})" if factor[0] == "-" else f"({factor})"
        variable = r"\lambda" if self.latex else "λ"
        if power > 1:
            variable += f"^{{{power}}}" if self.latex else f"^{power}"
        return _product(factor, variable)


TEXT = Style(latex=False, digits=6)
LATEX = Style(latex=True, digits=4)


def bracketed(table: list[list[str]], indent: int) -> str:
    """Nested lists with their columns aligned, and each later row indented."""
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    rows = (", ".join(map(str.rjust, row, widths)) for row in table)
    between_rows = ",\n" + " " * indent
    return "[" + between_rows.join(f"[{row}]" for row in rows) + "]"


def display_math(latex: str) -> str:
    return rf"$\displaystyle {latex}$"


def latex_text(text: str) -> str:
    """Text that stays text: no character of it can act as LaTeX or HTML."""
    spaced = re.sub(r"\s+", " ", text)
    runs = re.findall(f"[^{re.escape(''.join(_LATEX_SPECIAL))}]+|.", spaced)
    return "".join(_LATEX_SPECIAL.get(run, rf"\text{{{run}}}") for run in runs)


def _product(factor: str, symbol: str) -> str:
    """A factor of 1 is left out, as in -k."""
    return factor[:-1] + symbol if symbol and factor in ("1", "-1") else factor + symbol


def _sum(terms: list[str]) -> str:
    return " + ".join(terms).replace("+ -", "- ") or "0"
