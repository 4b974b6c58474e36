"""Classes that no gain can move are planted, hidden, and then listed among the targets."""

import numpy as np
import pytest

import qpp
from qpp import Matrix, Polynomial
from tests.helpers import assert_close, named_classes, pole_error, random_matrix, random_plant

FIXED = {
    "simple": np.diag([np.pi, -1 / 70]),
    "pair": np.array([[-1, 17], [-17, -1]]) / 30,
    "twice": -np.eye(2) / 7,
    "integrator": np.zeros((1, 1)),
    "ramp": np.eye(2, k=1),
    "jordan": np.eye(3, k=1) - np.eye(3) / 3,
}
MOVED = [-1, -2 + 1j, -2 - 1j, -3]


def planted(rng, block, inputs, real):
    A, B = (M.components for M in random_plant(rng, 4 + len(block), inputs, real))
    A[4:], B[4:] = 0, 0
    A[4:, 4:, 0] = block
    return Matrix(A), Matrix(B)


@pytest.mark.parametrize("decades", [0, 5])
@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.parametrize(("inputs", "real"), [(1, True), (1, False), (2, True), (2, False)])
@pytest.mark.parametrize("kind", FIXED)
def test_the_message_names_what_to_list(rng, kind, inputs, real, mixed, decades):
    A, B = planted(rng, FIXED[kind], inputs, real)
    n, fixed = len(A), list(np.linalg.eigvals(FIXED[kind]))
    S = random_matrix(rng, n, real=real) if mixed else Matrix(np.eye(n))
    S = np.diag(np.logspace(-decades, decades, n)) @ S
    plant = S @ A @ qpp.inv(S), S @ B
    named = named_classes(qpp.place, *plant, MOVED + [-9] * len(fixed))
    for listed in (named, fixed):
        K = qpp.place(*plant, listed + MOVED)
        assert pole_error(A - B @ K @ S, MOVED + fixed) < (1e-3 if kind == "jordan" else 1e-6)
        assert not (real and K.components[..., 1:].any())


@pytest.mark.parametrize("n", [3, 30, 60])
def test_the_verdict_is_the_same_when_round_off_hides_the_class(n):
    modes = np.arange(1, n) * np.pi / 3
    A, B, moved = np.diag([*modes, modes[0]]), np.ones((n, 1)), list(modes - 0.25)
    assert named_classes(qpp.place, A, B, [*moved, 1.048]) == ["1.0472"]
    K = qpp.place(A, B, [*moved, 1.0472])
    assert pole_error(A - B @ K, [*moved, modes[0]]) < 1e-9


def test_a_class_that_is_fixed_twice_must_be_listed_twice():
    assert named_classes(qpp.place, np.diag([1, 2, 2]), [1, 0, 0], [-1, 2, -3]) == ["2", "2"]


@pytest.mark.parametrize("target", [[-1, -4], Polynomial([4, 5, 1])])
def test_the_gain_spends_nothing_on_a_fixed_class(target):
    assert_close(qpp.place([[1, -5], [-5, 1]], [-1, 1], target), [[-3.5, 3.5]])


def test_any_member_names_a_quaternionic_class():
    A, C = Matrix([["i", 0], [1, "2 + j"]]), Matrix([[1, 0]])
    assert named_classes(qpp.place_observer, A, C, [-1, -2]) == ["2 + i"]
    assert pole_error(A - qpp.place_observer(A, C, ["2 - k", -1]) @ C, [2 + 1j, -1]) < 1e-12


def test_a_very_fast_mode_does_not_blur_a_fixed_class():
    assert named_classes(qpp.place, np.diag([1e15, -100]), [1, 0], [-0.3, -1]) == ["-100"]
    assert_close(qpp.place(np.diag([1e15, -100]), [1, 0], [-4, -100]), [[1e15 + 4, 0]], 2e-16)


def test_a_high_frequency_does_not_excuse_the_wrong_damping():
    A = np.diag([5e-3 + 1000j, 2])
    assert named_classes(qpp.place, A, [0, 1], [-1e-3 + 1000j, -1]) == ["0.005 + 1000i"]


@pytest.mark.parametrize("seed", range(12))
def test_a_dense_identified_models_slow_hidden_class_is_found_beside_a_fast_one(seed):
    rng = np.random.default_rng(seed)
    A, B = rng.normal(size=(26, 26)) / 5, rng.normal(size=(26, 3))
    A[24:], B[24:] = 0, 0
    A[24, 24], A[25, 25] = -0.0123, -12345
    U = np.linalg.qr(rng.normal(size=(26, 26)))[0]
    assert named_classes(qpp.place, U @ A @ U.T, U @ B, range(26)) == ["-0.0123", "-12345"]


def test_with_no_input_the_gain_is_zero():
    assert qpp.place(np.diag([1, 2]), [0, 0], [2, 1]) == Matrix([[0, 0]])


def test_a_gain_weight_acts_on_the_part_that_moves(rng):
    (A, B), poles = planted(rng, FIXED["simple"], 2, False), [*MOVED, np.pi, -1 / 70]
    K = qpp.place(A, B, poles, gain_weight=0.9)
    assert pole_error(A - B @ K, poles) < 1e-9
    assert qpp.norm(K) < qpp.norm(qpp.place(A, B, poles))


def test_a_hidden_jordan_block_is_named_by_its_one_class(rng):
    A, B = planted(rng, FIXED["jordan"], 1, real=True)
    S = random_matrix(rng, len(A), real=True)
    assert named_classes(qpp.place, S @ A @ qpp.inv(S), S @ B, range(7)) == ["-0.333333"] * 3


def test_a_real_plant_with_a_hidden_fast_oscillator_keeps_a_real_gain(rng):
    frequencies = np.r_[1:16, 500]
    B = rng.normal(size=(32, 2))
    B[-2:] = 0
    U = np.linalg.qr(rng.normal(size=(32, 32)))[0]
    A = U @ np.kron(np.diag(frequencies), [[0, 1], [-1, 0]]) @ U.T
    upper = 1j * frequencies - np.r_[[0.25] * 15, 0]
    poles = np.r_[upper, upper.conj()]
    K = qpp.place(A, U @ B, np.where(abs(poles) == 500, poles * (1 + 2e-6), poles))  # six digits
    assert not K.components[..., 1:].any()
    assert pole_error(A - U @ B @ K, poles) < 1e-9
