"""Labelled, typeset values for notebooks."""

import numbers
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from qpp.algebra._arrays import to_parts
from qpp.algebra._input import read
from qpp.algebra._polynomial import Polynomial
from qpp.algebra._show import Shown
from qpp.algebra._zeros import Zero
from qpp.text._format import ROUND_OFF, Style, latex_text

# Seventeen significant digits tell any two doubles apart.
_MOST_DIGITS = 17

_SPECIAL = {"^T": r"{}^{\mathsf{T}}", "_ℓ": r"{}_{\ell}", "‖": r"\Vert "}
# The pieces of a label, tried in order. Words and unknown characters are set as text.
_LABEL_TOKEN = re.compile(
    r"""
      (?P<script> [_^] ) (?P<index> -?[A-Za-z0-9]+ | [*ℓ] )   # the _c of A_c, the ^-1 of T^-1
    | [A-Za-z]* [a-z]{3} [A-Za-z]*                            # a word, unlike the product BK
    | \b (?: a[nst] | by | i[fnst] | no | o[fnr] | to ) \b    # a word of two letters
    | (?P<units> (?<![A-Za-z]) [ijk]+ (?![A-Za-z]) )          # units, with no other letter
    | (?P<symbol> [A-Za-z0-9α-ω()\[\]+\-=/|,.] )              # safe in mathematics as it is
    | .
    """,
    re.DOTALL | re.VERBOSE,
)


def show(values: Mapping[str, Any], *, digits: int = 4, scale: float = 0) -> Shown:
    """Typeset labelled values, one to a line, as the last expression of a notebook cell.

    Parameters
    ----------
    values : dict
        Scalars, lists of scalars, matrices, polynomials, lists of zeros, or truth values.
        A label may have subscripts and superscripts, as in ``"T^-1 A_c"``; nothing else in
        it is markup.
    digits : int
        Significant digits.
    scale : float
        The size of the data that the values came from. Anything below 1e-12 of it is shown
        as 0. It is for residuals, which have nothing in them to compare round-off with.

    Examples
    --------
    >>> qpp.show({"ij": qpp.i * qpp.j, "ji": qpp.j * qpp.i})
    ij = k
    ji = -k
    """
    if not isinstance(values, Mapping):
        raise TypeError(f"values must be a dict of labelled values, not {type(values).__name__}")
    if not isinstance(digits, numbers.Integral) or not 1 <= digits <= _MOST_DIGITS:
        raise ValueError(f"digits must be a whole number from 1 to {_MOST_DIGITS}")
    floor = ROUND_OFF * scale
    lines = []
    rows = []
    for label, value in values.items():
        is_equation = not _is_truth_value(value) and not _is_zeros(value)
        head = f"{label!s} = " if is_equation else f"{label!s}: "
        text = _render(value, Style(latex=False, digits=digits, floor=floor))
        lines.append(hanging(head, text))
        relation = " &= " if is_equation else r"\colon\; & "
        latex = _render(value, Style(latex=True, digits=digits, floor=floor))
        rows.append(typeset_label(str(label)) + relation + latex)
    return Shown("\n".join(lines), aligned(rows))


def hanging(head: str, text: str) -> str:
    """The text after a head, with its later lines indented to start under its first."""
    return head + text.replace("\n", "\n" + " " * len(head))


def aligned(rows: list[str]) -> str:
    # The {} keeps a row that starts with [ from being taken for an option.
    return r"\begin{aligned} {}" + r" \\[3pt] {}".join(rows) + r" \end{aligned}"


def typeset_label(label: str) -> str:
    # Mathematics spaces its own operators.
    unspaced = re.sub(r" ([-+=]) ", r"\1", label)
    return _LABEL_TOKEN.sub(_typeset_token, unspaced)


def _typeset_token(token: re.Match[str]) -> str:
    if token[0] in _SPECIAL:
        return _SPECIAL[token[0]]
    if token["script"]:
        index = token["index"]
        if len(index) > 1:
            index = rf"{{\mathrm{{{index}}}}}"
        return "{}" + token["script"] + index
    if token["units"]:
        return rf"\mathbf{{{token[0]}}}"
    return token["symbol"] or latex_text(token[0])


def _is_truth_value(value: Any) -> bool:
    return isinstance(value, bool | np.bool_)


def _is_zeros(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(z, Zero) for z in value)


def _render(value: Any, style: Style) -> str:
    if _is_truth_value(value):
        return _words("yes" if value else "no", style)
    if isinstance(value, Polynomial):
        return style.polynomial(to_parts(value.coefficients))
    if _is_zeros(value):
        line_end = r" \\ & " if style.latex else "\n"
        return line_end.join(_render_zero(zero, style) for zero in value)
    parts = read(value, "a value to show")
    if parts.ndim == 3:
        return style.matrix(parts)
    comma = r",\;\; " if style.latex else ", "
    return comma.join(style.scalars(parts.reshape(-1, 4)))


def _render_zero(zero: Zero, style: Style) -> str:
    value = style.scalar(to_parts(zero.value))
    if style.latex:
        value = f"{{{value}}}"  # so that a leading minus is not spaced as a subtraction
    kind = " (spherical" if zero.spherical else " (isolated"
    count = f", multiplicity {zero.multiplicity})" if zero.multiplicity > 1 else ")"
    return value + _words(kind, style) + _words(count, style)


def _words(text: str, style: Style) -> str:
    return latex_text(text) if style.latex else text
