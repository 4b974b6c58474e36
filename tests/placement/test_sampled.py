"""A quickly sampled plant is I plus something small, and the small part is all that matters."""

import re
import warnings

import numpy as np
import pytest
import scipy.linalg

import qpp
from book.support.accuracy import best_gain
from qpp import Matrix, Polynomial
from tests.helpers import assert_close, random_plant, random_quaternions
from tests.placement.plants import held

KINDS = ["chain", "fast lag", "delay", "uneven units", "delay, uneven units", "quaternionic"]


def sampled_chain(rng, kind, period):
    """Five states in a row, with the poles -1, ..., -5 as they are when sampled."""
    a = np.diag(rng.uniform(0.5, 5, size=4), k=1)
    a[-1] = rng.normal(size=5)
    b = np.eye(5)[:, -1:]
    rates = np.arange(1.0, 6)
    if kind == "fast lag":
        rates[-1] = 1 / period
        a[-1, -1] = -0.5 / period
    A, B = held(a, b, period)
    poles = np.exp(-rates * period)
    if "delay" in kind:
        A = np.block([[A, B], [np.zeros(6)]])
        B = np.eye(6)[:, -1:]
        poles = np.append(poles, 0)
    if "uneven units" in kind:
        units = 10 ** rng.uniform(-5, 5, size=len(A))
        A = A * units[:, None] / units
        B = B * units[:, None]
    A = Matrix(A)
    if kind == "quaternionic":
        A += Matrix(np.eye(5)[..., None] * rng.normal(size=(5, 4)) * [0, period, period, period])
    return A, Matrix(B), poles


def relative_error(K, exact):
    return qpp.norm(K - exact) / qpp.norm(exact)


def slow_miss(A, B, K, poles):
    """By the distance from 1, for targets whose real parts are distinct."""
    achieved = qpp.eigvals(A - np.eye(len(A)) - B @ K)
    wanted = np.sort(poles.real + 1j * abs(poles.imag)) - 1
    return (abs(achieved - wanted) / abs(wanted)).max()


@pytest.mark.parametrize("period", [1e-2, 1e-5])
@pytest.mark.parametrize("kind", KINDS)
def test_every_route_finds_the_exact_gain(rng, kind, period):
    A, B, poles = sampled_chain(rng, kind, period)
    exact = best_gain(A, B, poles)
    assert qpp.is_controllable(A, B)
    assert relative_error(qpp.place(A, B, poles), exact) < 1e-11
    assert relative_error(qpp.place(A, B, poles, robust=False), exact) < 1e-11
    assert relative_error(qpp.place(A, B, poles, gain_weight=0.5), exact) < 1e-11
    assert relative_error(qpp.place_observer(A.H, B.H, poles).H, exact) < 1e-11


@pytest.mark.parametrize("weight", [None, 0.75])
@pytest.mark.parametrize("inputs", [1, 2])
def test_with_a_choice_of_gain_the_poles_are_met(rng, inputs, weight):
    A, B, poles = sampled_chain(rng, "quaternionic", 1e-5)
    B = Matrix(np.hstack([B.components, np.roll(B.components, -2, axis=0)])[:, :inputs])
    poles = poles * np.exp(1e-5j * np.arange(5))
    assert slow_miss(A, B, qpp.place(A, B, poles, gain_weight=weight), poles) < 1e-7


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("shift", [1, -1, 3, -4096, 2.0**20])
def test_a_real_shift_of_the_plant_and_targets_leaves_the_gain_alone(rng, shift, real):
    for _ in range(5):
        n = rng.integers(3, 7)
        # Entries on a binary grid, so that adding the shift rounds nothing.
        parts = np.round(random_plant(rng, n, real=real)[0].components * 64) / 2**16
        A = Matrix(parts * np.tri(n)[..., None]) + np.eye(n, k=1) / 1024
        B = Matrix(np.eye(n)[-1])
        zeros = np.round(Matrix(random_quaternions(rng, n)).components * 64) / 2**16
        zeros[:, 0, 0] = -np.arange(1, n + 1) / 2048
        exact = best_gain(A, B, Matrix(zeros))
        K = qpp.place(A + shift * np.eye(n), B, Matrix(zeros + [shift, 0, 0, 0]), robust=False)
        assert relative_error(K, exact) < 1e-11


@pytest.mark.parametrize("shift", [1, -(2.0**20)])
def test_a_real_shift_leaves_controllability_alone(shift):
    spacing = abs(shift) * 2.0**-48
    B = ["i", "j", "k"]
    assert qpp.is_controllable(shift * np.eye(3) + spacing * np.diag([1, 2, 3]), B)
    assert not qpp.is_controllable(shift * np.eye(3) + spacing * np.diag([1, 2, 2]), B)


