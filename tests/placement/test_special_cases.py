"""The smaller special cases of `place`, each on a plant that needs it."""

import tracemalloc

import numpy as np
import pytest

import qpp
from book.support.accuracy import best_gain
from book.support.plants import one_axis, oscillators
from qpp import Matrix
from qpp.algebra._fields import Field
from qpp.algebra._units import state_exponents
from qpp.control._verdict import Verdict
from qpp.control.controllability._staircase import staircase
from qpp.placement import _sweeps
from qpp.placement._chains import gain_for_classes
from qpp.placement._design import _first_good
from qpp.placement._problem import Trial
from tests.helpers import embed, pole_error, random_plant
from tests.placement.awkward import integrators, plant, sparse


def in_units(A, B, units):
    return Matrix(np.diag(units)) @ A @ np.diag(1 / units), Matrix(np.diag(units)) @ B


def gain_error(A, B, zeros):
    exact = best_gain(A, B, zeros)
    return qpp.norm(qpp.place(A, B, zeros, robust=False) - exact) / qpp.norm(exact)


def chains(lengths):
    ends = np.cumsum(lengths) - 1
    A = np.eye(sum(lengths), k=1)
    A[ends] = 0
    return Matrix(A), Matrix(np.eye(sum(lengths))[:, ends])


def test_mild_units_are_left_alone_so_that_one_reduction_serves():
    A, B, _ = oscillators(16)
    assert not state_exponents(A.components, B.components).any()


@pytest.mark.filterwarnings("ignore::qpp.PlacementWarning")
def test_slow_units_are_no_slower_than_the_couplings_cycles():
    own = -(10 ** np.random.default_rng(14).uniform(-1, 3, 8))
    A = np.eye(8, k=-1)
    A[:, -1] = -np.poly(own)[:0:-1]
    assert gain_error(Matrix(A), Matrix(np.eye(8)[-1]), 2 * own) < 2e-11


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


def test_a_class_repeated_along_a_chain_pairs_off_in_spheres():
    """Four times one class is two Jordan blocks of length 2, and not one of length 4."""
    A, B = chains([4])
    form = staircase(A, B)
    K = Matrix(form.plant_gain(gain_for_classes(form, [-1 + 1j] * 4, Field.QUATERNION)))
    loop = embed(A - B @ K)
    sphere = loop @ loop + 2 * loop + 2 * np.eye(16)
    assert abs(sphere @ sphere).max() < 1e-9


def test_two_chains_of_odd_length_share_a_real_pair():
    A, B = chains([3, 1])
    form = staircase(A, B)
    K = Matrix(form.plant_gain(gain_for_classes(form, [-1 + 1j, -2 + 1j], Field.REAL)))
    assert abs(K.components[..., 1:]).max() < 1e-12
    assert np.poly((A - B @ K).components[..., 0]) == pytest.approx(
        np.polymul([1, 2, 2], [1, 4, 5])
    )


def test_nearly_repeated_poles_get_the_gain_of_repeated_ones(rng):
    A, B = random_plant(rng, 6, 2, real=True)
    repeated = np.array([-1, -1, -1, -2, -3, -4])
    K = qpp.place(A, B, repeated - 1e-12 * np.arange(6)[::-1])
    assert qpp.allclose(K, qpp.place(A, B, repeated), rtol=1e-6)


@pytest.mark.parametrize("seed", [10, 51, 59, 192, 261, 292])
def test_where_eigenvectors_fail_on_repeats_the_recurrence_gives_a_small_gain(seed):
    assert qpp.norm(qpp.place(*plant(integrators, seed))) < 100


def test_very_many_inputs_do_not_fill_the_memory(monkeypatch, rng):
    monkeypatch.setattr("qpp.placement._subspaces._MAX_ENTRIES", 10_000)
    A, B = random_plant(rng, 40, 40)
    poles = -1 + 1j * np.arange(40)
    tracemalloc.start()
    K = qpp.place(A, B, poles)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 40 * 80 * 80 * 16  # what the whole bases alone would take
    assert pole_error(A - B @ K, poles) < 1e-10


def test_a_plant_with_many_fast_modes_is_not_shifted_by_one():
    A = Matrix(np.diag(2.0 ** -np.arange(16)))
    B = Matrix(np.ones(16))
    poles = np.linspace(0.1, 0.99, 16)
    with pytest.warns(qpp.PlacementWarning):
        K = qpp.place(A, B, poles)
    exact = best_gain(A, B, poles)
    assert qpp.norm(K - exact) < 3e-12 * qpp.norm(exact)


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


def test_a_gain_that_does_not_warn_beats_one_that_does():
    def trial(miss, complaint):
        return Trial(Matrix(1), np.array([-1]), Verdict(miss, miss, complaint), miss)

    silent = trial(0.009, "")
    assert _first_good([trial(0.011, "It misses."), silent]) is silent
    assert _first_good([silent, trial(0.011, "It misses.")]) is silent


@pytest.mark.parametrize("sizes", [(2, 1), (1, 2)])
def test_a_sweep_finds_its_direction_where_the_rows_are_orthogonal(sizes):
    direction = _sweeps._best_direction(np.diag(sizes).astype(complex), sign=1)
    assert list(np.flatnonzero(direction)) == [np.argmax(sizes)]


def test_small_rows_of_the_eigenvectors_keep_their_digits():
    poles = -np.arange(1.0, 6)
    for seed in (33, 81, 125):
        A, B = random_plant(np.random.default_rng(seed), 5, 2)
        units = np.logspace(0, 6, 5)
        K = qpp.place(*in_units(A, B, units), poles) @ np.diag(units)
        assert pole_error(A - B @ K, poles) < 1e-11


def test_a_symmetric_copy_does_not_displace_the_first_minimum(monkeypatch):
    A, B = random_plant(np.random.default_rng(0), 3, 2, real=True)
    poles = [-1 + 1j, -2 + 1j, -3 + 2j]
    with_all = qpp.place(A, B, poles, gain_weight=0.5)
    monkeypatch.setattr("qpp.placement._choice._MAX_RANDOM_STARTS", 0)
    assert qpp.allclose(with_all, qpp.place(A, B, poles, gain_weight=0.5))


def test_a_search_on_a_large_plant_starts_from_its_own_modes_too():
    A, B = random_plant(np.random.default_rng(1), 24, 2)
    assert qpp.norm(qpp.place(A, B, qpp.eigvals(A) - 1e-4, gain_weight=0.5)) < 1e-3
