import control
import numpy as np
import pytest

import qpp
from book.support.reference import precise_regulator
from qpp import Matrix, j, k
from qpp.algebra._precise import Precise
from qpp.regulator import _lqr, _newton, _starts
from qpp.regulator._equation import Riccati
from tests.helpers import assert_close, embed, pole_error, random_matrix, random_plant


@pytest.fixture
def solves(spy):
    """An entry for each of Newton's corrections."""
    return spy(_newton, "_solve_lyapunov")


def relative_error(actual, expected):
    return qpp.norm(actual - Matrix(expected)) / qpp.norm(expected)


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize(("n", "inputs"), [(1, 1), (3, 1), (5, 2)])
def test_agrees_with_python_control_on_the_real_embedding(rng, n, inputs, real, discrete):
    A, B = random_plant(rng, n, inputs, real)
    F, G = random_matrix(rng, n, real=real), random_matrix(rng, inputs, real=real)
    Q, R = F.H @ F, G.H @ G + np.eye(inputs)
    K, S, poles = qpp.lqr(A, B, Q, R, discrete=discrete)
    weights = [(embed(M) + embed(M).T) / 2 for M in (Q, R)]
    peer = control.dlqr if discrete else control.lqr
    gain, solution, _ = peer(embed(A), embed(B), *weights, method="scipy")
    assert_close(embed(K), gain)
    assert_close(embed(S), solution)
    assert pole_error(A - B @ K, poles) < 1e-9
    assert K.components[..., 1:].any() != real


@pytest.mark.parametrize("weight", [0, 1e-14])
def test_a_stable_plant_with_nothing_to_gain_is_left_alone(rng, weight):
    for _ in range(20):
        A, B = random_plant(rng, 3)
        assert qpp.norm(qpp.lqr(A - 5 * np.eye(3), B, weight * np.eye(3), 1)[0]) < 1e-12


def test_a_stable_mode_need_not_be_controllable():
    _, _, poles = qpp.lqr([["-1 + j", 0], [0, "2k"]], [0, 1], np.eye(2), 4)
    assert poles == pytest.approx([-1 + 1j, -0.5 + 2j])


@pytest.mark.parametrize(
    ("B", "Q", "R", "message"),
    [
        ([0, 1], np.eye(2), 1, r"cannot be stabilised.*\[1 \+ i\]"),
        ([1, 1], [[1, "j"], ["j", 1]], 1, "Q must be Hermitian"),
        ([1, 1], [[1, "2j"], ["-2j", 1]], 1, "Q must be positive semidefinite"),
        ([1, 1], np.eye(2), 0, "R must be positive definite"),
        ([1, 1], np.diag([1, 0]), 1, r"no stabilising solution.*weigh the class \[2i\]"),
        ([1, 1], "j", 1, "Q must be Hermitian"),
        ([1, 1], 1, -2, "R must be positive definite, but has the eigenvalue -2"),
        ([1, 1], [1, 2], 1, "Q must have shape 2 x 2"),
    ],
)
def test_a_problem_with_no_answer_says_why(B, Q, R, message):
    with pytest.raises(ValueError, match=message):
        qpp.lqr([["1 + j", 0], [0, "2k"]], B, Q, R)


def test_a_number_as_a_weight_is_that_multiple_of_the_identity(rng):
    A, B = random_plant(rng, 3, 2)
    assert_close(qpp.lqr(A, B, 3, 0.5)[0], qpp.lqr(A, B, 3 * np.eye(3), 0.5 * np.eye(2))[0], 0)


@pytest.mark.parametrize(
    ("a", "b", "q", "r"),
    [(5000, 1e-6, 0.01, 1), (5000, 1e-6, 1, 1), (1, 1, 1, 1e14), (1e-9, 1e12, 1e9, 1e-12)],
)
@pytest.mark.parametrize(("spin", "unit"), [(0, 1), (3 * j, k)])
def test_one_badly_scaled_state_has_its_closed_form(a, b, q, r, spin, unit):
    K = qpp.lqr(a + a * spin, b * unit, q, r)[0]
    assert relative_error(K, Matrix(unit).H * (a + np.sqrt(a**2 + b**2 * q / r)) / b) < 1e-14


