"""For each route of `lqr`, a plant that needs it. The gains are compared with 150 digits."""

import numpy as np
import pytest
import scipy.linalg
import scipy.signal

import qpp
from book.support.reference import precise_regulator
from qpp import Matrix
from qpp.regulator import _newton, _starts


def assert_optimal(A, B, r, *, discrete=False, tolerance=1e-12):
    A, B = Matrix(A), Matrix(B)
    expected = Matrix(precise_regulator(A.components, B.components, 1, r, discrete))
    K = qpp.lqr(A, B, 1, r, discrete=discrete)[0]
    assert qpp.norm(K - expected) < tolerance * qpp.norm(expected)


def held(A, B, period):
    return scipy.signal.cont2discrete((np.array(A), np.array(B), 0, 0), period)[:2]


def four_pendulums():
    lengths = [0.5, 0.45, 0.4, 0.35]
    pendulums = [[[0, 1], [9.81 / length, 0]] for length in lengths]
    A = scipy.linalg.block_diag([[0, 1], [0, 0]], *pendulums)
    B = np.ravel([[0, 1], *([0, -1 / length] for length in lengths)])
    return A, B[:, None]


def libration_point():
    """A spacecraft near the Sun's and Earth's L2, in metres and seconds, with one thruster."""
    rate = 2e-7
    pull = np.diag([8.9, -2.9]) * rate**2
    coriolis = np.array([[0, 2], [-2, 0]]) * rate
    return np.block([[np.zeros((2, 2)), np.eye(2)], [pull, coriolis]]), np.eye(4)[:, 3:]


@pytest.mark.parametrize("r", [1e-4, 1e-2])
def test_four_pendulums_on_one_cart(r):
    """Doubling loses the gain that tells them apart, so this takes SciPy's start."""
    assert_optimal(*four_pendulums(), r, tolerance=1e-6)


def test_four_pendulums_are_left_once_round_off_stalls_their_cost(monkeypatch, spy):
    monkeypatch.setattr(_starts, "_by_doubling", _starts._by_scipy)
    solves = spy(_newton, "_solve_lyapunov")
    qpp.lqr(*four_pendulums(), 1, 1e-4)
    assert len(solves) < 20


def test_four_pendulums_sampled_at_a_megahertz():
    """The milder Q must suit the plant's own rate, which is that of A - I."""
    assert_optimal(*held(*four_pendulums(), 1e-6), 1e4, discrete=True, tolerance=1e-6)


def test_a_slow_reactor_bed_with_cheap_cooling():
    """From the milder Q, Newton's method must go on through steps whose error does not fall.

    The first cell is held at zero, and the unstable mode of the other two is mirrored.
    """
    rate = 1e-4
    A = rate * (np.eye(3, k=1) + np.eye(3, k=-1) + np.eye(3) / 2)
    poles = qpp.lqr(A, [1, 0, 0], np.diag([1, 0, 0]), 1e-12)[2]
    assert poles == pytest.approx([-1e6, -1.5 * rate, -0.5 * rate], rel=1e-4)


def test_a_sampled_spacecraft_waits_for_the_cost_of_its_states_in_metres():
    A, B = held(*libration_point(), 3600)
    Q = np.diag([0, 0, 0, 1.0])
    K = qpp.lqr(A, B, Q, 1e-8, discrete=True)[0].real
    units = np.array([2.0**22, 2.0**22, 1, 1])  # in which all the states' costs are alike
    even = qpp.lqr(A * units / units[:, None], B / units[:, None], Q, 1e-8, discrete=True)[0].real
    assert K * units == pytest.approx(even, rel=1e-11, abs=0)


def test_a_spacecraft_at_a_libration_point_with_only_its_distance_weighed():
    """Its poles are 25 decades apart, and the cost of the slowest is beyond double precision."""
    with pytest.warns(qpp.PlacementWarning, match="may be off by"):
        qpp.lqr(*libration_point(), np.diag([1, 0, 0, 0]), 1e-12)


