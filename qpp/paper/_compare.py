"""Compare a computed value with a printed one, and show the two together."""

import sys
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from qpp._typeset import aligned, hanging, typeset_label
from qpp.algebra._arrays import Parts, complex_parts, to_parts
from qpp.algebra._input import read, read_matrix, read_scalar, read_vector
from qpp.algebra._polynomial import Polynomial
from qpp.algebra._scalars import clusters, standard_values
from qpp.paper._printed import RESULTS, Result
from qpp.text._format import LATEX, TEXT, Style, display_math, latex_text, zeroed_below
from qpp.text._pieces import excerpt

# The paper's numbers are all of order 1, so round-off needs no relative measure.
_ROUND_OFF = 1e-12


@dataclass(frozen=True, repr=False, eq=False)
class Comparison:
    """A printed result with the value computed for it. It displays the two together.

    Attributes
    ----------
    result : Result
    computed : float array
        The computed components, laid out like ``result.components``.
    ok : bool
        Whether they agree, by the rule of :func:`check`.
    """

    result: Result
    computed: Parts
    ok: bool

    @property
    def verdict(self) -> str:
        """The outcome, in words."""
        if not self.ok:
            return "does not match"
        return "matches to 2 digits" if self.result.rounded else "matches exactly"

    def __repr__(self) -> str:
        # A mismatch may be in a late digit, so it is shown with all that a double holds.
        style = TEXT if self.ok else replace(TEXT, digits=sys.float_info.dig)
        printed, computed = self._values(style)
        lines = [
            f"{self.result.place}: {self.result.quantity} {self.verdict}",
            hanging("  printed   ", printed),
            hanging("  computed  ", computed),
        ]
        return "\n".join(lines)

    def _repr_latex_(self) -> str:
        printed, computed = self._values(LATEX)
        name = typeset_label(self.result.quantity)
        rows = {
            rf"\text{{printed}}\quad {name}": printed,
            rf"\text{{computed}}\quad {name}": computed,
        }
        if self.result.rounded:
            # Decimals are long, so each value has the whole width of a phone, under its label.
            both = r" \\[4pt] ".join(rf"{label} = \\ {{}}{value}" for label, value in rows.items())
        else:
            both = aligned([f"{label} &= {value}" for label, value in rows.items()])
        verdict = latex_text(f"{self.result.place}: {self.verdict}")
        mark = r"\checkmark" if self.ok else r"\times"
        lines = rf"{mark}\; {verdict} \\[4pt] {both}"
        return display_math(rf"\begin{{array}}{{l}} {lines} \end{{array}}")

    def _values(self, style: Style) -> tuple[str, str]:
        """The printed and the computed value, as text."""
        printed = _render(self.result, self.result.components, style)
        computed = _render(self.result, zeroed_below(_ROUND_OFF, self.computed), style)
        return printed, computed


def check(id: str, value: Any) -> Comparison:
    """Hold a computed value against what the paper prints; an AssertionError if they differ.

    An exact result must match to 1e-12 in every component. For a rounded one, every
    component, rounded to two significant digits, must equal the printed one. A spectrum is
    a set of classes: order, repeats and the choice of representatives do not matter.

    Parameters
    ----------
    id : str
        A key of :data:`results`.
    value : matrix-like, Polynomial, or list of eigenvalues

    Examples
    --------
    >>> qpp.paper.check("ex3a.K", qpp.acker(qpp.paper.A, qpp.paper.B, [-1, -2]))
    Example 3(a): K matches exactly
      printed   [[2.5 + i + 2.5k, -1.5 + i - 1.5k]]
      computed  [[2.5 + i + 2.5k, -1.5 + i - 1.5k]]
    """
    if not isinstance(id, str) or id not in RESULTS:
        raise ValueError(f"id = {excerpt(str(id))} is unknown; qpp.paper.results lists the ids")
    comparison = compare(RESULTS[id], value)
    if not comparison.ok:
        raise AssertionError(repr(comparison))
    return comparison


def compare(result: Result, value: Any) -> Comparison:
    computed = _lay_out(result, value)
    return Comparison(result, computed, _agrees(result, computed))


def _agrees(result: Result, computed: Parts) -> bool:
    printed = result.components
    if printed.shape != computed.shape:
        return False
    if result.rounded:
        two_digits = [float(f"{x:.2g}") for x in zeroed_below(_ROUND_OFF, computed).flat]
        return bool(two_digits == printed.ravel().tolist())
    return bool(abs(computed - printed).max() <= _ROUND_OFF)


def _lay_out(result: Result, value: Any) -> Parts:
    """The parts of a computed value, arranged like the printed ones."""
    if isinstance(value, Polynomial) != (result.kind == "polynomial"):
        raise TypeError(f"value for {result.id} must be a {result.kind}")
    if result.kind == "polynomial":
        return to_parts(value.coefficients)
    if result.kind == "scalar":
        return read_scalar(value, "value")
    if result.kind == "matrix":
        return read_matrix(value, "value", row=len(result.text) == 1)
    return _lay_out_spectrum(result, read_vector(value, "value"))


def _lay_out_spectrum(result: Result, eigenvalues: Parts) -> Parts:
    """Each class once, in the order of the printed classes that they are nearest to."""
    values = standard_values(eigenvalues)
    distinct = values[[group[0] for group in clusters(values, _ROUND_OFF)]]
    distances = abs(distinct[:, None] - standard_values(result.components))
    nearest_printed = distances.argmin(axis=1)
    return complex_parts(distinct[np.argsort(nearest_printed)])


def _render(result: Result, parts: Parts, style: Style) -> str:
    if result.kind == "polynomial":
        return style.polynomial(parts)
    if result.kind == "scalar":
        return style.scalar(parts)
    if result.kind == "spectrum":
        members = ", ".join(f"[{text}]" for text in style.scalars(parts))
        return rf"\{{{members}\}}" if style.latex else f"{{{members}}}"
    if result.factor == "1":
        return style.matrix(parts)
    matrix = style.matrix(parts / read(result.factor, result.id)[0])
    if not style.latex:
        return f"{result.factor} times\n{matrix}"
    numerator, _, denominator = result.factor.partition("/")
    return rf"\tfrac{{{numerator}}}{{{denominator}}}{matrix}"
