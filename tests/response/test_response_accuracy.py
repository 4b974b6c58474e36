"""`simulate` and `expm` against 500 bits, on plants that defeat plain scaling and squaring."""

import numpy as np
import pytest
import quaternion
import scipy.linalg
import scipy.signal
from flint import arb_mat, ctx

import qpp
from qpp import Matrix, j
from tests.helpers import embed, random_matrix, random_plant

STEPS = 16
# Some loops here are made too sensitive on purpose.
pytestmark = pytest.mark.filterwarnings("ignore::qpp.PlacementWarning")
MOTOR = np.array([[0, 1, 0], [0, -1.0865, 8487.18], [0, -9963.6, -1454545.45]])


def precise_states(A, push, x0, step):
    """The solution of the real system x' = A x + push, a row for each step."""
    strength = 2.0 ** np.frexp(abs(push).max())[1]
    joint = np.vstack([np.column_stack([A, push / strength]), np.zeros(len(A) + 1)])
    with ctx.workprec(500):
        leap = (arb_mat(joint.tolist()) * step).exp().mid()
        states = [arb_mat([[value] for value in [*x0, strength]])]
        for _ in range(STEPS):
            states.append((leap * states[-1]).mid())
    return np.array([[float(value) for value in x.entries()[:-1]] for x in states])