@pytest.mark.parametrize("r", [1e-9, 1e-10, 1e-11])
def test_three_sampled_tanks_whose_total_is_weighed(r):
    """S settles at once, but with three cheap pumps for one job the gain takes more steps."""
    B = np.array([[1.1, 0.3, 0], [0.7, 0.9, 0.2], [0, 0.4, 1.3]])
    K = qpp.lqr(0.9 * np.eye(3), B, np.ones((3, 3)), r, discrete=True)[0]
    # So cheap a gain is the least one that empties the total in one step.
    flows = B.sum(axis=0)
    assert qpp.allclose(K, 0.9 * np.outer(flows, np.ones(3)) / (flows @ flows + r), rtol=1e-12)


@pytest.mark.parametrize("kilograms", [1e5, 1e6])
def test_a_heavy_rocket_with_its_thrust_in_newtons(kilograms):
    """So weak and dear an input takes the start from a milder Q."""
    A = [[0, 1, 0, 0], [0, 0, 20, 0], [0, 0, 0, 1], [0, 0, 4, 0]]
    assert_optimal(A, np.array([0, 1, 0, -0.1]) / kilograms, 1e4)


def test_coupled_microwave_cavities_in_radians_per_second():
    """Their damping is a billionth of their frequency, and needs the residual's extra digits."""
    couplings = np.eye(4, k=1) + np.eye(4, k=-1)
    assert_optimal(1j * (3e10 * np.eye(4) + 30 * couplings), [1, 0, 0, 0], 1e-3, tolerance=1e-10)


def test_a_resonator_of_a_gigahertz_in_metres_and_seconds():
    """Its states' units are nine decades apart, and the Schur form needs them balanced."""
    square = 6e9**2
    A = [[0, 1, 0, 0], [-square, -1e5, square / 10, 0], [0, 0, 0, 1], [square / 10, 0, -square, 0]]
    assert_optimal(A, [0, 1e6, 0, 0], 1)


def test_a_sampled_stage_with_two_cheap_motors_on_one_axis():
    """R + B* S B is nearly singular, so its inverse can only correct a gain."""
    A, B = held([[0, 1], [0, 0]], [[0, 0], [300, 700]], 0.01)
    assert_optimal(A, B, 1e-10, discrete=True, tolerance=1e-9)


@pytest.mark.parametrize("turn", [np.eye(2), np.array([[1, 1], [-1, 1]])])
def test_a_tank_whose_valve_cannot_reach_the_temperature_that_is_weighed(turn):
    A = turn @ np.diag([-3, -1]) @ np.linalg.inv(turn)
    K = qpp.lqr(A, turn[:, 0], np.outer(turn[:, 1], turn[:, 1]), 1)[0]
    assert qpp.norm(K) < 1e-15


@pytest.mark.parametrize("stiffness", [2.3, 70])
def test_twin_masses_that_are_pushed_alike_with_their_distance_weighed(stiffness):
    """The right gain is zero, so no error relative to it could be estimated."""
    A = np.kron(np.eye(2), [[0, 1], [-stiffness, -0.1]])
    A += np.kron([[1, -1], [-1, 1]], [[0, 0], [-0.3, 0]])
    distance = [1, 0, -1, 0]
    K = qpp.lqr(A, [0, 0.7, 0, 0.7], np.outer(distance, distance), 1)[0]
    assert qpp.norm(K) < 1e-12


def test_a_damped_spring_that_is_given_no_weight():
    """S is zero, so no error relative to it could be estimated."""
    K, S, poles = qpp.lqr([[0, 1], [-2, -2]], [0, 1], 0, 1)
    assert K.shape == (1, 2)
    assert qpp.norm(K) == qpp.norm(S) == 0
    assert poles == pytest.approx([-1 + 1j, -1 + 1j])
