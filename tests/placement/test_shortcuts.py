"""For each of the solver's shortcuts, a plant that it spares some work. Calls are counted."""

import numpy as np
import pytest

import qpp
from book.support.plants import oscillators
from qpp.algebra import _shift
from qpp.placement import _candidates, _eigenvectors, _problem, _smaller_gain, _sweeps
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
    fractions = spy(_shift, "Fraction")
    qpp.place(np.eye(2, k=1), [0, 1], qpp.Polynomial([2, 3, 1]))
    assert not fractions


def test_distinct_poles_need_no_count_of_the_room_for_eigenvectors(spy):
    counts = spy(_eigenvectors, "_has_room")
    qpp.place(*oscillators(8))
    assert not counts


def test_sweeps_skip_the_steps_that_would_gain_little(spy, monkeypatch):
    steps = spy(_sweeps, "zgemm")
    qpp.place(*oscillators(32))
    taken = len(steps)
    steps.clear()
    monkeypatch.setattr(_sweeps, "_WORTH_A_STEP", 0)
    qpp.place(*oscillators(32))
    assert taken < len(steps)


def test_a_gain_that_the_trace_explains_needs_no_open_loop_spectrum(spy):
    spectra = spy(_smaller_gain, "standard_eigenvalues")
    qpp.place(*oscillators(8))
    assert not spectra


def test_no_smaller_gain_is_sought_where_the_poles_move_far_in_frequency(spy):
    searches = spy(_smaller_gain, "by_eigenvectors")
    qpp.place(np.diag([-1 + 1j, -2 + 2j]), np.eye(2), [-1 + 9j, -2 + 10j])
    assert not searches


def test_no_smaller_gain_is_sought_for_a_sensitive_loop(spy):
    searches = spy(_smaller_gain, "by_eigenvectors")
    qpp.place(*random_plant(np.random.default_rng(0), 4), -3 * np.arange(1, 5) + 1j)
    assert not searches


def test_the_printed_formulas_are_not_tried_on_a_large_plant(spy):
    tries = spy(_candidates, "printed_gains")
    n = 65
    with pytest.warns(qpp.PlacementWarning):
        qpp.place(np.eye(n, k=1), np.eye(n)[-1], -np.ones(n))
    assert not tries
