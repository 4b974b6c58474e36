import numpy as np
import pytest
import scipy.linalg
from scipy.optimize import minimize

import qpp
from book.support.plants import oscillators
from qpp import Matrix
from tests.helpers import assert_close, embed, pole_error, random_matrix, random_plant


def measure(A, B, K, weight):
    condition = np.linalg.cond(embed(qpp.eig(A - B @ K)[1]), "fro").real
    return qpp.norm(K) ** weight * condition ** (1 - weight)


@pytest.mark.parametrize("inputs", [1, 3])
@pytest.mark.parametrize("n", [16, 64])
def test_oscillators_get_a_smaller_gain_at_little_cost(n, inputs):
    A, B, poles = oscillators(n, inputs)
    K = qpp.place(A, B, poles, gain_weight=0.75)
    weighted = qpp.assess(A, B, K, poles)
    default = qpp.assess(A, B, qpp.place(A, B, poles), poles)
    assert weighted.gain_norm < 0.95 * default.gain_norm
    assert weighted.condition < 2 * default.condition
    assert pole_error(A - B @ K, poles) < 1e-10


def test_it_matches_a_search_over_sylvester_equations(rng):
    A, B = rng.normal(size=(4, 4)), rng.normal(size=(4, 2))
    spectrum = scipy.linalg.block_diag([[-1, 2], [-2, -1]], -2, -3)

    def product(K):
        return np.linalg.norm(K) * np.linalg.cond(np.linalg.eig(A - B @ K)[1], "fro").real

    def cost(entries):
        W = entries.reshape(2, 4)
        return np.log(product(W @ np.linalg.inv(scipy.linalg.solve_sylvester(A, -spectrum, B @ W))))

    best = min(minimize(cost, rng.normal(size=8)).fun for _ in range(2))
    K = qpp.place(A, B, np.linalg.eigvals(spectrum), gain_weight=0.5).components
    assert not K[..., 1:].any()
    assert product(K[..., 0]) < 1.001 * np.exp(best)


@pytest.mark.parametrize("weight", [0, 0.5, 1])
@pytest.mark.parametrize("decades", [0, 3])
@pytest.mark.parametrize("inputs", [1, 2])
def test_it_beats_the_default_by_its_own_measure_on_every_run(rng, inputs, decades, weight):
    (A, B), poles = random_plant(rng, 4, inputs), [-1 + 1j, -2 + 3j, -3, -1.5 + 2j]
    D = Matrix(np.diag(np.logspace(0, decades, 4)))
    A, B = D @ A @ qpp.inv(D), D @ B
    K = qpp.place(A, B, poles, gain_weight=weight)
    assert pole_error(A - B @ K, poles) < 1e-8
    assert measure(A, B, K, weight) < measure(A, B, qpp.place(A, B, poles), weight)
    assert qpp.place(A, B, poles[::-1], gain_weight=weight) == K


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("repeats", [2, 3])
def test_repeated_poles(rng, repeats, real):
    (A, B), poles = random_plant(rng, 5, 2, real), [-1] * repeats + [-2, -3, -4][: 5 - repeats]
    K = qpp.place(A, B, poles, gain_weight=0.9)
    assert pole_error(A - B @ K, poles) < 1e-5
    assert qpp.norm(K) <= qpp.norm(qpp.place(A, B, poles)) * (0.99 if repeats == 2 else 1)


@pytest.mark.parametrize("real", [False, True])
def test_a_weak_input_is_spared(rng, real):
    (A, B), poles = random_plant(rng, 4, 3, real), [-1 + 1j, -1 - 1j, -2, -3]
    B = B @ np.diag([1e-5, 1, 1e4])
    K = qpp.place(A, B, poles, gain_weight=0.9)
    assert pole_error(A - B @ K, poles) < 1e-8
    assert qpp.norm(K) < qpp.norm(qpp.place(A, B, poles)) / 1e3


def test_poles_that_the_plant_has_already_need_no_gain(rng):
    A, B = random_plant(rng, 3, 2)
    assert qpp.norm(qpp.place(A, B, qpp.eigvals(A), gain_weight=0.9)) < 1e-6


def test_with_no_freedom_it_is_the_one_gain(rng):
    A, B = random_plant(rng, 3)
    assert_close(qpp.place(A, B, [-1, -2, -3], gain_weight=1), qpp.acker(A, B, [-1, -2, -3]))


def test_dependent_inputs_share_the_work_in_their_own_units(rng):
    (A, b), shares = random_plant(rng, 3, real=True), np.array([[1, 100]])
    expected = np.linalg.pinv(shares) @ qpp.acker(A, b, [-1, -2, -3])
    assert_close(qpp.place(A, b @ shares, [-1, -2, -3], gain_weight=0.5), expected)


def test_observer(rng):
    A, C, poles = random_matrix(rng, 4), random_matrix(rng, 2, 4), [-1, -2 + 1j, -3, 2j - 1]
    L = qpp.place_observer(A, C, poles, gain_weight=0.75)
    assert pole_error(A - L @ C, poles) < 1e-9
    assert qpp.norm(L) < qpp.norm(qpp.place_observer(A, C, poles))


@pytest.mark.parametrize("design", [qpp.place, qpp.place_observer])
@pytest.mark.parametrize(
    ("target", "weight", "cause"),
    [
        ([-1], -0.1, "from 0 to 1"),
        ([-1], 1.1, "from 0 to 1"),
        pytest.param([-1], 10**400, "from 0 to 1", id="huge"),
        ([-1], np.nan, "from 0 to 1"),
        ([-1], "0.5", "not str"),
        ([-1], True, "not bool"),
        (qpp.Polynomial([1, 1]), 0.5, "only one"),
    ],
)
def test_a_weight_that_makes_no_sense(design, target, weight, cause):
    with pytest.raises((ValueError, TypeError), match=f"gain_weight.*{cause}"):
        design(1, 1, target, gain_weight=weight)


def test_a_weight_needs_a_choice_of_gain():
    with pytest.raises(ValueError, match="gain_weight.*robust=False"):
        qpp.place(1, 1, [-1], robust=False, gain_weight=0)