def test_carex_12():
    # Example 12 of Benner, Laub and Mehrmann (1995): three scalar problems, reflected.
    V, a, q, r = np.eye(3) - 2 / 3, 1e6 * np.arange(1, 4), np.array([1e-6, 1, 1e6]), 1e6
    K = qpp.lqr(V * a @ V, np.eye(3), V * q @ V, r)[0]
    assert relative_error(K, V * (a + np.sqrt(a**2 + q / r)) @ V) < 1e-14


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("real", [False, True])
def test_the_gain_does_not_depend_on_units(rng, discrete, real):
    for _ in range(10):
        (A, B), F = random_plant(rng, 4, 2, real), random_matrix(rng, 4, real=real)
        K = qpp.lqr(A, B, F.H @ F, 1, discrete=discrete)[0]
        x, u = (np.diag(2.0 ** rng.integers(-25, 25, size)) for size in (4, 2))
        time, cost = 2.0 ** rng.integers(-30, 30, 2)
        time, back = 1 if discrete else time, np.linalg.inv(x)
        problem = time * back @ A @ x, time * back @ B @ u, cost * x @ F.H @ F @ x, cost * u @ u
        scaled = qpp.lqr(*problem, discrete=discrete)[0]
        assert relative_error(u @ scaled @ back, K) < 1e-11


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("real", [False, True])
def test_extreme_weights_agree_with_high_precision(rng, discrete, real):
    for _ in range(8):
        (A, B), (q, r) = random_plant(rng, 3, 1, real), 10 ** rng.uniform(-10, 10, 2)
        B = B * 10 ** rng.uniform(-8, 0)
        expected = precise_regulator(A.components, B.components, q, r, discrete)
        assert relative_error(qpp.lqr(A, B, q, r, discrete=discrete)[0], expected) < 1e-9


def test_a_sampled_plant_may_need_no_gain():
    K, S, _ = qpp.lqr([[0, "j"], [0, 0]], [0, "k"], 1, 1, discrete=True)
    assert_close(K, [[0, 0]], 1e-15)
    assert_close(S, np.diag([1, 2]), 1e-15)


@pytest.mark.parametrize("discrete", [False, True])
def test_a_hidden_class_on_the_boundary_is_named_with_its_cause(rng, discrete):
    for _ in range(10):
        F, b = random_matrix(rng, 3), random_matrix(rng, 3, 1)
        U = qpp.expm(F - F.H)
        A = U @ Matrix([["0.6j + 0.8k", 0, 0], [0, 2, "i"], [0, "j", -3]]) @ U.H
        rest = U @ np.diag([0, 1, 1]) @ U.H
        with pytest.raises(ValueError, match=r"Q does not weigh the class \[i\]"):
            qpp.lqr(A, b, rest, 1, discrete=discrete)
        with pytest.raises(qpp.UncontrollableError, match=r"move the class \[i\]"):
            qpp.lqr(A, rest @ b, 1, 1, discrete=discrete)


def test_what_must_be_movable_depends_on_the_kind_of_time():
    A = [["0.5", 0], [0, "-2 + j"]]
    assert qpp.lqr(A, [0, 1], 1, 1, discrete=True)[2][-1] == pytest.approx(0.5)
    with pytest.raises(qpp.UncontrollableError, match=r"\[-2 \+ i\]"):
        qpp.lqr(A, [1, 0], 1, 1, discrete=True)


@pytest.mark.parametrize("R", [[[1, "j"], ["-j", 1]], [[1, 1], [1, 1 + 4e-16]], np.diag([1, 0])])
def test_a_singular_input_weight_is_blamed(rng, R):
    with pytest.raises(ValueError, match="R must be positive definite, but is singular"):
        qpp.lqr(*random_plant(rng, 3, 2), 1, R)


def test_a_gain_that_round_off_has_spoiled_is_not_returned_silently():
    # Both inputs are nearly free, and only one mix of the states has a cost.
    A, B, Q = [[0.3, 0.7], [-0.2, 0.4]], [[1.1, 0.3], [0.7, -0.9]], np.ones((2, 2))
    with pytest.warns(qpp.PlacementWarning, match="may be off by"):
        qpp.lqr(A, B, Q, 1e-15, discrete=True)


def test_poles_too_far_apart_for_double_precision_are_refused_or_warned_of(rng):
    # Round-off decides on which side of the boundary the slow poles fall. Warnings are errors here.
    with pytest.raises((ValueError, qpp.PlacementWarning), match="the poles are too far apart"):
        qpp.lqr(*random_plant(rng, 3), 1e40, 1)


