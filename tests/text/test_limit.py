"""Text past a design's limit is refused from its start alone, and other text is not."""

import pytest

import qpp
from qpp.text import _read

NUMBER = "-0.123456789012345"


def grid(rows, columns, between=" ", end="\n", entry=NUMBER):
    return end.join([between.join([entry] * columns)] * rows)


def headed(rows, columns):
    blocks = (f"  Column {column + 1}\n\n{grid(rows, 1)}\n\n" for column in range(columns))
    return "A =\n\n   1.0e+03 *\n\n" + "".join(blocks)


LAYOUTS = {
    "bare": grid,
    "titled": lambda m, n: f"A = {m}×{n}\n1.0e+03 *\n\n{grid(m, n)}\n",
    "headed": headed,
    "cells": lambda m, n: grid(m, n, "\t"),
    "commas": lambda m, n: grid(m, n, ","),
    "complex": lambda m, n: grid(m, n, "   ", entry="10.00000000 - 2.00000000i"),
    "matlab": lambda m, n: f"% a plant\nA = 2 * [\n{grid(m, n, end=';')};\n];",
    "continued": lambda m, n: "[" + grid(m, n, " ...\n") + "]",
    "python": lambda m, n: repr([[float(NUMBER)] * n] * m),
    "quoted": lambda m, n: "Matrix(" + repr([["1.000000 + 2.000000i - k"] * n] * m) + ")",
    "latex": lambda m, n: r"\begin{bmatrix}" + grid(m, n, " & ", r" \\ ") + r" \\ \end{bmatrix}",
}
each_layout = pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)


@pytest.fixture
def lengths(monkeypatch):
    """How many characters the reader was given each time, which is what its time goes by."""
    seen = []
    plain = _read.plain
    monkeypatch.setattr(_read, "plain", lambda source: seen.append(len(source)) or plain(source))
    return seen


@each_layout
@pytest.mark.parametrize("shape", [(1, 100_000), (100_000, 1)])
def test_a_huge_text_is_refused_from_its_start(layout, shape, lengths):
    with pytest.raises(ValueError, match="^B has a side .*limit for a design is 1,000"):
        qpp.place(1, layout(*shape), [-1])
    assert 0 < sum(lengths) <= 100_000


@each_layout
@pytest.mark.parametrize("shape", [(3, 1000), (1000, 3)])
def test_the_measure_is_exact(layout, shape):
    assert _read.has_longer_side(layout(*shape), 999)
    assert not _read.has_longer_side(layout(*shape), 1000)


@pytest.mark.parametrize(
    ("design", "arguments"),
    [
        *((design, "A B target") for design in (qpp.place, qpp.acker, qpp.place_companion)),
        (qpp.place_observer, "A C target"),
        (qpp.lqr, "A B Q R"),
        (qpp.assess, "A B K poles"),
        (qpp.companion_form, "A B"),
        (qpp.block_companion_form, "A B"),
    ],
)
def test_every_argument_of_a_design_is_measured(design, arguments, lengths):
    names = arguments.split()
    for name in names:
        lengths.clear()
        with pytest.raises(ValueError, match=f"^{name} has a side"):
            design(*(grid(1, 100_000) if other == name else 1 for other in names))
        assert 0 < sum(lengths) <= 100_000


def test_a_short_text_is_held_to_the_limit_too():
    with pytest.raises(ValueError, match="B has a side of 1,001"):
        qpp.place(1, "[" + "1 " * 1001 + "]", [-1])


@pytest.mark.parametrize(
    "name", ["bare", "titled", "cells", "complex", "matlab", "python", "quoted"]
)
def test_a_matrix_that_is_one_row_too_tall_is_refused_without_its_numbers(name, lengths):
    text = LAYOUTS[name](1001, 100)
    assert _read.has_longer_side(text, 1000)
    assert sum(lengths) < len(text) / 4
