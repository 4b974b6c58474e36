import numpy as np
import pytest
import scipy.signal

import qpp
from book.support.accuracy import best_gain
from book.support.plants import gaussian, oscillators, random_members
from qpp import Matrix, Polynomial
from tests.helpers import (
    SIZES,
    assert_close,
    embed,
    pole_error,
    random_matrix,
    random_plant,
    random_quaternions,
)


@pytest.mark.filterwarnings("ignore::qpp.PlacementWarning")
@pytest.mark.parametrize("family", [oscillators, gaussian])
@pytest.mark.parametrize("n", [2, 8, 16, 32, 64])
@pytest.mark.parametrize("commuting", [True, False])
def test_the_unique_gain_has_eleven_correct_digits(family, n, commuting):
    A, B, poles = family(n)
    zeros = Matrix(poles) if commuting else random_members(poles)
    expected = best_gain(A, B, zeros).components
    error = qpp.place(A, B, zeros, robust=False).components - expected
    assert np.linalg.norm(error) < 1e-11 * np.linalg.norm(expected)


@pytest.mark.parametrize("inputs", [1, 3])
@pytest.mark.parametrize("n", [8, 16, 32, 64])
@pytest.mark.parametrize("seed", [0, 1])
def test_oscillators_are_damped_accurately_by_a_small_gain(n, inputs, seed):
    A, B, poles = oscillators(n, inputs, seed)
    K = qpp.place(A, B, poles)
    assert pole_error(A - B @ K, poles) < 1e-10
    assert np.linalg.norm(K.components) < 15


@pytest.mark.parametrize("robust", [True, False])
def test_many_real_modes_are_damped_through_one_input(rng, robust):
    frequencies = np.arange(1, 41)
    A, B = np.kron(np.diag(frequencies), [[0, 1], [-1, 0]]), rng.normal(size=80)
    poles = -0.5 + 1j * np.r_[frequencies, -frequencies]
    assert pole_error(A - Matrix(B) @ qpp.place(A, B, poles, robust=robust), poles) < 1e-10


@pytest.mark.parametrize("stiffness", [None, 1, 1e4])
def test_a_long_chain_driven_from_one_end_gets_an_accurate_gain(stiffness):
    A = np.eye(32, k=1) - 2 * np.eye(32) + np.eye(32, k=-1)  # a heated rod
    if stiffness:  # masses and springs
        A = np.kron([[0, stiffness], [0, 0]], A[:16, :16]) + np.eye(32, k=-16)
    B, poles = Matrix(np.eye(32)[0]), Matrix(np.linalg.eigvals(A) - 0.01 * (stiffness or 1) ** 0.5)
    expected = best_gain(Matrix(A), B, poles)
    assert_close(qpp.place(A, B, poles), expected, 1e-11)


def test_a_real_hessenberg_form_does_not_make_the_gain_real():
    assert_close(qpp.place([[0, 1], [0, 0]], [0, "j"], [-1, -2], robust=False), [["-2j", "-3j"]])


@pytest.mark.parametrize("n", SIZES)
def test_the_single_input_routes_agree(rng, n):
    (A, B), zeros = random_plant(rng, n), random_quaternions(rng, n)
    expected = qpp.place_companion(A, B, zeros)
    assert_close(qpp.place(A, B, zeros, robust=False), expected)
    assert_close(qpp.place(A, B, Polynomial.from_zeros(zeros)), expected)


@pytest.mark.parametrize("zeros", [["j", "j", "1 + k"], ["j", "k", "j"], [-1, "j", -1]])
def test_repeated_zeros_mean_the_same_on_every_route(rng, zeros):
    A, B = random_plant(rng, 3)
    assert_close(qpp.place(A, B, zeros, robust=False), qpp.place_companion(A, B, zeros))


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("inputs", [1, 2, 3, 6])
@pytest.mark.parametrize(
    "poles",
    [[0] * 5, [-1] * 4 + [-2], [-1 + 1j, -1 - 1j] * 2 + [-1], [-1 + 1j] * 5, [-1, -1, -2, -2, 1j]],
)
def test_any_multiplicity(rng, poles, inputs, real):
    A, B = random_plant(rng, 5, inputs, real)
    closed_loop = embed(A - B @ qpp.place(A, B, poles))
    # A Jordan block blurs the eigenvalues, but not the traces of the powers.
    for power in range(1, 11):
        trace = np.trace(np.linalg.matrix_power(closed_loop, power)) / 4
        assert trace == pytest.approx(np.sum(np.power(poles, power)).real, abs=1e-5, rel=1e-6)


