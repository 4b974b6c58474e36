"""For each of the solver's shortcuts, a plant that it spares some work. Calls are counted."""

import numpy as np
import pytest

import qpp
from book.support.plants import oscillators
from qpp.algebra import _adjoint, _shift
from qpp.control.controllability._staircase import staircase
from qpp.placement import _candidates, _eigenvectors, _problem


def test_oscillators_in_mild_units_are_reduced_once(spy):
    first = spy(_problem, "staircase")
    further = spy(_candidates, "staircase")
    qpp.place(*oscillators(8))
    assert len(first) + len(further) == 1


def test_the_oscillators_diagonal_alone_shows_that_they_need_no_shift(spy):
    spectra = spy(_shift, "natural_size")
    assert _shift.dominant_shift(oscillators(8)[0].components) == 0
    assert not spectra


def test_the_oscillators_distinct_poles_need_no_count_of_the_room_for_eigenvectors(spy):
    counts = spy(_eigenvectors, "_has_room")
    qpp.place(*oscillators(8))
    assert not counts


def test_the_printed_formulas_are_not_tried_on_a_long_chain_of_integrators(spy):
    tries = spy(_candidates, "printed_gains")
    n = 65
    with pytest.warns(qpp.PlacementWarning):
        qpp.place(np.eye(n, k=1), np.eye(n)[-1], -np.ones(n))
    assert not tries


def test_reflecting_the_oscillators_builds_no_adjoint_of_a_whole_matrix(spy):
    A, B, _ = oscillators(16)
    adjoints = spy(_adjoint, "adjoint")
    staircase(A, B)
    assert max(min(adjoint.shape) for adjoint in adjoints) == 2