def test_a_polynomial_is_shifted_without_loss(rng):
    A, B, _ = sampled_chain(rng, "quaternionic", 2.0**-7)
    poles = 1 - np.arange(1, 6) / 128  # few enough bits for exact coefficients
    K = qpp.place(A, B, Polynomial.from_zeros(poles))
    assert relative_error(K, best_gain(A, B, poles)) < 1e-12


def test_coefficients_that_have_lost_their_poles_get_a_warning(rng):
    A, B, poles = sampled_chain(rng, "chain", 1e-5)
    with pytest.warns(qpp.PlacementWarning, match="Try a list of poles"):
        qpp.place(A, B, Polynomial.from_zeros(poles))


@pytest.mark.parametrize("printed", [qpp.acker, qpp.place_companion])
def test_the_printed_formulas_warn_where_they_miss(rng, printed):
    outcomes = set()
    for period in np.logspace(-1.5, -5, 15):
        A, B, poles = sampled_chain(rng, "chain", period)
        with warnings.catch_warnings(record=True, action="always") as caught:
            miss = slow_miss(A, B, printed(A, B, poles), poles)
        assert miss > 0.01 if caught else miss < 0.05
        outcomes.add(bool(caught))
    assert outcomes == {False, True}


@pytest.mark.parametrize("design", [qpp.place, qpp.acker])
def test_a_nearly_deadbeat_design_raises_no_alarm(rng, design):
    A, B = random_plant(rng, 4, real=True)
    poles = np.array([0.6, 3e-7, 2e-9, 1e-12])
    assert relative_error(design(A, B, poles), best_gain(A, B, poles)) < 1e-10


def test_a_fixed_class_near_one_is_named_closely_enough(rng):
    A, B, poles = sampled_chain(rng, "chain", 1e-5)
    fixed = np.exp(-1e-7 * np.pi)
    A = scipy.linalg.block_diag(A.real, fixed)
    A[0, -1] = 1e-5
    B = Matrix([*B.real, [0]])
    with pytest.raises(qpp.UncontrollableError) as refusal:
        qpp.place(A, B, [*poles, 0.5])
    [named] = map(float, re.findall(r"\[(.*?)\]", str(refusal.value)))
    assert 1 - named == pytest.approx(1 - fixed, rel=1e-5)
    K = qpp.place(A, B, [*poles, named])
    assert slow_miss(Matrix(A), B, K, np.append(poles, fixed)) < 1e-7


def test_the_assessment_tells_slow_poles_apart(rng):
    A, B, poles = sampled_chain(rng, "chain", 1e-5)
    report = qpp.assess(A, B, qpp.place(A, B, poles), poles, discrete=True)
    assert report.stable
    assert report.error < 1e-14
    assert "0.99995, 0.99996, 0.99997, 0.99998, 0.99999" in repr(report)


@pytest.mark.parametrize("form", [qpp.companion_form, qpp.block_companion_form])
def test_a_companion_form_that_cannot_hold_the_plant_warns(rng, form):
    A, B, _ = sampled_chain(rng, "chain", 0.1)
    slow = form(A, B)
    assert_close(slow.T @ slow.A @ slow.T_inv, A)
    with pytest.warns(qpp.PlacementWarning, match="few correct digits"):
        form(*sampled_chain(rng, "chain", 1e-5)[:2])


def test_a_slowly_sampled_rods_companion_form_warns_though_it_gives_the_plant_back():
    """Its fast modes all but vanish in one step, so the row t has no correct digit."""
    rod = np.eye(8, k=1) - 2 * np.eye(8) + np.eye(8, k=-1)
    with pytest.warns(qpp.PlacementWarning, match="few correct digits"):
        qpp.companion_form(*held(rod, np.eye(8)[:, :1], 3))


def test_eigenvalues_keep_the_digits_beyond_the_identity(rng):
    """The cube roots of a tiny product, which round-off of the size of the I would swamp."""
    links = np.roll(np.diag(rng.uniform(1, 2, size=3) * [1e-3, 1e-9, 1e-15]), 1, axis=1)
    radius = np.prod(links.sum(axis=1)) ** (1 / 3)
    for values in (qpp.eigvals(np.eye(3) + links), qpp.eig(np.eye(3) + links)[0]):
        assert values.imag.max() == pytest.approx(radius * np.sqrt(3) / 2, rel=1e-12)
