"""Where there is a choice, the default gain is small, and its loop is well conditioned."""

import numpy as np
import pytest
from scipy.signal import place_poles

import qpp
from book.support.peers import slicot_gain
from book.support.plants import oscillators
from qpp import Matrix
from tests.helpers import pole_error, random_plant
from tests.placement.plants import airliner, airliner_behind_actuators, damped, quadcopter, truss


def gain_and_condition(A, B, K):
    vectors = np.linalg.eig(A - B @ K)[1]
    return np.linalg.norm(K), abs(np.linalg.cond(vectors, "fro"))


@pytest.mark.filterwarnings("ignore:Convergence was not reached")
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("aircraft", [quadcopter, airliner, airliner_behind_actuators])
def test_an_aircraft_gets_a_gain_that_compares_with_scipys(aircraft, seed):
    A, B, poles = aircraft(np.random.default_rng(seed))
    K = qpp.place(A, B, poles).real
    gain, condition = gain_and_condition(A, B, K)
    peer_gain, peer_condition = gain_and_condition(A, B, place_poles(A, B, poles).gain_matrix)
    assert pole_error(Matrix(A - B @ K), poles) < 1e-8
    assert gain * condition < 1.25 * peer_gain * peer_condition


@pytest.mark.parametrize("move", [1e-2, 1e-5])
def test_damping_two_modes_of_a_truss_costs_what_those_two_alone_would(rng, move):
    A, B = truss(rng)
    poles = damped(np.linalg.eigvals(A), 4, move)
    # Their own four states, with velocity feedback that is just enough.
    alone = np.linalg.norm(2 * move * np.linalg.pinv(B[1:4:2]))
    K = qpp.place(A, B, poles)
    assert pole_error(A - B @ K, poles) < 1e-10
    assert qpp.norm(K) < 1.25 * alone
    assert qpp.norm(qpp.place_observer(A.T, B.T, poles)) < 1.25 * alone


@pytest.mark.parametrize("inputs", [1, 3])
@pytest.mark.parametrize("observer", [False, True])
def test_moving_two_quaternionic_modes_costs_a_gain_in_proportion(inputs, observer):
    A, B, _ = oscillators(12, inputs)
    gains_per_move = []
    for move in (1e-1, 1e-4, 1e-7):
        poles = damped(qpp.eigvals(A), 2, move)
        K = qpp.place_observer(A.H, B.H, poles).H if observer else qpp.place(A, B, poles)
        assert pole_error(A - B @ K, poles) < 1e-11
        gains_per_move.append(qpp.norm(K) / move)
    assert gains_per_move == pytest.approx([gains_per_move[0]] * 3, rel=0.1)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("aircraft", [quadcopter, airliner, airliner_behind_actuators])
def test_an_aircraft_keeps_within_twice_the_best_conditioning(aircraft, seed):
    A, B, poles = aircraft(np.random.default_rng(seed))
    default = qpp.assess(A, B, qpp.place(A, B, poles), poles)
    best = qpp.assess(A, B, qpp.place(A, B, poles, gain_weight=0), poles)
    assert default.condition < 2 * best.condition


def test_ill_conditioned_modes_are_kept_only_if_a_weight_asks_for_it():
    A, B = random_plant(np.random.default_rng(0), 6, 3)
    poles = damped(qpp.eigvals(A), 2, 1e-4)
    best, default, weighted = (
        qpp.assess(A, B, qpp.place(A, B, poles, gain_weight=weight), poles)
        for weight in (0, None, 0.25)
    )
    assert default.condition < 2 * best.condition < weighted.condition
    assert weighted.gain_norm < 1e-3 < default.gain_norm < best.gain_norm


@pytest.mark.parametrize("inputs", [1, 3])
def test_the_oscillators_gain_is_near_slicots(inputs):
    pytest.importorskip("slycot")
    A, B, poles = oscillators(16, inputs)
    # The embedding of a quaternionic gain has twice its norm.
    assert qpp.norm(qpp.place(A, B, poles)) < 1.25 * np.linalg.norm(slicot_gain(A, B, poles)) / 2
