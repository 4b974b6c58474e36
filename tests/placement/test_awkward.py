"""Awkward input, which has no route of its own, but must still get a right answer or a refusal."""

import numpy as np
import pytest

import qpp
from book.support.accuracy import best_gain
from book.support.plants import one_axis
from qpp import Matrix
from tests.helpers import pole_error, random_plant
from tests.placement.awkward import integrators, plant, sparse


def in_units(A, B, units):
    return Matrix(np.diag(units)) @ A @ np.diag(1 / units), Matrix(np.diag(units)) @ B


def gain_error(A, B, zeros):
    exact = best_gain(A, B, zeros)
    return qpp.norm(qpp.place(A, B, zeros, robust=False) - exact) / qpp.norm(exact)


@pytest.mark.filterwarnings("ignore::qpp.PlacementWarning")
def test_refinement_mends_what_it_can_when_two_eigenvectors_nearly_coincide():
    A, B, zeros = one_axis(32)
    zeros[1] = zeros[0] + 1e-12
    assert gain_error(A, B, zeros) < 3e-6


def test_the_plants_own_rate_serves_where_a_target_is_a_rounded_zero():
    A = np.diag([-1.0, -2, -3, -4]) + np.eye(4, k=-1)
    A, B = in_units(Matrix(A), Matrix([1, 2, 3, 4]), np.array([1, 1e-20, 1e20, 1e-10]))
    poles = [-1e-18, -5, -6, -7]
    exact = best_gain(A, B, poles)
    assert qpp.place(A, B, poles).components == pytest.approx(exact.components, rel=1e-9, abs=0)


def test_in_units_that_hide_states_the_eigenvectors_are_chosen_in_even_ones(rng):
    A, B = random_plant(rng, 8, 3)
    units = np.logspace(-20, 20, 8)
    poles = -np.arange(1, 9) / 2 + 1j
    K = qpp.place(*in_units(A, B, units), poles) @ np.diag(units)
    best = qpp.assess(A, B, qpp.place(A, B, poles), poles)
    assert qpp.assess(A, B, K, poles).condition < 3 * best.condition


def test_the_largest_entry_leads_a_reflection_so_that_zeros_stay_zero():
    A, B, poles = plant(sparse, 8)
    assert not qpp.is_controllable(A, B)
    with pytest.raises(qpp.UncontrollableError):
        qpp.place(A, B, poles)


def test_a_dense_models_nearly_repeated_poles_get_the_gain_of_repeated_ones(rng):
    A, B = random_plant(rng, 6, 2, real=True)
    repeated = np.array([-1, -1, -1, -2, -3, -4])
    K = qpp.place(A, B, repeated - 1e-12 * np.arange(6)[::-1])
    assert qpp.allclose(K, qpp.place(A, B, repeated), rtol=1e-6)


@pytest.mark.parametrize("seed", [10, 51, 59, 192, 261, 292])
def test_where_eigenvectors_fail_on_repeats_the_recurrence_gives_a_small_gain(seed):
    assert qpp.norm(qpp.place(*plant(integrators, seed))) < 100


def test_a_weight_that_leaves_the_poles_too_sensitive_gives_way_to_a_lighter_one():
    A, B = random_plant(np.random.default_rng(9), 4, 3, real=True)
    poles = -1 - 1e-4 * np.arange(4)
    K = qpp.place(A, B, poles, gain_weight=1)
    assert pole_error(A - B @ K, poles) < 1e-6
    assert qpp.norm(K) < 0.7 * qpp.norm(qpp.place(A, B, poles))


@pytest.mark.parametrize("n", [1, 3])
def test_a_search_survives_a_gain_of_exactly_zero(n):
    poles = -np.arange(1.0, n + 1) + 1j
    assert qpp.norm(qpp.place(np.diag(poles), np.eye(n), poles, gain_weight=1)) < 1e-12


def test_an_overflow_does_not_reach_lapack(capfd):
    A, B = random_plant(np.random.default_rng(0), 3)
    with pytest.raises(ValueError, match="overflows"):
        qpp.place(A, B * 1e-300, [-1e200, -2e200, -3e200])
    assert capfd.readouterr() == ("", "")


def test_small_rows_of_the_eigenvectors_keep_their_digits():
    poles = -np.arange(1.0, 6)
    for seed in (33, 81, 125):
        A, B = random_plant(np.random.default_rng(seed), 5, 2)
        units = np.logspace(0, 6, 5)
        K = qpp.place(*in_units(A, B, units), poles) @ np.diag(units)
        assert pole_error(A - B @ K, poles) < 1e-11


def test_a_search_on_a_large_plant_starts_from_its_own_modes_too():
    A, B = random_plant(np.random.default_rng(1), 24, 2)
    assert qpp.norm(qpp.place(A, B, qpp.eigvals(A) - 1e-4, gain_weight=0.5)) < 1e-3
