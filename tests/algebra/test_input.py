"""Every public function reads its arguments through one door."""

import numpy as np
import pytest

import qpp
from qpp import Matrix, i
from qpp.algebra import _input
from tests.helpers import assert_close

A = np.array([[1, 2, 0], [0, 1, 3], [4, 0, -1]])
B, C, POLES = [0, 1, 1], [1, 0, 0], [-1, -2, -3]

# Each public function that takes a matrix, as a function of that matrix, and its argument's name.
CALLS = {
    "Matrix": (Matrix, "data"),
    "inv": (qpp.inv, "A"),
    "solve": (lambda A: qpp.solve(A, B), "A"),
    "rank": (qpp.rank, "A"),
    "norm": (qpp.norm, "A"),
    "expm": (qpp.expm, "A"),
    "allclose": (lambda A: int(qpp.allclose(A, 0)), "A"),
    "eigvals": (qpp.eigvals, "A"),
    "eig": (lambda A: qpp.eig(A)[1], "A"),
    "Polynomial": (qpp.Polynomial([i, 2, 1]), "x"),
    "ctrb": (lambda A: qpp.ctrb(A, B), "A"),
    "is_controllable": (lambda A: int(qpp.is_controllable(A, B)), "A"),
    "is_stable": (lambda A: int(qpp.is_stable(A)), "A"),
    "companion_form": (lambda A: qpp.companion_form(A, B).T, "A"),
    "block_companion_form": (lambda A: qpp.block_companion_form(A, B).T, "A"),
    "place_companion": (lambda A: qpp.place_companion(A, B, POLES), "A"),
    "acker": (lambda A: qpp.acker(A, B, POLES), "A"),
    "place": (lambda A: qpp.place(A, B, POLES), "A"),
    "place_observer": (lambda A: qpp.place_observer(A, C, POLES), "A"),
    "lqr": (lambda A: qpp.lqr(A, B, np.eye(3), 1)[0], "A"),
    "assess": (lambda A: qpp.assess(A, B, C, POLES).error, "A"),
    "simulate": (lambda A: qpp.simulate(A, B, [0, 1]), "A"),
}
each_call = pytest.mark.parametrize(("call", "name"), CALLS.values(), ids=CALLS)


def with_entry(value):
    rows = A.tolist()
    rows[1][2] = value
    return rows


@each_call
def test_every_form_of_a_matrix_gives_the_same_result(call, name):
    forms = [
        A.astype(kind) for kind in (np.int8, np.float32, ">f8", np.complex64, complex, object, str)
    ]
    forms += [np.asfortranarray(A), np.repeat(A, 2, axis=1)[:, ::2], Matrix(A).components]
    forms += [np.asarray(Matrix(A.T)).T, Matrix(A), str(Matrix(A)), tuple(map(tuple, A))]
    forms += [with_entry("3"), with_entry(-3 * i * i)]
    for form in forms:
        assert Matrix(call(form)) == Matrix(call(A.astype(float)))


@each_call
def test_complex_numbers_lie_along_i(call, name):
    Z = A + 1j * A.T
    text = [[f"{z.real} + {z.imag}i" for z in row] for row in Z]
    assert Matrix(call(Z)) == Matrix(call(Z.astype(np.complex64))) == Matrix(call(text))


@each_call
def test_inputs_are_left_alone(call, name):
    data = Matrix(A).components
    call(data)
    assert data.flags.writeable and np.array_equal(data, Matrix(A).components)


@each_call
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (with_entry(np.nan), r"\[1\]\[2\] is NaN"),
        (np.array(with_entry(-np.inf)), r"\[1\]\[2\] is infinite"),
        (with_entry(None), r"\[1\]\[2\] is None"),
        (with_entry("1,5"), r"\[1\]\[2\] .*decimal comma"),
        (with_entry("2w"), r"\[1\]\[2\] .*unknown symbol 'w'"),
        (with_entry("x" * 999), r"\[1\]\[2\] .*unknown symbol"),
        (with_entry("1" * 10**6), r"\[1\]\[2\] .*limit"),
        (with_entry(10**400), r"\[1\]\[2\] is not finite"),
        ([[1, 2, 3], [4, 5]], " is ragged"),
        ([], " is empty"),
        (np.empty((0, 3)), " is empty"),
        (None, " is None"),
        (np.ones((3, 3, 3)), " has shape"),
    ],
    ids=range(13),
)
def test_bad_input_names_the_argument_the_entry_and_the_cause(call, name, data, message):
    with pytest.raises((ValueError, TypeError), match=f"^{name}{message}") as error:
        call(data)
    assert len(str(error.value)) < 300


@pytest.mark.parametrize("design", [qpp.place, qpp.place_companion, qpp.acker])
def test_poles_and_columns_come_in_any_layout(design):
    expected = design(A, [[0], [1], [1]], POLES)
    column = np.array(POLES)[:, None]
    for poles in (tuple(POLES), range(-1, -4, -1), column, column.T, ["−1", -2 + 0j, -3.0]):
        assert_close(design(A, B, poles), expected, 0)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: qpp.place(A[:2], B, POLES), "A must be square, but is 2 x 3"),
        (lambda: qpp.place(A, [1, 0], POLES), "B must have 3 rows"),
        (lambda: qpp.place(A, B, [-1, -2]), "target must list 3 poles"),
        (lambda: qpp.place(A, B, [-1, np.nan, -3]), r"target\[1\] is NaN"),
        (lambda: qpp.place(A, B, A), "target must be a list, a row or a column"),
        (lambda: qpp.place(A, B, qpp.Polynomial([1, 1])), "target must have degree 3"),
        (lambda: qpp.acker(A, B, qpp.Polynomial([1, 6, 11, 6])), "target must be monic"),
        (lambda: qpp.acker(A, A, POLES), "B has 3 columns"),
        (lambda: qpp.place(A, A, POLES, robust=False), "B has 3 columns"),
        (lambda: qpp.place_observer(A, [1, 0], POLES), "C must have 3 columns"),
        (lambda: qpp.assess(A, B, [1, 0], POLES), "K must have shape 1 x 3"),
        (lambda: qpp.lqr(A, B, np.eye(2), 1), "Q must have shape 3 x 3"),
        (lambda: qpp.simulate(A, [1, 0], [0, 1]), "x0 must have shape 3 x 1"),
        (lambda: qpp.solve(A, [1, 0]), "B must have 3 rows"),
    ],
)
def test_mismatched_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("name", ["place", "acker", "place_companion", "place_observer", "lqr"])
def test_a_design_beyond_the_limit_is_refused_before_it_is_read(name):
    # Reading this view would take 30 TB.
    huge = np.broadcast_to(0.0, (10**6, 10**6))
    for plant in (huge, [[0] * 1001] * 1001):
        with pytest.raises(ValueError, match="A has a side .* limit for a design is 1,000"):
            CALLS[name][0](plant)


def test_a_large_plant_in_lists_of_floats_or_quaternions_is_not_read_number_by_number(spy):
    entries = spy(_input, "_gather_number")
    assert Matrix(np.eye(100).tolist()) == Matrix(np.eye(100))
    assert Matrix([[i] * 100]).shape == (1, 100)
    assert not entries
