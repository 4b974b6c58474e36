"""Modes that share one high frequency, and are coupled by far less."""

import numpy as np
import pytest

import qpp
from book.support.accuracy import best_gain
from qpp import Matrix
from qpp.placement import _descent
from tests.helpers import pole_error, random_matrix


def resonators(rng, n, frequency):
    """The real symmetric matrix of a disordered chain, and its own frequencies with damping."""
    H = np.diag(rng.normal(size=n) / 4) + np.eye(n, k=1) + np.eye(n, k=-1)
    H += frequency * np.eye(n)
    return H, -0.1 + 1j * np.linalg.eigvalsh(H)


def unitary(rng, n):
    M = random_matrix(rng, n)
    return qpp.expm(M - M.H)


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("frequency", [1e2, 1e6, 1e8])
def test_the_default_gain_does_not_grow_with_the_frequency(rng, frequency, turned):
    H, poles = resonators(rng, 5, frequency)
    U = unitary(rng, 5) if turned else Matrix(np.eye(5))
    A = U @ Matrix(1j * H) @ U.H
    B = U[:, 0]
    K = qpp.place(A, B, poles)
    # The complex gain that ignores the modes at -iω is the same at every frequency.
    baseband = best_gain(Matrix(1j * H), Matrix(np.eye(5)[0]), poles)
    assert qpp.norm(K) == pytest.approx(qpp.norm(baseband), rel=1e-2)
    assert pole_error(A - B @ K, poles) < 1e-13 * frequency


def test_nor_does_it_on_a_long_chain():
    H = 1e8 * np.eye(48) + np.eye(48, k=1) + np.eye(48, k=-1)
    problem = Matrix(1j * H), Matrix(np.eye(48)[0]), 1j * np.linalg.eigvalsh(H) - 0.01
    complex_gain = qpp.place(*problem, robust=False)
    assert qpp.norm(qpp.place(*problem)) == pytest.approx(qpp.norm(complex_gain), rel=1e-2)


@pytest.mark.parametrize("real", [False, True])
def test_with_two_inputs_the_default_is_near_the_weighted_gain(rng, real):
    H, poles = resonators(rng, 4, 1e4)
    A = 1j * H
    B = np.eye(4)[:, [0, -1]]
    if real:
        A = np.kron(H, [[0, 1], [-1, 0]])
        B = np.kron(B, [[1], [0]])
        poles = np.r_[poles, poles.conj()]
    K = qpp.place(A, B, poles)
    assert qpp.norm(K) < 2
    assert pole_error(Matrix(A) - B @ K, poles) < 1e-9
    assert not (real and K.components[..., 1:].any())


def test_a_repeated_pole_gets_a_small_gain_too():
    H, poles = resonators(np.random.default_rng(35), 4, 1e3)
    poles[1] = poles[0]
    assert qpp.norm(qpp.place(1j * H, np.eye(4)[:, [0, -1]], poles)) < 10


def test_the_default_finds_the_resonators_small_gain_in_a_few_steps(rng, spy, monkeypatch):
    monkeypatch.setattr("qpp.placement._choice._RANDOM_STARTS", 0)
    descents = spy(_descent, "minimize")
    H, poles = resonators(rng, 6, 1e3)
    assert qpp.norm(qpp.place(1j * H, np.eye(6)[0], poles)) < 10
    assert sum(descent.nit for descent in descents) <= 40


@pytest.mark.parametrize("weight", [None, 0.5, 1])
def test_a_gain_of_zero_is_found(rng, weight):
    U = unitary(rng, 3)
    poles = np.array([-1 + 1j, -2 + 3j, -3 + 2j])
    K = qpp.place(U @ Matrix(np.diag(poles)) @ U.H, np.eye(3), poles, gain_weight=weight)
    assert qpp.norm(K) < 1e-12


@pytest.mark.parametrize("frequency", [1e3, 1e6])
def test_a_real_plant_gets_its_one_gain_to_the_digits_that_its_data_hold(rng, frequency):
    H, poles = resonators(rng, 6, frequency)
    A = Matrix(np.kron(H, [[0, 1], [-1, 0]]))
    B = Matrix(np.eye(12)[0])
    poles = np.r_[poles, poles.conj()]
    exact = best_gain(A, B, poles)
    assert qpp.norm(qpp.place(A, B, poles) - exact) < 1e-13 * frequency * qpp.norm(exact)


@pytest.mark.parametrize("frequency", np.logspace(2, 7, 6))
def test_a_chain_driven_from_its_end_is_controllable(rng, frequency):
    chain = 1j * (frequency * np.eye(24) + np.eye(24, k=1) + np.eye(24, k=-1))
    B = np.eye(24)[:, [0, 12, 23]]
    assert qpp.is_controllable(chain, B)
    poles = np.linalg.eigvals(chain) - 0.01
    assert pole_error(Matrix(chain) - B @ qpp.place(chain, B, poles), poles) < 1e-12 * frequency


@pytest.mark.parametrize("frequency", [1e2, 1e6])
def test_a_dark_mode_is_still_found(rng, frequency):
    """Driven in its middle, a symmetric chain's odd mode feels nothing."""
    U = unitary(rng, 3)
    A = U @ Matrix(1j * (frequency * np.eye(3) + np.eye(3, k=1) + np.eye(3, k=-1))) @ U.H
    assert qpp.is_controllable(A, U[:, 0])
    assert not qpp.is_controllable(A, U[:, 1])


def test_resonators_do_not_give_up_a_small_gain_for_the_last_digits_of_their_damping():
    H, poles = resonators(np.random.default_rng(20), 5, 4e6)
    A = np.kron(H, [[0, 1], [-1, 0]])
    assert qpp.norm(qpp.place(A, np.eye(10)[:, [0, 8, 4]], np.r_[poles, poles.conj()])) < 1


@pytest.mark.parametrize("frequency", [20427.1, 395451.0])
def test_a_chain_with_two_inputs_is_acquitted_by_its_eigenvectors(frequency):
    chain = 1j * (frequency * np.eye(14) + np.eye(14, k=1) + np.eye(14, k=-1))
    B = np.eye(14)[:, [0, 7]]
    poles = np.linalg.eigvals(chain) - 0.01
    assert pole_error(Matrix(chain) - B @ qpp.place(chain, B, poles), poles) < 1e-12 * frequency