@pytest.mark.parametrize(("inputs", "steps"), [(1, 6), (2, 3), (3, 2)])
def test_deadbeat_takes_the_fewest_steps(rng, inputs, steps):
    A, B = random_plant(rng, 6, inputs)
    assert qpp.norm((A - B @ qpp.place(A, B, [0] * 6)) ** steps) < 1e-9


def test_dependent_and_zero_columns_of_b(rng):
    A, b = random_plant(rng, 4, 2)
    B, poles = b @ Matrix([[1, "j", 0, 0], [0, "2k", 0, 1]]), [-1, -2 + 1j, -3, -3]
    assert pole_error(A - B @ qpp.place(A, B, poles), poles) < 1e-10


@pytest.mark.parametrize("inputs", [1, 2, 3])
def test_a_real_problem_gets_a_real_gain_as_well_conditioned_as_scipys(rng, inputs):
    poles = [-1, -2 + 1j, -2 - 1j, -3, -1 + 2j, -1 - 2j]
    for _ in range(5):
        A, B = rng.normal(size=(6, 6)), rng.normal(size=(6, inputs))
        K = qpp.place(A, B, poles).components
        assert not K[..., 1:].any()
        assert pole_error(A - B @ K[..., 0], poles) < 1e-7
        peer = scipy.signal.place_poles(A, B, poles, maxiter=500).gain_matrix
        ours, theirs = (np.linalg.cond(np.linalg.eig(A - B @ F)[1]) for F in (K[..., 0], peer))
        assert ours < 2 * theirs


def test_a_real_plant_takes_a_pole_with_no_partner(rng):
    (A, B), poles = random_plant(rng, 3, real=True), [-1 + 1j, -2, -3]
    assert pole_error(A - B @ qpp.place(A, B, poles), poles) < 1e-9


def test_the_gain_depends_on_the_classes_alone_and_is_repeatable(rng):
    A, B = random_plant(rng, 4, 2)
    K = qpp.place(A, B, [-1 + 1j, -2 + 2j, -3, -4])
    assert qpp.place(A, B, [-1 + 1j, -2 + 2j, -3, -4]) == K
    assert qpp.place(A, B, [-4, "-2 - 2k", "-1 + j", -3]) == K


@pytest.mark.parametrize("inputs", [1, 2])
@pytest.mark.parametrize("decades", [6, 30])
def test_units_do_not_matter(rng, inputs, decades):
    (A, B), poles = random_plant(rng, 5, inputs), -np.arange(1, 6) / 2 + 1j
    units = np.logspace(-decades, decades, 5)
    D, D_inv = Matrix(np.diag(units)), Matrix(np.diag(1 / units))
    K = qpp.place(D @ A @ D_inv, D @ B, poles)
    assert pole_error(A - B @ K @ D, poles) < 1e-7


@pytest.mark.parametrize("outputs", [1, 2])
def test_observer(rng, outputs):
    A, C, poles = random_matrix(rng, 4), random_matrix(rng, outputs, 4), [-1, -2 + 1j, -3, 2j - 1]
    assert pole_error(A - qpp.place_observer(A, C, poles) @ C, poles) < 1e-8


def test_an_unobservable_pair_is_refused():
    with pytest.raises(qpp.UncontrollableError, match=r"not observable.*\[2 \+ i\]"):
        qpp.place_observer([["i", 0], [1, "2 + j"]], [1, 0], [-1, -2])


def test_a_gain_that_overflows_is_an_error(rng):
    with pytest.raises(ValueError, match="overflows"):
        qpp.place(*random_plant(rng, 3), [-1e200, -2e200, -3e200])
