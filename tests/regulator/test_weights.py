"""What `lqr` forgives in a weight, and what it does not."""

import numpy as np
import pytest

import qpp
from qpp import Matrix
from tests.helpers import random_matrix, random_plant

ROUNDINGS = {
    "single precision": (lambda parts: parts.astype(np.float32).astype(float), 1e4, 1e-5),
    "four decimals": (lambda parts: parts.round(4), 1, 1e-2),
    "both": (lambda parts: parts.round(4).astype(np.float32).astype(float), 1, 1e-2),
    "five digits": (np.vectorize(lambda value: float(f"{value:.5g}")), 1e4, 1e-2),
}


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize("real", [False, True])
def test_a_rounded_output_weight_gives_the_right_gain(rng, rounding, real):
    rounded, scale, tolerance = ROUNDINGS[rounding]
    for n in (2, 3, 3, 4, 6, 6):
        A, B = random_plant(rng, n, 2, real)
        C = random_matrix(rng, 1, n, real)
        Q = scale * C.H @ C
        K = qpp.lqr(A, B, Matrix(rounded(Q.components)), scale)[0]
        assert qpp.allclose(K, qpp.lqr(A, B, Q, scale)[0], rtol=tolerance)


def test_products_in_single_precision_need_not_be_symmetric(rng):
    A, B = random_plant(rng, 5, 2, real=True)
    C, W = rng.normal(size=(2, 5)), np.array([[2, 0.3], [0.3, 1]])
    weights = [(M.T @ N @ M) for M, N in [(C, W), (W, W)]]
    singles = [(M.T @ N @ M) for M, N in [map(np.float32, pair) for pair in [(C, W), (W, W)]]]
    assert np.any(singles[0] != singles[0].T)
    assert qpp.allclose(qpp.lqr(A, B, *singles)[0], qpp.lqr(A, B, *weights)[0], rtol=1e-5)


def test_two_lags_whose_output_weight_was_typed_to_four_decimals():
    # With so cheap an input, the Riccati equation of Q as typed has no solution.
    A, B, C = -np.eye(2), np.eye(2), np.array([[1, 0.005]])
    K = qpp.lqr(A, B, (C.T @ C).round(4), 1e-8)[0]
    assert qpp.allclose(K, qpp.lqr(A, B, C.T @ C, 1e-8)[0], rtol=1e-2)


def test_a_state_without_a_weight_does_not_stand_in_the_way():
    C = np.array([[1 / 3, 0, 1 / 7, 1 / 11]])
    A, B, Q = np.eye(4, k=1), np.eye(4)[-1], C.T @ C
    assert qpp.allclose(qpp.lqr(A, B, np.float32(Q), 1)[0], qpp.lqr(A, B, Q, 1)[0], rtol=1e-5)


@pytest.mark.parametrize(
    "Q", [np.diag([1, -1e-13]), [[1, 1e-13], [0, 0]], [[np.pi, 1e-7], [1e-7, 0]]]
)
def test_round_off_beside_a_large_weight_is_forgiven(Q):
    A, B = np.eye(2, k=1), [0, 1]
    expected = qpp.lqr(A, B, np.diag([Q[0][0], 0]), 1)[0]
    assert qpp.allclose(qpp.lqr(A, B, Q, 1)[0], expected, rtol=1e-6)


@pytest.mark.parametrize(
    "Q",
    [
        np.diag([1e6, -1]),
        np.diag([1, -1e-4]),
        [[1e6, 2e3], [2e3, 1]],
        [[1, 2e-3], [2e-3, 1e-6]],
        [[np.pi * 1e10, 2e5], [2e5, 1]],
        [[0, np.pi * 10], [np.pi * 10, 0]],
        [[1, 1.001], [1.001, 1]],
        [[1e-4, 2e-4], [2e-4, 1e-4]],
        np.pi * np.array([[1, 1.00001], [1.00001, 1]]),
    ],
)
def test_a_weight_that_is_really_indefinite_is_refused(Q):
    with pytest.raises(
        ValueError, match="Q must be positive semidefinite, but has the eigenvalue -"
    ):
        qpp.lqr(np.eye(2, k=1), [0, 1], Q, 1)


@pytest.mark.parametrize("Q", [[[1, 0.5], [0.501, 1]], [[1e8, 1], [0, 1e-4]], [[1, 0.1], [0, 1]]])
def test_a_weight_that_is_really_asymmetric_is_refused(Q):
    with pytest.raises(ValueError, match="Q must be Hermitian"):
        qpp.lqr(np.eye(2, k=1), [0, 1], Q, 1)


def test_rounding_explains_no_negative_weight_on_the_diagonal():
    with pytest.raises(ValueError, match="Q must be positive semidefinite"):
        qpp.lqr(np.eye(4, k=1), [0, 0, 0, 1], np.diag([1, 1, 1, -1e-4]), 1)


def test_many_states_do_not_excuse_a_large_error():
    Q = np.eye(40)
    Q[0, 1] = Q[1, 0] = 1.0015
    with pytest.raises(ValueError, match="Q must be positive semidefinite"):
        qpp.lqr(-np.eye(40), np.ones(40), Q, 1)
