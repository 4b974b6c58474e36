import numpy as np
import pytest
import quaternion
import scipy.signal

import qpp
from book.support import reference
from qpp import Matrix, j, k
from qpp.response import _simulate, _steadiest
from qpp.response._pieces import join_samples
from tests.helpers import assert_close, embed, random_matrix, random_plant
from tests.response.counting import counted


@pytest.mark.parametrize("inputs", [1, 2])
def test_sampled_input_agrees_with_scipy_on_the_real_embedding(rng, inputs):
    (A, B), x0 = random_plant(rng, 3, inputs), random_matrix(rng, 3, 1)
    t, u = np.linspace(0, 2, 9), random_matrix(rng, 9, inputs)
    system = embed(A), embed(B), np.eye(12), np.zeros((12, 4 * inputs))
    expected = scipy.signal.lsim(
        system, u.components.swapaxes(1, 2).reshape(9, -1), t, embed(x0)[:, 0]
    )
    x = qpp.simulate(A, x0, t, B=B, u=u)
    assert x.shape == (9, 3)
    assert np.allclose(quaternion.as_float_array(x).swapaxes(1, 2).reshape(9, -1), expected[2])


def test_free_response_starts_at_the_first_time(rng):
    A, x0, t = random_matrix(rng, 3), random_matrix(rng, 3, 1), [1, 1.1, 2.5]
    for time, x in zip(t, qpp.simulate(A, x0, t), strict=True):
        assert_close(x, qpp.expm(A * (time - 1)) @ x0)


def test_a_function_a_constant_and_samples_agree(rng):
    (A, B), t = random_plant(rng, 3), np.array([0, 0.3, 1, 2])

    def response(u):
        return Matrix(qpp.simulate(A, [1, 0, j], t, B=B, u=u))

    assert_close(response(lambda time: time * j), response(t * j))
    assert_close(response("j"), response([j] * 4))


def test_a_pulse_between_the_times_is_felt():
    x = qpp.simulate(0, 0, [0, 10], B=1, u=lambda time: 50 * j * float(7.3 < time < 7.32))
    assert_close(x[-1], j, 1e-6)


def sine_response(A, B, x0, t, frequency):
    return reference.sine_response(A.components, B.components, x0.components, t, frequency)


@pytest.mark.parametrize("count", [2, 40, 12_000])
@pytest.mark.parametrize(("time", "strength"), [(1, 1), (1e-9, 1), (1e6, 1e12)])
def test_a_sine_has_its_closed_form_in_any_units(rng, count, time, strength):
    (A, B), x0 = random_plant(rng, 3, 2), random_matrix(rng, 3, 1)
    A, t = A - 3 * np.eye(3), np.sort(rng.uniform(-5, 20, count))
    units = {"B": B * (strength / time), "u": lambda at: np.sin(3 * at / time) / strength}
    x = qpp.simulate(A / time, x0, t * time, **units)
    assert_close(x, sine_response(A, B, x0, t, 3), 1e-10)


@pytest.mark.parametrize("fast", [1e3, 1e5])
def test_neither_stiffness_nor_many_times_cost_many_calls(fast):
    A, B = Matrix([["-1 + j", 1], [0, fast * (-1 + 30 * k)]]), Matrix(["i", fast * j])
    t, calls = np.linspace(0, 10, 12_000), []
    x = qpp.simulate(A, [1, j], t, B=B, u=lambda at: calls.append(at) or np.sin(at))
    assert_close(x, sine_response(A, B, Matrix([1, j]), t, 1), 1e-9)
    assert len(calls) < 1.2 * len(t)


@pytest.mark.parametrize("width", [1e-4, 1e-9])
@pytest.mark.parametrize("shape", [lambda s: 1.0, lambda s: np.sin(2 * np.pi * s) ** 2 * 2])
def test_the_briefest_pulse_is_felt_if_its_edges_are_among_the_times(width, shape):
    def pulse(time):
        return k * shape((time - 1) / width) / width if 1 <= time <= 1 + width else 0

    t = np.union1d(np.linspace(0, 10, 2001), [1, 1 + width])
    x = qpp.simulate(0, 0, t, B=j, u=pulse)
    assert_close(x[t == 1], 0)
    assert_close(x[-1], "i", 1e-5)


def test_a_pulse_of_a_thousandth_of_the_span_is_felt_anywhere(rng):
    for start in rng.uniform(0, 0.999, 8):
        x = qpp.simulate(0, 0, [0, 1], B=1, u=lambda time, at=start: 1e3 * (0 < time - at < 1e-3))
        assert_close(x[-1], 1)