def test_a_negative_input_weight_is_not_lost_beside_a_huge_one():
    with pytest.raises(ValueError, match="R must be positive definite, but has the eigenvalue -1"):
        qpp.lqr(np.eye(2, k=1), np.eye(2), 1, np.diag([-1, 1e13]))


def test_poles_fifteen_decades_apart_still_count_as_stable():
    K = qpp.lqr(np.eye(2, k=1), [0, 1], np.diag([1, 1e15]), 1)[0]
    assert K.real[0] == pytest.approx([1, np.sqrt(1e15 + 2)])


def sampled(A, B, period):
    """The plant that a controller sees if it holds the input for each period."""
    n, m = B.shape
    joint = np.zeros((n + m, n + m, 4))
    joint[:n] = np.hstack([A.components, B.components])
    leap = qpp.expm(Matrix(joint) * period)
    return leap[:n, :n], leap[:n, n:]


@pytest.mark.parametrize("period", [1e-3, 1e-6, 1e-10])
@pytest.mark.parametrize("real", [False, True])
def test_quick_sampling_costs_no_digits(rng, period, real):
    chain = Matrix(np.eye(4, k=1)), Matrix([0, 0, 0, 1 if real else j])
    for plant in (chain, random_plant(rng, 3, 2, real)):
        A, B = sampled(*plant, period)
        expected = precise_regulator(A.components, B.components, 1, 1, True)
        assert relative_error(qpp.lqr(A, B, 1, 1, discrete=True)[0], expected) < 1e-12


def test_a_quickly_sampled_chain_in_uneven_units(rng):
    A, B = sampled(Matrix(np.eye(4, k=1)), Matrix([0, 0, 0, 1]), 1e-6)
    expected = precise_regulator(A.components, B.components, 1, 1, True)
    for _ in range(5):
        x = np.diag(2.0 ** rng.integers(-30, 30, 4))
        back = np.linalg.inv(x)
        K = qpp.lqr(back @ A @ x, back @ B, x @ x, 1, discrete=True)[0]
        assert relative_error(K @ back, expected) < 1e-12


@pytest.mark.parametrize("discrete", [False, True])
def test_a_narrow_band_plant(rng, discrete):
    H = rng.normal(size=(4, 4))
    A, B = Matrix(1j * (1e6 * np.eye(4) + H + H.T)), Matrix([0, 0, 0, 1])
    if discrete:
        A, B = sampled(A, B, 1e-6)
    K = qpp.lqr(A, B, 1, 1, discrete=discrete)[0]
    assert relative_error(K, precise_regulator(A.components, B.components, 1, 1, discrete)) < 1e-8
    assert not K.components[..., 2:].any()


@pytest.mark.parametrize("discrete", [False, True])
def test_an_ordinary_problem_needs_no_qz_and_one_correction(rng, monkeypatch, solves, discrete):
    monkeypatch.setattr(_starts, "_by_scipy", None)
    qpp.lqr(*random_plant(rng, 5, 3), 1, 1, discrete=discrete)
    assert len(solves) == 1


@pytest.mark.parametrize("discrete", [False, True])
def test_an_unstable_mode_without_a_weight_is_mirrored_in_any_units(rng, discrete):
    for _ in range(10):
        A = Matrix([[3, "j", 1], [0, "2 + k", "i"], [0, 0, "-1.5"]])
        x = np.diag(2.0 ** rng.integers(-30, 30, 3))
        back = np.linalg.inv(x)
        poles = qpp.lqr(back @ A @ x, back @ Matrix([1, k, 1]), 0, 1, discrete=discrete)[2]
        mirrored = [-2 / 3, 1 / 3, 0.4 + 0.2j] if discrete else [-3, -2 + 1j, -1.5]
        assert poles == pytest.approx(mirrored)


@pytest.mark.parametrize(("coupling", "strength"), [(1e-8, 1), (1e8, 1e-12)])
def test_unweighted_modes_are_mirrored_through_any_coupling(coupling, strength):
    A = [[2, coupling, 1], [0, 3, coupling], [0, 0, -1.5]]
    poles = qpp.lqr(A, [0, 0, strength], np.diag([0, 0, 1]), 1, discrete=True)[2]
    assert poles[1:] == pytest.approx([1 / 3, 1 / 2])


