"""The extra digits come from pairs of doubles, which every system has."""

import re
from fractions import Fraction

import numpy as np

from qpp.algebra._precise import Precise
from tests.helpers import ROOT

exact = np.vectorize(Fraction)


def value(pair):
    return exact(pair.rounded) + exact(pair.rest)


def test_a_chain_of_products_and_sums_has_twenty_digits(rng):
    A, B, C, D = rng.normal(size=(4, 9, 9))
    a, b, c, d = map(Precise, (A, B, C, D))
    actual = a @ b @ (c + d).H - a @ c
    expected = exact(A) @ exact(B) @ (exact(C) + exact(D)).T - exact(A) @ exact(C)
    assert abs(value(actual) - expected).max() < 1e-20


def test_a_product_is_exact_where_doubles_cancel_in_any_units():
    units = np.array([2.0**80, 2.0**-80])
    left = np.array([[-1, 1 + 2.0**-30]]) * units
    right = np.array([[1j], [1j - 2.0**-30 * 1j]]) / units[:, None]
    assert (Precise(left) @ Precise(right)).rounded == -(2.0**-60) * 1j


def test_qpp_names_no_long_double():
    """It has 64 bits of precision on x86 Linux, and 53 on Windows and Apple silicon."""
    names = re.compile(r"long[ _]?(double|float|complex)|float(96|128)|complex(192|256)", re.I)
    sources = list(ROOT.glob("qpp/**/*.py"))
    assert sources
    assert [path.name for path in sources if names.search(path.read_text("utf-8"))] == []