def test_a_step_at_the_last_moment():
    x = qpp.simulate(-1, 0, [0, 1], B=1, u=lambda time: float(time > 0.9999))
    assert x[-1, 0].w == pytest.approx(-np.expm1(-1e-4), 1e-8)


@pytest.mark.parametrize("triangular", [False, True])
@pytest.mark.parametrize("decades", [-8, 8])
def test_the_units_of_the_states_do_not_matter(rng, decades, triangular):
    (A, B), t = random_plant(rng, 3), np.linspace(0, 5, 11)
    if triangular:
        A, B = Matrix(A.components * np.triu(np.ones((3, 3)))[..., None]), Matrix([0, 0, j])
    D, D_inv = (np.diag(np.logspace(-end, end, 3)) for end in (decades, -decades))
    x = qpp.simulate(D @ A @ D_inv, [0, 0, 0], t, B=D @ B, u=np.sin)
    assert_close(Matrix(x) @ D_inv, sine_response(A, B, Matrix([0, 0, 0]), t, 1), 1e-10)


def test_a_held_input_is_a_chain_of_constant_ones(rng):
    (A, B), t = random_plant(rng, 3), np.linspace(0, 2, 21)
    levels, expected = random_matrix(rng, 21, 1), [1, j, 0]
    x = qpp.simulate(A, expected, t[::10], B=B, u=lambda time: levels[int(10 * time), 0])
    for step in range(20):
        expected = qpp.simulate(A, expected, t[step : step + 2], B=B, u=levels[step])[-1]
    assert_close(x[-1], expected)


@pytest.mark.parametrize("rate", [1, -1])
def test_small_states_keep_their_digits_while_the_input_grows_or_decays(rate):
    t = np.linspace(0, 60, 13)
    x = qpp.simulate(-3, 1, t, B=3 + rate, u=lambda time: np.exp(rate * time))
    assert quaternion.as_float_array(x)[:, 0, 0] == pytest.approx(np.exp(rate * t), 1e-9, 0)