def test_a_stable_plant_is_spared_the_search_for_fixed_classes(monkeypatch):
    monkeypatch.setattr(_lqr, "split", None)
    assert_close(qpp.lqr(-3, 1, 16, 1)[0], 2)


@pytest.mark.parametrize("strength", [1e-12, 1e12])
def test_the_least_effort_does_not_depend_on_the_unit_of_the_input(rng, strength):
    for _ in range(6):
        A, B = random_plant(rng, 4)
        K = qpp.lqr(A + np.eye(4), B * strength, 0, 1)[0]
        assert relative_error(K * strength, qpp.lqr(A + np.eye(4), B, 0, 1)[0]) < 1e-9


def riccati(*matrices, discrete):
    return Riccati(*(Precise(np.array(M, dtype=float)) for M in matrices), discrete)


def test_newtons_method_waits_for_a_state_in_small_units():
    A, B = np.diag([1, 2]), np.diag([1, 1e15])
    problem = riccati(A, B, np.zeros((2, 2)), np.eye(2), discrete=False)
    K, _, _ = _newton.newton(problem, start=np.diag([2, 1e-27]))
    assert K[1, 1] * 1e15 == pytest.approx(4)


def test_newtons_method_outlasts_a_start_that_does_not_stabilise():
    A = np.array([[0.7, 2.3], [-1.7, -0.1]])
    B = np.array([[1.2], [1.1]])
    problem = riccati(A, B, np.eye(2), np.eye(1), discrete=True)
    K, _, _ = _newton.newton(problem, start=np.diag([1.1, 0.9]))
    assert_close(K, control.dlqr(A, B, np.eye(2), 1)[0])


def test_newtons_method_stops_when_an_accurate_gain_improves_no_more(solves):
    A = [[1.2, -0.1], [0, 1.4]]
    B = 1e3 * np.array([[-2.1, 0.9], [0.6, 0.8]])
    for strength in np.logspace(0, 1.5, 6):
        solves.clear()
        poles = qpp.lqr(A, strength * B, np.diag([0, 1]), 1, discrete=True)[2]
        assert poles[-1] == pytest.approx(1 / 1.2)
        assert len(solves) < 10


def test_a_start_that_breaks_down_is_left_at_once(solves):
    poles = qpp.lqr([[1, 2], [0, 3]], [0, 1], 0, 1)[2]
    assert poles == pytest.approx([-3, -1])
    assert len(solves) < 50


def test_round_off_that_repeats_itself_does_not_pass_for_convergence():
    B = 1e11 * np.array([[1.4, -2.4], [-0.8, -1]])
    with pytest.warns(qpp.PlacementWarning, match="may be off by"):
        qpp.lqr([[0.8, 0.5], [0, 0.9]], B, np.diag([0, 1]), 1, discrete=True)


def test_a_slow_plant_with_a_strong_input():
    A = 1e-6 * np.array([[2, 0.7, 0.7], [0, -0.2, -0.6], [0, 0, 2]])
    poles = qpp.lqr(A, [0, 5e4, -1.9e5], np.diag([0, 0, 1]), 1)[2]
    assert poles == pytest.approx([-1.9e5, -2e-6, -2e-7], rel=1e-3)


def test_a_stable_plant_with_no_input_has_the_cost_of_its_free_response():
    K, S, _ = qpp.lqr("-2 + j", 0, 8, 1)
    assert_close(K, 0)
    assert_close(S, 2)


@pytest.mark.parametrize(("strength", "q", "r"), [(1e104, 1e137, 1), (1e200, 1, 1e-250)])
def test_a_problem_out_of_range_is_refused_in_our_words_and_not_in_lapacks(capfd, strength, q, r):
    with pytest.raises(ValueError, match="no stabilising solution was found"):
        qpp.lqr([[-0.4, 0], [1.5, -3]], strength * np.array([-1.4, -0.7]), q, r)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("scale", [1e-180, 1e180])
def test_the_unit_of_the_cost_may_be_too_extreme_to_square(rng, scale):
    A, B = random_plant(rng, 3, 2)
    assert relative_error(qpp.lqr(A, B, scale, scale)[0], qpp.lqr(A, B, 1, 1)[0]) < 1e-11
