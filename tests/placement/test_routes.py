"""For each route and special case of `place`, a plant that gets a worse answer without it.

Those for narrow bands, stiff plants and sampled ones have files of their own, and those for classes
that cannot be moved are in tests/control/controllability.
"""

import tracemalloc

import numpy as np
import pytest
import scipy.linalg

import qpp
from book.support.accuracy import best_gain
from book.support.plants import one_axis, random_members, resonators, rod
from qpp import Matrix
from tests.helpers import embed, pole_error
from tests.placement.plants import (
    airliner,
    airliner_behind_actuators,
    damped,
    held,
    masses,
    micromachined,
    quadcopter,
    servo,
)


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


@pytest.mark.filterwarnings("ignore::qpp.PlacementWarning")
def test_a_high_pass_filter_in_observer_form_gets_units_no_slower_than_its_couplings():
    own = -(10 ** np.random.default_rng(14).uniform(-1, 3, 8))
    A = np.eye(8, k=-1)
    A[:, -1] = -np.poly(own)[:0:-1]
    exact = best_gain(Matrix(A), Matrix(np.eye(8)[-1]), 2 * own)
    K = qpp.place(A, np.eye(8)[-1], 2 * own, robust=False)
    assert qpp.norm(K - exact) < 2e-11 * qpp.norm(exact)


def test_a_rod_with_a_double_pole_is_refined_only_in_its_others():
    A, B, poles = rod(32)
    poles = np.sort(poles.real)
    poles[-2] = poles[-1] * (1 + 1e-15)  # the reference needs distinct ones
    assert gain_error(A, B, poles) < 1e-6


def test_a_long_rod_needs_several_steps_of_refinement():
    A, B, poles = rod(56)
    assert pole_error(A - B @ qpp.place(A, B, poles, robust=False), poles) < 1e-8


@pytest.mark.parametrize("seed", [0])
def test_sixty_oscillators_about_one_axis_are_refined_on_evenly_scaled_eigenvectors(seed):
    A, B, poles = one_axis(60)
    zeros = random_members(poles, seed)
    exact = best_gain(A, B, zeros)
    with pytest.warns(qpp.PlacementWarning):  # even the exact gain misses, once it is rounded
        K = qpp.place(A, B, zeros, robust=False)
    assert qpp.norm(K - exact) < 1e-7 * qpp.norm(exact)


@pytest.mark.parametrize("seed", [0, 5])
def test_micromachined_masses_whose_units_hide_states_get_a_choice_in_even_ones(seed):
    A, B, poles = micromachined(np.random.default_rng(seed))
    assert qpp.norm(qpp.place(A, B, poles, gain_weight=0.9)) < 0.99 * qpp.norm(
        qpp.place(A, B, poles)
    )


@pytest.mark.parametrize("seed", [0, 1])
def test_a_quadcopter_with_rotors_in_different_units_keeps_its_digits(seed):
    A, B, poles = quadcopter(np.random.default_rng(seed))
    B = np.hstack([B, B[:, :2]]) * [1e-7, 1e-7, 1e7, 1e7, 1e-7, 1]
    assert pole_error(A - B @ qpp.place(A, B, poles), poles) < 1e-9


def test_resonators_with_one_class_four_times_pair_it_off_in_spheres():
    """That is two Jordan blocks of length 2, and not one of length 4."""
    A, B = resonators(4)
    loop = embed(A - B @ qpp.place(A, B, [-1 + 1j] * 4))
    sphere = loop @ loop + 2 * loop + 2 * np.eye(16)
    assert abs(sphere @ sphere).max() < 1e-9


def test_an_airliner_with_a_triple_pair_shares_the_last_between_its_two_actuators(rng):
    A, B, _ = airliner_behind_actuators(rng)
    poles = [-1 + 1j, -1 - 1j] * 3
    K = np.asarray(qpp.place(A, B, poles), dtype=float)
    assert np.poly(A - B @ K) == pytest.approx(np.poly(poles), rel=1e-6)


def test_an_airliner_whose_poles_differ_by_round_off_gets_the_gain_of_repeated_ones(rng):
    A, B, _ = airliner(rng)
    gain = qpp.norm(qpp.place(A, B, [-0.3, -0.3 - 5e-13, -0.3 - 1e-12, -1]))
    assert gain < 2 * qpp.norm(qpp.place(A, B, [-0.3, -0.3, -0.3, -1]))