def test_a_function_may_reuse_its_array_and_times_may_repeat():
    buffer = np.zeros(2)

    def ramps(time):
        buffer[:] = time, 1
        return buffer

    assert_close(qpp.simulate(0, 0, [0, 0, 2, 2], B=[[1, j]], u=ramps), [0, 0, *[2 + 2 * j] * 2])
    assert_close(qpp.simulate(0, k, [1], B=[[1, j]], u=ramps), k)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"t": [0, 2, 1]}, r"t\[2\] goes back"),
        ({"t": [0, 1j]}, "t must be real"),
        ({"t": [0, 1], "u": 1}, "without B"),
        ({"t": [0, 1], "B": 1, "u": [1, 2, 3]}, "u must have shape 2 x 1"),
        ({"t": [0, 1], "B": 1, "u": lambda time: [1, 2]}, r"u\(t\) must have shape 1 x 1"),
        ({"t": [0, 1], "B": 1, "u": lambda time: j * np.nan}, r"u\(t\) is NaN"),
        ({"t": [0, 2], "B": 1, "u": lambda time: 1 / (time - 1.1)}, "past t = 1.1"),
        ({"t": [0, 1000], "B": 1, "u": np.sin}, "overflows"),
        ({"t": [0, 1000]}, "overflows"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(ValueError, match=message):
        qpp.simulate("1 + j", 1, **arguments)


def test_a_lag_driven_by_a_model_in_single_precision():
    """The round-off in its input is not chased."""
    t = np.linspace(0, 5, 6)
    single = counted(lambda time: float(np.float32(np.sin(time))), 50_000)
    expected = qpp.simulate(-1, 0, t, B=1, u=np.sin)
    assert_close(qpp.simulate(-1, 0, t, B=1, u=single), expected, 1e-7)


def test_a_neutral_wire_driven_by_the_sum_of_three_balanced_phases():
    """That sum is nothing but round-off, which shows only beside the state."""
    t = np.linspace(0, 5, 6)
    phases = 2 * np.pi / 3 * np.arange(3)
    nothing = counted(lambda time: np.sin(time + phases).sum(), 100_000)
    assert_close(qpp.simulate(-1, 1, t, B=1, u=nothing), np.exp(-t), 1e-12)


def test_a_faint_jump_or_ripple_is_not_taken_for_round_off():
    x = qpp.simulate(-1e3, 0, [0, 1], B=1e3, u=lambda time: 1 + 1e-7 * (time > 0.9991))
    assert_close(x[-1], 1 - 1e-7 * np.expm1(-0.9), 1e-12)
    x = qpp.simulate(0, 0, [0, 1], B=1, u=lambda time: 1 + 1e-7 * np.cos(300 * time))
    assert_close(x[-1], 1 + 1e-7 * np.sin(300) / 300, 1e-12)


def test_an_integrator_whose_input_fades_into_round_off():
    tail = counted(lambda time: 1 - np.tanh(time), 30_000)
    assert_close(qpp.simulate(0, 0, [0, 30], B=1, u=tail)[-1], np.log(2), 1e-11)


def test_a_corner_is_not_chased_further_than_matters():
    corner = counted(lambda time: 1 + abs(time - 0.3), 2000)
    assert_close(qpp.simulate(0, 0, [0, 1], B=1, u=corner)[-1], 1.29, 1e-12)


def test_an_ordinary_plant_takes_no_schur_basis(rng, spy):
    turns = spy(_steadiest, "_in_schur_basis")
    qpp.simulate(random_plant(rng, 3)[0], [1, j, 0], np.linspace(0, 1, 2000))
    assert not turns


def test_a_real_sine_skips_the_reader(spy):
    readings = spy(_simulate, "_read_samples")
    assert_close(qpp.simulate(0, 0, [0, np.pi], B=1, u=np.sin)[-1], 2)
    assert not readings


def test_a_constant_is_one_piece_however_many_times_there_are():
    assert list(join_samples(np.arange(100.0), np.ones((100, 1, 4))).edges) == [0, 99]


def test_a_data_logger_whose_times_are_unix_times():
    # A Unix time has seven decimals, and 30 * time is rounded to fewer.
    start = 1.7e9
    t = start + np.arange(11.0)
    wave = counted(lambda time: np.cos(30 * time), 100_000)
    assert_close(qpp.simulate(0, 0, t, B=30, u=wave), np.sin(30 * t) - np.sin(30 * start), 1e-4)
    x = qpp.simulate(0, 0, t, B=1, u=lambda time: float((time - start) % 1.3 > 0.6))
    assert_close(x[-1], 5.2, 1e-5)
    assert_close(qpp.simulate(-1, j, t), j * np.exp(start - t), 1e-14)


def test_a_fast_amplifier_that_is_switched_on_at_one_of_the_times():
    t = np.array([0, 0.3, 1.1, 1.7, 2])
    x = qpp.simulate(-1e12, 0, t, B=1e12, u=counted(lambda time: float(time >= 0.3), 1200))
    assert_close(x, [0, 0, 1, 1, 1], 1e-10)


def test_a_jump_just_after_zero_is_not_chased_into_the_smallest_numbers():
    x = qpp.simulate(0, 0, [0, 1e-3, 1], B=1, u=lambda time: float(0 < time < 1e-300))
    assert_close(x, [0, 0, 0])


def test_a_repeated_time_makes_samples_jump():
    assert_close(qpp.simulate(0, 0, [0, 1, 1, 3], B=1, u=[1, 1, j, j]), [0, 1, 1, 1 + 2 * j])


def test_a_function_may_return_a_column():
    assert_close(qpp.simulate(0, 0, [0, 1], B=[[1, j]], u=lambda _: Matrix([1, 2]))[-1], 1 + 2 * j)


def test_a_rate_beyond_the_range_is_refused():
    with pytest.raises(ValueError, match="the size of A, times the time, overflows"):
        qpp.simulate(-1e200, 1, [0, 1e200])


def test_more_steps_than_can_be_counted_are_an_error_and_not_an_endless_loop():
    with pytest.raises(ValueError, match="times the time, overflows"):
        qpp.expm(-4e307)
    with pytest.raises(ValueError, match="times the time, overflows"):
        qpp.simulate(-1e300, 1, np.linspace(0, 1e9, 1001))


def test_a_function_is_not_called_outside_the_briefest_span():
    t = [1, 1 + 2 * np.finfo(float).eps]
    calls = []
    qpp.simulate(0, 0, t, B=1, u=lambda time: calls.append(time) or 1.0)
    assert t[0] <= min(calls) <= max(calls) <= t[1]


def test_a_brief_pulse_that_passes_through_zero_at_its_centre_is_felt():
    width = 2.0**-20

    def doublet(time):
        return (0.5 - (time - 1) / width) * (1 <= time <= 1 + width)

    x = qpp.simulate(np.eye(2, k=1), [0, 0], [0, 1, 1 + width, 3], B=[0, 1], u=doublet)
    assert x[2, 0].w == pytest.approx(width**2 / 12, rel=1e-6, abs=0)
