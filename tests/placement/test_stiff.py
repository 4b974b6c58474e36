"""A fast pole must not hide the slow ones, from the warning or from the search for a gain."""

import warnings

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import qpp
from book.support.accuracy import best_gain
from book.support.plants import random_members
from qpp import Matrix
from qpp.placement._chains import gain_for_classes
from qpp.placement._problem import Problem

# From MATLAB Answers, question 2076691.
A = np.array([[0, 1, 0, 0], [1690.3, 0, -17.71, 0.065111], [0, 0, -234.42, 0], [0, 0, 0, -108820]])
C = np.eye(1, 4)


def own_miss(closed_loop, poles):
    misses = abs(qpp.eigvals(closed_loop)[:, None] - poles.real - 1j * abs(poles.imag)) / abs(poles)
    return misses[linear_sum_assignment(misses)].max()


def behind_lags(seed):
    """A mechanical mode, lags from 10 to 3e5, slow poles and one fast one. A third is not real."""
    rng = np.random.default_rng(seed)
    rates = 10 ** rng.uniform(1, 5.5, size=rng.integers(1, 4))
    n = 2 + len(rates)
    a = Matrix(np.diag([0, 0, *-rates])).components
    a[0, 1, 0], a[1, 0, 0] = 1, rng.choice([-1, 1]) * 10 ** rng.uniform(0, 3.5)
    a[1, 2:] = rng.normal(size=(n - 2, 4)) * 10 ** rng.uniform(-1.5, 1.5, size=(n - 2, 1))
    a[..., 1:] *= seed % 3 == 0
    poles = np.r_[-np.arange(1, n) * 10 ** rng.uniform(-0.5, 1), -rates.max() * rng.uniform(1, 4)]
    if seed % 2:
        return Matrix(a), Matrix([0, 0, *rates]), poles
    return Matrix(a).H, Matrix(np.eye(n)[0]), poles


def attempt(design, A, B, poles):
    with warnings.catch_warnings(record=True, action="always") as caught:
        K = design(A, B, poles)
    return own_miss(A - B @ K, poles), bool(caught)


def test_the_observer_of_a_stiff_plant_meets_its_slow_poles():
    poles = np.array([-1, -2, -3, -4e5])
    L = qpp.place_observer(A, C, poles)
    exact = best_gain(Matrix(A.T), Matrix(C.T), poles).components
    assert L.H.components == pytest.approx(exact, rel=1e-12)
    assert own_miss(A - L @ C, poles) < 1e-3


@pytest.mark.parametrize("target", [list, qpp.Polynomial.from_zeros])
def test_the_unique_gain_is_rescued_too(target):
    poles = np.array([-1, -2, -3, -4e5])
    assert own_miss(A.T - C.T @ qpp.place(A.T, C.T, target(poles), robust=False), poles) < 1e-3


def test_place_hits_wherever_the_printed_formula_does_and_never_misses_silently():
    hits = misses = 0
    for seed in range(300):
        plant = behind_lags(seed)
        (miss, warned), (printed_miss, _) = attempt(qpp.place, *plant), attempt(qpp.acker, *plant)
        assert warned == (miss > 0.05), seed
        for limit in (0.01, 0.05):
            assert miss <= limit or printed_miss > limit, seed
        hits, misses = hits + (not warned), misses + warned
    assert hits > 250 and misses > 0


@pytest.mark.parametrize("seed", [150, 174, 208, 260])
def test_an_observer_is_judged_on_the_matrix_that_its_user_forms(seed):
    """Round-off moves these poles by a few percent, and differently in the transpose."""
    A, B, poles = behind_lags(seed)
    with warnings.catch_warnings(record=True, action="always") as caught:
        L = qpp.place_observer(A.H, B.H, poles)
    assert bool(caught) == (own_miss(A.H - L @ B.H, poles) > 0.05)


@pytest.mark.parametrize("seed", [4, 10])
def test_with_two_inputs_a_slow_pole_counts_by_its_own_size(seed):
    A, B, poles = behind_lags(seed)
    B = Matrix(np.hstack([B.components, Matrix(np.eye(len(A))[-1]).components]))
    assert own_miss(A - B @ qpp.place(A, B, poles), poles) < 0.01


@pytest.mark.parametrize("seed", [12, 66])
def test_quaternionic_lags_with_zeros_that_ackermann_cannot_take_are_rescued_by_theorem_5(seed):
    A, B, poles = behind_lags(seed)
    zeros = random_members(poles * (1 - 0.5j))
    assert own_miss(A - B @ qpp.place(A, B, zeros, robust=False), poles * (1 - 0.5j)) < 0.01


def test_lags_at_the_edge_of_a_warning_get_none_if_the_gain_in_even_units_has_none():
    """Which gain is lucky here depends on the BLAS."""
    A, B, poles = behind_lags(174)
    problem = Problem(A, B, Matrix(poles).components[:, 0], classes_only=True, gain_weight=None)
    form = problem.even_form
    gain = gain_for_classes(form, problem.shifted_poles, problem.field)
    in_even_units = problem.trial(form.plant_gain(gain))
    _, warned = attempt(qpp.place, A, B, poles)
    assert in_even_units.warns or not warned