def assert_accurate(A, span, *, x0=None, B=None, times_the_effect=100):
    """From x0 with no input, or from rest with a unit step through B, in every way there is."""
    A = Matrix(A)
    n = len(A)
    step = float(np.float32(span / STEPS))  # so that each time is exact
    t = step * np.arange(STEPS + 1)
    if B is None:
        B = np.zeros(n)
        by_expm = [np.asarray(qpp.expm(A * time) @ Matrix(x0))[:, 0] for time in t]
        paths = [qpp.simulate(A, x0, t), np.array(by_expm)]
    else:
        x0 = np.zeros(n)
        # The last sample is never reached, but it keeps the samples from counting as a constant.
        by_samples = qpp.simulate(A, x0, [*t, t[-1]], B=B, u=[*np.ones(len(t)), 0])[:-1]
        paths = [by_samples, *(qpp.simulate(A, x0, t, B=B, u=u) for u in (1, lambda _: 1.0))]

    rows = 4 * n if A.components[..., 1:].any() else n
    a = embed(A)[:rows, :rows]
    rest = embed(B)[:rows, 0], embed(x0)[:rows, 0], step
    expected = precise_states(a, *rest).reshape(len(t), -1, n)
    last_digits = 2e-16 * np.random.default_rng(0).choice([-1, 1], a.shape)
    nudged = precise_states(a * (1 + last_digits), *rest).reshape(len(t), -1, n)
    peaks = abs(expected).max(axis=(0, 1))
    effect = (abs(nudged - expected).max(axis=(0, 1)) / peaks).max()
    assert effect < 1e-4, "this plant would let any answer pass"
    for path in paths:
        actual = quaternion.as_float_array(path).swapaxes(1, 2)
        assert not actual[:, rows // n :].any()
        errors = abs(actual[:, : rows // n] - expected).max(axis=(0, 1)) / peaks
        assert errors.max() < max(times_the_effect * effect, 1e-10)


def companion_form(denominator, layout):
    A = scipy.linalg.companion(denominator)
    B = denominator[-1] * np.eye(len(A))[0]
    if "left" in layout or "right" in layout:
        A, B = A.T, B[::-1]
    return (A[::-1, ::-1], B[::-1]) if layout in ("bottom", "right") else (A, B)


@pytest.mark.parametrize("layout", ["top", "bottom", "left", "right"])
@pytest.mark.parametrize(
    ("design", "shape", "cutoff"),
    [
        ("bessel", [5], 1e10),
        ("butter", [10], 6e3),
        ("cheby1", [8, 1], 1e-3),
        ("ellip", [6, 1, 60], 1e7),
    ],
)
def test_filters_in_companion_form(design, shape, cutoff, layout):
    A, B = companion_form(getattr(scipy.signal, design)(*shape, cutoff, analog=True)[1], layout)
    assert_accurate(A, 30 / cutoff, B=B)
    assert_accurate(A, 30 / cutoff, x0=np.eye(len(A))[1])


def test_a_faint_column_of_the_exponential_keeps_its_digits():
    A, _ = companion_form(scipy.signal.bessel(22, 1, analog=True)[1], "left")
    assert_accurate(A, 1, x0=np.eye(22)[18])


def test_a_slow_butterworth_filter_of_order_19():
    """Each column of its exponential must be judged by its own size."""
    A, _ = companion_form(scipy.signal.butter(19, 1e-3, analog=True)[1], "bottom")
    assert_accurate(A, 3e4, x0=np.eye(19)[7])


def test_a_butterworth_filter_of_order_16():
    """Its two runs in its own states barely agree, which must not end the search."""
    A, _ = companion_form(scipy.signal.butter(16, 1e3, analog=True)[1], "top")
    assert_accurate(A, 0.3, x0=np.eye(16)[1])


def test_a_high_gain_loop_whose_last_time_lies_far_beyond_the_others(rng):
    A, B = random_plant(rng, 4, real=True)
    loop = A - B @ qpp.place(A, B, [-100, -200, -300, -400])
    t = [*np.linspace(0, 1e-12, 999), 2.0**-6]
    expected = precise_states(loop.real, np.zeros(4), np.ones(4), t[-1] / STEPS)[-1]
    assert qpp.allclose(qpp.simulate(loop, np.ones(4), t)[-1], expected, rtol=1e-7)


def test_a_bessel_filter_of_order_22():
    """It takes the Schur basis in the units of its peaks."""
    A, B = companion_form(scipy.signal.bessel(22, 0.0096, analog=True)[1], "right")
    assert_accurate(A, 3e4, B=B)


@pytest.mark.parametrize("speed", [100, 1e4])
def test_a_motor_with_its_observer(speed):
    B, C = np.array([[0], [0], [363636.0]]), np.array([[1.0, 0, 0]])
    observer = MOTOR - qpp.place_observer(MOTOR, C, -speed * np.array([5, 6, 7])).real @ C
    BK = B @ qpp.place(MOTOR, B, -speed * np.array([1, 2, 3])).real
    assert_accurate(observer, 2 / speed, x0=[1, 0, 0])
    both = np.block([[MOTOR - BK, BK], [np.zeros((3, 3)), observer]])
    assert_accurate(both, 5 / speed, x0=[0, 0, 0, 1, 0, 0])


@pytest.mark.parametrize("real", [False, True])
def test_high_gain_loops(rng, real):
    A, B = random_plant(rng, 4, real=real)
    loop = A - B @ qpp.place(A, B, [-100, -200, -300, -400])
    assert_accurate(loop, 0.08, x0=[1, 0, 0, 0])
    assert_accurate(loop, 0.08, B=B)


def balanced_pendulum(speed=1):
    """An inverted pendulum on a cart, in a loop with its observer."""
    A = np.array([[0, 1, 0, 0], [0, 0, -1, 0], [0, 0, 0, 1], [0, 0, 11, 0]])
    B, C = np.array([[0], [1], [0], [-1]]), np.eye(4)[:1]
    BK = B @ qpp.place(A, B, -speed * np.array([10, 20, 30, 40])).real
    LC = qpp.place_observer(A, C, -speed * np.array([45, 75, 105, 135])).real @ C
    return np.block([[A, -BK], [LC, A - BK - LC]])


def test_a_pendulum_with_a_fast_observer_comes_to_rest_though_plain_squaring_overflows():
    assert qpp.norm(qpp.simulate(balanced_pendulum(5), np.eye(8)[0], [0, 100])[-1]) < 1e-100


def test_a_pendulum_that_faintly_feels_its_neighbour_is_not_mixed_with_it():
    both = scipy.linalg.block_diag(balanced_pendulum(), balanced_pendulum())
    both[9, 0] = 1e-12
    by_turns = np.arange(16).reshape(2, 8).T.ravel()
    assert_accurate(both[np.ix_(by_turns, by_turns)], 0.5, x0=np.eye(16)[0])


def test_an_inverted_pendulum_with_its_observer_seen_only_at_the_end():
    """Its peaks fall between the two times, so it takes the Schur basis in balanced units."""
    loop, x0 = balanced_pendulum(), np.eye(8)[0]
    expected = precise_states(loop, np.zeros(8), x0, 2 / STEPS)[-1]
    actual = Matrix(qpp.simulate(loop, x0, [0, 2])[-1]).real[:, 0]
    assert actual == pytest.approx(expected, rel=1e-8, abs=0)


def test_a_stable_plant_that_plain_squaring_would_overflow(rng):
    for _ in range(4):
        turn = np.linalg.qr(rng.normal(size=(4, 4)))[0]
        A = turn @ (1e3 * np.eye(4, k=1) - np.eye(4)) @ turn.T
        assert qpp.norm(qpp.simulate(A, [1, 0, 0, 0], [0, 1e3])[-1]) < 1e-100


def test_the_schur_form_adds_no_round_off_of_its_own(rng):
    turn = np.linalg.qr(rng.normal(size=(3, 3)))[0]
    A = turn @ (3e3 * np.eye(3, k=1) - np.eye(3)) @ turn.T
    assert_accurate(A, 8, B=turn[:, 2], times_the_effect=0.01)


def test_a_high_gain_loop_that_drives_a_faint_copy_of_itself(rng):
    A, B = random_plant(rng, 4, real=True)
    loop = (A - B @ qpp.place(A, B, [-20, -40, -60, -80])).real
    order = rng.permutation(8)
    both = np.kron([[1, 0], [0, 1]], loop) + np.kron([[0, 0], [1e-20, 0]], np.eye(4)[0] * B.real)
    assert_accurate(both[np.ix_(order, order)], 0.4, x0=np.eye(8)[0][order])


def test_a_slow_mode_beside_a_high_gain_loop(rng):
    A, B = random_plant(rng, 3, real=True)
    loop = (A - B @ qpp.place(A, B, [-1e3, -2e3, -3e3])).real
    graded = np.array([1, 1, 1, 1, 1e9])[:, None] * (rng.normal(size=(5, 5)) - 3 * np.eye(5))
    graded[:3, :3] = loop
    graded[:3, 3:] *= 1e-9
    graded[3:, :3] *= 1e-9
    assert_accurate(graded, 0.008, x0=np.ones(5))


@pytest.mark.parametrize(("n", "rate", "span"), [(30, 0, 1e-3), (30, -1, 1), (5, -1, 20)])
def test_chains_in_wild_units(rng, n, rate, span):
    units = 10 ** rng.uniform(-15, 15, n)
    chain = np.diag(rate + 1e-13 * rng.normal(size=n)) + np.eye(n, k=1)
    assert_accurate(chain * units / units[:, None], span, x0=np.eye(n)[-1])


@pytest.mark.parametrize("strength", [1e-150, 1e150])
def test_a_stiff_plant_keeps_its_slow_mode(rng, strength):
    rates = np.array([1, 1e6, 1e12])
    A = np.diag(rates) @ (random_matrix(rng, 3) - 3 * np.eye(3))
    assert_accurate(A, 2, B=strength * rates)


def test_a_weakly_coupled_state_keeps_its_digits():
    assert_accurate([[-1, 1e-14], [1e-14, -1]], 5, x0=[1, 0])


def test_a_huge_coupling():
    assert_accurate([[-1, 1e40], [0, -2]], 5, x0=[0, 1])


def test_a_decayed_exponential_keeps_its_digits():
    assert qpp.expm(-500).real[0, 0] == pytest.approx(np.exp(-500), rel=1e-12, abs=0)


def test_an_unstable_mode_that_is_not_excited_does_no_harm(rng):
    A = rng.normal(size=(4, 4)) + np.diag([0, 0, 500, 500])
    A[2:, :2] = 0
    t = np.linspace(0, 10, 11)
    x = qpp.simulate(A, [1, j, 0, 0], t)
    assert qpp.allclose(x[:, :2], qpp.simulate(A[:2, :2], [1, j], t))
    assert qpp.norm(x[:, 2:]) == 0


def test_a_slow_mode_keeps_its_digits_beside_an_idle_one_that_overflows():
    x = qpp.simulate([[-1, 1], [0, 1e12]], [1, 0], [0, 1])
    assert x[-1, 0].w == pytest.approx(np.exp(-1), rel=1e-13)


def test_a_levitated_ball_that_rests_for_long_before_it_is_pushed():
    """Its exponential over the rest overflows, and zero times that must stay zero."""
    x = qpp.simulate([[0, 1], [900, 0]], [0, 0], [0, 60, 60, 60.125], B=[0, 900], u=[0, 0, 1, 1])
    assert x[-1, 0].w == pytest.approx(np.cosh(3.75) - 1, rel=1e-12)


def test_an_unstable_plant_may_rest_for_long():
    x = qpp.simulate(100, 0, [0, 50, 50, 51], B=100, u=[0, 0, 1, 1])
    assert x[-1, 0].w == pytest.approx(np.expm1(100), rel=1e-12)


def test_a_battery_that_drains_for_a_day_through_a_filter_of_a_microsecond():
    """In a step that suits the filter, the charge changes by less than its last digit."""
    assert_accurate([[-1e-5, 0], [1e6, -1e6]], 86_400, x0=[1, 1])


def test_a_battery_keeps_its_digits_beside_a_levitated_ball_at_rest():
    """The ball's overflow, times the zero by which the battery acts on it, must count as zero."""
    A = scipy.linalg.block_diag([[0, 1], [900, 0]], [[-1e-5, 0], [1e6, -1e6]])
    A[2, 0] = -1e-3
    charge = qpp.simulate(A, [0, 0, 1, 1], [0, 86_400])[-1, 2].w
    assert charge == pytest.approx(np.exp(-0.864), rel=1e-14, abs=0)


def test_a_heated_rod_just_after_one_end_is_warmed():
    """The far end is 30 links away, which is more than the Taylor series reaches in one step."""
    rod = np.eye(30, k=1) - 2 * np.eye(30) + np.eye(30, k=-1)
    assert_accurate(rod, 0.01, x0=np.eye(30)[0])


def test_a_damped_motor_that_is_looked_at_only_once_it_has_stopped():
    """Its speed peaks between the two times, and its units must not be taken from what is left.

    The clock beside it has so many turns that the Schur bases are tried.
    """
    motor = [[-1e3, -1e8], [1, -1e3]]
    clock = [[0, 1e6], [-1e6, 0]]
    x = qpp.simulate(scipy.linalg.block_diag(motor, clock), [1, 0, 1, 0], [0, 0.7])
    expected = np.exp(-700) * np.array([np.cos(7e3), np.sin(7e3) / 1e4])
    assert Matrix(x[-1]).real[:2, 0] == pytest.approx(expected, rel=1e-8, abs=0)


def test_complex_data_give_complex_states_from_the_exact_start(rng):
    A, B = (Matrix(M.components * [1, 1, 0, 0]) for M in random_plant(rng, 4))
    loop = Matrix((A - B @ qpp.place(A, B, [-100, -200, -300, -400])).components * [1, 1, 0, 0])
    x = qpp.simulate(loop, [1, 2j, 3, 4], [0, 0.01, 0.1], B=B, u=lambda time: np.exp(1j * time))
    assert not quaternion.as_float_array(x)[..., 2:].any()
    assert not qpp.expm(loop / 100).components[..., 2:].any()
    assert qpp.allclose(x[0], [1, 2j, 3, 4], rtol=0, atol=0)


@pytest.mark.parametrize("shape", ["full", "triangular", "diagonal"])
@pytest.mark.parametrize("kind", ["none", "constant", "samples", "function"])
def test_no_change_of_units_changes_a_response(rng, shape, kind):
    pattern = {"full": np.ones((4, 4)), "triangular": np.tri(4), "diagonal": np.eye(4)}[shape]
    for _ in range(3):
        A, B = random_plant(rng, 4, 2)
        A = Matrix(A.components * pattern[..., None])
        x0 = random_matrix(rng, 4, 1)
        t = np.sort(rng.uniform(0, 4, 9))
        samples = random_matrix(rng, 9, 2)

        def response(states, second, A=A, B=B, x0=x0, t=t, samples=samples):
            inputs = {"none": None, "constant": [1, j], "samples": samples}
            u = inputs.get(kind, lambda time: [np.sin(time / second), j])
            D, D_inv = np.diag(states), np.diag(1 / states)
            x = qpp.simulate(D @ A @ D_inv / second, D @ x0, t * second, B=D @ B / second, u=u)
            return Matrix(x) @ D_inv

        changed = response(10 ** rng.uniform(-20, 20, 4), 10 ** rng.uniform(-30, 30))
        assert qpp.allclose(changed, response(np.ones(4), 1), rtol=1e-11)
