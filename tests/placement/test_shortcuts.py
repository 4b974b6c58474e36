"""For each of the solver's shortcuts, a plant that it spares some work. Calls are counted."""

import numpy as np
import pytest

import qpp
from book.support.plants import oscillators
from qpp.algebra import _shift
from qpp.placement import _candidates, _eigenvectors, _problem, _shifted_targets
from tests.helpers import random_plant


def test_an_ordinary_plant_is_reduced_once(spy):
    first = spy(_problem, "staircase")
    further = spy(_candidates, "staircase")
    qpp.place(*oscillators(8))
    assert len(first) + len(further) == 1


def test_the_diagonal_alone_shows_that_a_plant_needs_no_shift(rng, spy):
    spectra = spy(_shift, "natural_size")
    assert _shift.dominant_shift(random_plant(rng, 6)[0].components) == 0
    assert not spectra


def test_a_polynomial_that_is_not_shifted_needs_no_exact_arithmetic(spy):
    fractions = spy(_shifted_targets, "Fraction")
    qpp.place(np.eye(2, k=1), [0, 1], qpp.Polynomial([2, 3, 1]))
    assert not fractions


def test_distinct_poles_need_no_count_of_the_room_for_eigenvectors(spy):
    counts = spy(_eigenvectors, "_has_room")
    qpp.place(*oscillators(8))
    assert not counts


def test_the_printed_formulas_are_not_tried_on_a_large_plant(spy):
    tries = spy(_candidates, "printed_gains")
    n = 65
    with pytest.warns(qpp.PlacementWarning):
        qpp.place(np.eye(n, k=1), np.eye(n)[-1], -np.ones(n))
    assert not tries
