"""For each special case in the test of controllability, a plant that is misjudged without it.

Those for narrow bands are in tests/placement/test_narrow_band.py.
"""

import numpy as np
import pytest
import scipy.linalg
import scipy.signal

import qpp
from tests.helpers import named_classes, pole_error
from tests.placement.plants import airliner, held, masses, micromachined, with_bias


def turned(rng, A, B):
    """In states that mix all the physical ones, as a model from identification has."""
    U = np.linalg.qr(rng.normal(size=A.shape))[0]
    return U @ A @ U.T, U @ B


@pytest.mark.parametrize("seed", [0, 1])
def test_twin_rows_of_masses_when_sampled_are_told_by_their_unsteady_pivot(seed):
    F, G = held(*masses(np.random.default_rng(seed), 8), 0.05)
    assert not qpp.is_controllable(scipy.linalg.block_diag(F, F), np.vstack([G, 3 * G]))


def test_an_identified_row_of_masses_has_its_fast_hidden_mode_told_by_its_eigenvector(rng):
    A, B = masses(rng, 14)
    A = scipy.linalg.block_diag(A, [[-0.1, 30], [-30, -0.1]])
    assert not qpp.is_controllable(*turned(rng, A, np.vstack([B, [[0], [0]]])))


@pytest.mark.parametrize("seed", [2])
def test_an_identified_row_of_masses_has_its_slow_bias_found_beside_a_fast_one(seed):
    rng = np.random.default_rng(seed)
    A, B = turned(rng, *with_bias(*with_bias(*masses(rng, 12), -0.0123), -12345))
    assert named_classes(qpp.place, A, B, range(26)) == ["-0.0123", "-12345"]


@pytest.mark.parametrize("seed", [7, 13])
def test_a_transfer_function_with_a_cancelled_pole_keeps_the_digits_of_its_others(seed):
    own = -np.sort(10 ** np.random.default_rng(seed).uniform(-1, 2, 8))
    A, _, C, _ = scipy.signal.tf2ss(np.poly(own[3:4]), np.poly(own))
    poles = np.where(own == own[3], own, 1.5 * own)
    assert pole_error(A - qpp.place_observer(A, C, poles) @ C, poles) < 2e-8


def test_micromachined_masses_do_not_blur_a_slowly_decaying_bias(rng):
    A, B, poles = micromachined(rng)
    assert named_classes(qpp.place, *with_bias(A, B, -1e-5), [*poles, -1]) == ["-1e-5"]


@pytest.mark.parametrize("seed", [1, 8])
def test_an_airliner_in_mixed_units_is_as_well_conditioned_with_a_bias_as_without(seed):
    A, B, poles = airliner(np.random.default_rng(seed))
    units = np.array([1e3, 1e-2, 1, 60])
    A = A * units[:, None] / units
    B = B * units[:, None]
    K = qpp.place(*with_bias(A, B), [*poles, 0])
    without = qpp.assess(A, B, qpp.place(A, B, poles), poles)
    assert qpp.assess(A, B, K[:, :4], poles).condition < 3 * without.condition


def test_a_sampled_bias_is_matched_by_six_digits_but_not_by_another_slow_pole(rng):
    A, B, poles = airliner(rng)
    F, G = held(*with_bias(A, B, -0.0123), 1e-4)
    poles = np.exp(1e-4 * poles)
    with pytest.warns(qpp.PlacementWarning, match=r"\[0.999999\] misses"):
        K = qpp.place(F, G, [*poles, 0.999999])
    assert pole_error(F - G @ K, [*poles, np.exp(-1.23e-6)]) < 1e-10
    assert named_classes(qpp.place, F, G, [*poles, 0.999995]) == ["0.99999877"]


def test_an_optical_cavity_is_named_with_its_faint_loss():
    A = np.diag([-500 * np.sqrt(2) + 1e15j, -1])
    assert named_classes(qpp.place, A, [0, 1], [-1, -2]) == ["-707.107 + 1e15i"]


def test_a_long_cascade_of_tanks_is_reached_though_its_eigenvectors_underflow():
    A = np.diag(np.arange(-99, 1)) + 0.1 * np.eye(100, k=-1)
    assert qpp.is_controllable(A, np.eye(100)[0])


def test_an_identified_airliner_has_a_gusts_triple_lag_named_by_its_one_class(rng):
    A, B, _ = airliner(rng)
    A, B = with_bias(*with_bias(*with_bias(A, B, -0.3), -0.3), -0.3)
    A[4, 5] = A[5, 6] = 1
    assert named_classes(qpp.place, *turned(rng, A, B), range(7)) == ["-0.3"] * 3
