"""For each further route of `place`, a plant that gets a worse answer without it.

Those for narrow bands are in test_narrow_band.py, and those for stiff plants in test_stiff.py.
"""

import numpy as np
import pytest
import scipy.linalg

import qpp
from book.support.accuracy import best_gain
from qpp import Matrix
from tests.helpers import assert_close, pole_error
from tests.placement.plants import airliner, damped, held, masses, servo


def gain_error(A, B, poles):
    exact = best_gain(Matrix(A), Matrix(B), poles)
    return qpp.norm(qpp.place(A, B, poles) - exact) / qpp.norm(exact)


@pytest.mark.parametrize(("inductance", "inertia"), [(1e-6, 1e-4), (1e-5, 1e-3)])
def test_a_sampled_servo_keeps_its_digits_in_slow_units(inductance, inertia):
    a, b, poles = servo(inductance, inertia)
    assert gain_error(*held(a, b, 1e-4), np.exp(1e-4 * poles)) < 1e-12


@pytest.mark.parametrize("seed", [1, 2])
def test_a_row_of_masses_with_two_modes_damped_keeps_its_digits_by_refinement(seed):
    A, B = masses(np.random.default_rng(seed), 12)
    assert gain_error(A, B, damped(np.linalg.eigvals(A), 4, 0.02)) < 5e-12


@pytest.mark.parametrize("seed", [0, 1])
def test_twin_rows_of_masses_when_sampled_are_told_by_their_unsteady_pivot(seed):
    F, G = held(*masses(np.random.default_rng(seed), 8), 0.05)
    assert not qpp.is_controllable(scipy.linalg.block_diag(F, F), np.vstack([G, 3 * G]))


def test_a_large_dense_model_is_better_conditioned_for_the_sweeps(monkeypatch):
    rng = np.random.default_rng(3)
    problem = rng.normal(size=(40, 40)), rng.normal(size=(40, 8))
    poles = -rng.uniform(0.5, 5, 40)
    swept = qpp.assess(*problem, qpp.place(*problem, poles), poles)
    monkeypatch.setattr("qpp.placement._choice.sweep", lambda spaces, start: start)
    unswept = qpp.assess(*problem, qpp.place(*problem, poles), poles)
    assert swept.condition < unswept.condition


@pytest.mark.filterwarnings("ignore::qpp.PlacementWarning")
def test_a_cascade_of_tanks_is_not_spoiled_by_refinement():
    A, B = Matrix(np.diag(range(-29, 1)) + 0.1 * np.eye(30, k=-1)), Matrix(np.eye(30)[0])
    poles = Matrix(np.arange(-29, 1) - 0.3)
    expected = best_gain(A, B, poles)
    assert_close(qpp.place(A, B, poles), expected, 1e-13)


def test_integrators_with_nearly_repeated_poles_get_the_recurrences_smaller_gain():
    A, B = np.diag([1, 1, 0], k=1), np.eye(4)[:, 2:]
    assert qpp.norm(qpp.place(A, B, -1 - 1e-5 * np.arange(4))) < 10


def test_sixty_resonators_keep_their_units_since_even_ones_would_overflow():
    H = 1e6 * np.eye(60) + np.eye(60, k=1) + np.eye(60, k=-1)
    A = Matrix(scipy.linalg.block_diag(1j * H, -1))
    B = Matrix(np.eye(61)[0])
    poles = np.append(1j * np.linalg.eigvalsh(H) - 0.01, -1)
    assert pole_error(A - B @ qpp.place(A, B, poles, robust=False), poles) < 1e-6


def test_an_airliner_has_a_lower_minimum_that_only_a_random_start_finds(monkeypatch):
    A, B, poles = airliner(np.random.default_rng(8))

    def product():
        K = qpp.place(A, B, poles, gain_weight=0.5).real
        return np.linalg.norm(K) * np.linalg.cond(np.linalg.eig(A - B @ K)[1], "fro").real

    with_all = product()
    monkeypatch.setattr("qpp.placement._choice._MAX_RANDOM_STARTS", 0)
    assert with_all < 0.95 * product()