@pytest.mark.parametrize("seed", [13, 14])
def test_a_quadcopters_double_poles_that_a_root_finder_split_into_pairs_count_as_real(seed):
    A, B, _ = quadcopter(np.random.default_rng(seed))
    poles = np.r_[[-1.1 + 1e-8j, -1.1 - 1e-8j] * 3, -2 - np.arange(6)]
    assert qpp.norm(qpp.place(A, B, poles)) < 4 * qpp.norm(qpp.place(A, B, poles.real))


@pytest.mark.parametrize("seed", [0, 1])
def test_an_airliner_with_close_poles_gets_a_lighter_weight_where_the_heaviest_misses(seed):
    A, B, _ = airliner(np.random.default_rng(seed))
    poles = -1 - 0.01 * np.arange(4)
    K = qpp.place(A, B, poles, gain_weight=1)
    assert pole_error(A - B @ K, poles) < 1e-6
    assert qpp.norm(K) < 0.7 * qpp.norm(qpp.place(A, B, poles))


def test_a_rod_with_a_heater_in_every_cell_does_not_fill_the_memory(monkeypatch):
    monkeypatch.setattr("qpp.placement._subspaces._MAX_ENTRIES", 10_000)
    A, _, poles = rod(40)
    tracemalloc.start()
    K = qpp.place(A, np.eye(40), poles)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 40 * 80 * 80 * 16  # what the whole bases alone would take
    assert pole_error(A - K, poles) < 1e-10


def test_integrators_with_nearly_repeated_poles_get_the_recurrences_smaller_gain():
    A, B = np.diag([1, 1, 0], k=1), np.eye(4)[:, 2:]
    assert qpp.norm(qpp.place(A, B, -1 - 1e-5 * np.arange(4))) < 10


def test_sixty_resonators_keep_their_units_since_even_ones_would_overflow():
    H = 1e6 * np.eye(60) + np.eye(60, k=1) + np.eye(60, k=-1)
    A = Matrix(scipy.linalg.block_diag(1j * H, -1))
    B = Matrix(np.eye(61)[0])
    poles = np.append(1j * np.linalg.eigvalsh(H) - 0.01, -1)
    assert pole_error(A - B @ qpp.place(A, B, poles, robust=False), poles) < 1e-6


@pytest.mark.parametrize("seed", [3, 8])
def test_an_airliner_has_a_lower_minimum_that_only_a_random_start_finds(monkeypatch, seed):
    A, B, poles = airliner(np.random.default_rng(seed))

    def product():
        K = qpp.place(A, B, poles, gain_weight=0.5).real
        return np.linalg.norm(K) * np.linalg.cond(np.linalg.eig(A - B @ K)[1], "fro").real

    with_all = product()
    monkeypatch.setattr("qpp.placement._choice._RANDOM_STARTS", 0)
    assert with_all < 0.95 * product()


def test_a_mirrored_minimum_of_two_masses_does_not_displace_the_first(monkeypatch):
    A, B = masses(np.random.default_rng(0), 2)
    poles = [-1 + 1j, -2 + 1j, -0.5 + 2j, -3 + 1j]  # unpaired, so j and k may change places
    with_all = qpp.place(A, B, poles, gain_weight=0.5)
    monkeypatch.setattr("qpp.placement._choice._LOWER", np.inf)
    assert qpp.allclose(with_all, qpp.place(A, B, poles, gain_weight=0.5))


def test_two_quadcopters_with_repeated_poles_need_their_own_modes_stirred():
    A, B, _ = quadcopter(np.random.default_rng(12))
    plant = scipy.linalg.block_diag(A, A), scipy.linalg.block_diag(B, B)
    poles = np.repeat(-np.arange(1, 7), 4)
    assert qpp.assess(*plant, qpp.place(*plant, poles), poles).condition < 250


def test_an_airliner_behind_actuators_finds_its_small_gain_on_steps_scaled_by_input():
    assert qpp.norm(qpp.place(*airliner_behind_actuators(np.random.default_rng(7)))) < 10


def test_tanks_that_have_their_poles_already_get_no_gain_at_all():
    assert qpp.norm(qpp.place(-np.eye(2), np.eye(2), [-1, -1], gain_weight=0.5)) == 0


def test_tanks_whose_real_modes_cannot_serve_a_pair_of_poles_still_get_a_choice():
    problem = np.diag([-1, -2, -3]), np.diag([1, 0.1, 10]), [-1 + 1j, -1 - 1j, -4]
    light, heavy = (qpp.norm(qpp.place(*problem, gain_weight=weight)) for weight in (0, 0.9))
    assert heavy < 0.9 * light
