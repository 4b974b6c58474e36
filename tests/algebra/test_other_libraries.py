"""Other libraries' values are read rightly or refused, and our results go back to them."""

import subprocess
import sys
from collections import namedtuple

import control
import matplotlib.pyplot as plt
import numpy as np
import pyquaternion
import pytest
import quaternion
import scipy.linalg
import scipy.signal
import scipy.sparse
import sympy
from scipy.spatial.transform import Rotation
from sympy import Quaternion

import qpp
from qpp import Matrix
from tests.helpers import embed, random_matrix, random_plant

POLES = [-1 + 2j, -1 - 2j, -3]
DESIGNS = {
    "place": lambda A, B: qpp.place(A, B, POLES),
    "acker": lambda A, B: qpp.acker(A, B, POLES),
    "place_companion": lambda A, B: qpp.place_companion(A, B, POLES),
    "place_observer": lambda A, B: qpp.place_observer(A.T, B.T, POLES).T,
}


@pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)
def test_a_real_design_goes_straight_into_python_control(design, rng):
    A, B = random_plant(rng, 3, real=True)
    K = design(A, B)
    loop = control.ss(A - B @ K, B, Matrix("[1 0 0]"), 0)
    assert np.poly(loop.poles()) == pytest.approx(np.poly(POLES))
    assert np.asarray(K, dtype=float) == pytest.approx(control.place(A, B, POLES))
    assert design(loop.A, loop.B).real == pytest.approx(np.zeros((1, 3)), abs=1e-8)


@pytest.mark.parametrize("poles", [[-1 + 1j, -2 - 3j, -1 - 2j, -4], [-1 + 1j, -1 - 1j, -2j, -3]])
def test_a_complex_plant_gets_a_complex_gain(poles, rng):
    A, B = (rng.normal(size=(4, columns, 2)) @ [1, 1j] for columns in (4, 1))
    K = np.asarray(qpp.place(A, B, poles, robust=False), dtype=complex)
    assert np.poly(A - B @ K) == pytest.approx(np.poly(poles))


def test_complex_data_get_a_complex_regulator(rng):
    A, B = (rng.normal(size=(4, columns, 2)) @ [1, 1j] for columns in (4, 2))
    K = np.asarray(qpp.lqr(A, B, 1, 1)[0], dtype=complex)
    S = scipy.linalg.solve_continuous_are(A, B, np.eye(4), np.eye(2))
    np.testing.assert_allclose(K, B.conj().T @ S, rtol=1e-8)


def test_the_kalman_gain_by_duality_is_that_of_the_real_embedding(rng):
    A, G = random_plant(rng, 3, inputs=2)
    C = random_matrix(rng, 1, 3)
    L = qpp.lqr(A.H, C.H, G @ G.H, 0.1)[0].H
    expected = control.lqe(embed(A), embed(G), embed(C), np.eye(8), 0.1 * np.eye(4))[0]
    np.testing.assert_allclose(embed(L), expected, atol=1e-8)


def test_the_real_part_is_drawn_by_matplotlib():
    figure, axes = plt.subplots()
    (line,) = axes.plot(Matrix([1, "2 + j", -3]).real)
    assert line.get_ydata().tolist() == [1, 2, -3]
    plt.close(figure)


@pytest.mark.parametrize(
    ("dtype", "rows"),
    [
        (float, [[0.1, -2], [3, 4]]),
        (complex, [[0.1 + 1j, -2], [3, 4j]]),
        (np.float32, [[0.5, -2], [3, 4]]),
        (int, [[1, -2], [3, 4]]),
    ],
)
def test_a_cast_that_loses_nothing_gives_a_new_array(dtype, rows):
    M = Matrix(rows)
    for array in (np.asarray(M, dtype=dtype), np.asarray(M.T, dtype=dtype).T):
        assert array.dtype == dtype and array.tolist() == rows
        array[:] = M.real[:] = 0
    assert Matrix(rows) == M and np.asarray(M).dtype == quaternion.quaternion


@pytest.mark.parametrize(
    ("dtype", "entry"),
    [(float, "2 + i"), (float, "2 + 1e-300k"), (complex, "i - j"), (int, "0.5"), ("f4", "1e300")],
)
def test_a_cast_that_would_lose_a_part_names_the_entry(dtype, entry):
    with pytest.raises(TypeError) as error:
        np.asarray(Matrix([[1, 2, 3], [4, 5, entry]]), dtype=dtype)
    assert f"entry [1, 2] = {entry} does not fit" in str(error.value)


def test_sympy_numbers_and_quaternions():
    root, half = sympy.sqrt(2), sympy.Rational(1, 2)
    rows = [[root, sympy.pi + sympy.I], [Quaternion(1, half, root, -3), sympy.Float(2.5)]]
    expected = [[[2**0.5, 0, 0, 0], [np.pi, 1, 0, 0]], [[1, 0.5, 2**0.5, -3], [2.5, 0, 0, 0]]]
    for data in (rows, sympy.Matrix(rows)):
        assert Matrix(data).components.tolist() == expected


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (sympy.Symbol("a") + 1, "give its symbols values"),
        (Quaternion(1, sympy.Symbol("a"), 0, 0), "give its symbols values"),
        (Quaternion(1, sympy.I, 0, 0, real_field=False), "not real numbers"),
        (sympy.oo, "infinite"),
    ],
)
def test_a_sympy_value_that_is_no_quaternion(value, cause):
    with pytest.raises((TypeError, ValueError), match=rf"^data\[1\] .*{cause}"):
        Matrix([1, value])


def test_reading_imports_no_other_library():
    code = "import sys, qpp; qpp.Matrix([1, 'i']); print(*sys.modules)"
    modules = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "qpp" in modules and not modules & {"sympy", "quaternionic", "pyquaternion", "control"}


def entry_by_entry(parts, scalar):
    return scalar(parts) if parts.ndim == 1 else [entry_by_entry(row, scalar) for row in parts]


def object_array(parts, scalar):
    array = np.empty(parts.shape[:-1], dtype=object)
    for index in np.ndindex(array.shape):
        array[index] = scalar(parts[index])
    return array


@pytest.fixture(params=["quaternionic", "pyquaternion", "real part last"])
def scalar(request):
    """A function from four components to another library's quaternion."""
    if request.param == "quaternionic":
        return pytest.importorskip("quaternionic").array
    if request.param == "pyquaternion":
        return pyquaternion.Quaternion
    return lambda parts: namedtuple("Quaternion", "x y z w")(*np.roll(parts, -1))


def results(convert):
    """Every kind of argument, each made by ``convert`` from components. Four states are a trap."""
    rng = np.random.default_rng(0)
    A, b, q = (convert(rng.normal(size=shape)) for shape in [(4, 4, 4), (4, 4), 4])
    poles = convert(rng.normal(size=(4, 4)) - [4, 0, 0, 0])
    root = random_matrix(rng, 4)
    Q, R = convert((root @ root.H).components), convert(np.array([2.0, 0, 0, 0]))
    times = [0, 0.1, 0.2, 0.3]
    figure, axes = plt.subplots()
    qpp.plot.pole_classes(poles, ax=axes)
    qpp.plot.response(times, b, ax=axes)
    plt.close(figure)
    values = [
        *(A, b, q, Matrix(A) * q, Matrix(A) @ b, qpp.standard(q), qpp.solve(A, b)),
        *(qpp.Polynomial(b)(q), qpp.Polynomial.from_zeros(poles).coefficients),
        *(qpp.place(A, b, poles), qpp.place_observer(A, b, poles), qpp.lqr(A, b, Q, R)[0]),
        *(qpp.simulate(A, b, times, B=b, u=u) for u in (q, b, lambda t: q)),
        *(line.get_ydata() for line in axes.lines),
    ]
    return [Matrix(value) for value in values]


@pytest.mark.parametrize("container", [entry_by_entry, object_array])
def test_another_librarys_quaternions_as_entries(container, scalar):
    assert results(lambda parts: container(parts, scalar)) == results(quaternion.as_quat_array)


def test_quaternionic_arrays():
    quaternionic = pytest.importorskip("quaternionic")
    assert results(quaternionic.array) == results(quaternion.as_quat_array)
    K = qpp.place(qpp.paper.A, [quaternionic.one, quaternionic.z], [-1, -2])
    assert qpp.allclose(K, [["2.5 + i + 2.5k", "-1.5 + i - 1.5k"]])
    assert quaternionic.x * Matrix("j") == Matrix("k")
    rows = quaternionic.array(np.arange(24.0).reshape(2, 3, 4))
    assert Matrix(list(rows)) == Matrix(rows.ndarray)
    assert Matrix(rows[0].ndarray).shape == (3, 4)


def test_a_state_with_the_names_of_components_is_no_quaternion():
    state = namedtuple("State", "x y z w")(1, 2, 3, 4)
    assert Matrix(state) == Matrix([1, 2, 3, 4])


@pytest.mark.parametrize(
    "p",
    [
        np.poly1d([1, 9, 20]),
        np.polynomial.Polynomial([20, 9, 1]),
        np.polynomial.Polynomial.fromroots([-4, -5], domain=[0, 10]),
        np.polynomial.Chebyshev.fromroots([-4, -5], domain=[-7, 1]),
        np.polynomial.Laguerre.fromroots([-4, -5]),
    ],
    ids=lambda p: type(p).__name__,
)
def test_a_numpy_polynomial_keeps_its_meaning(p):
    assert qpp.allclose(qpp.Polynomial(p).coefficients, [20, 9, 1])
    assert qpp.allclose((qpp.Polynomial("k") * p).coefficients, ["20k", "9k", "k"])
    for wants_a_list in (Matrix, qpp.Polynomial.from_zeros, qpp.plot.pole_classes):
        with pytest.raises(TypeError, match="is a NumPy polynomial"):
            wants_a_list(p)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (Rotation.identity(), "scalar_first=True"),
        (Rotation.identity(4), "scalar_first=True"),
        (scipy.sparse.eye_array(2), "toarray"),
        (np.ma.masked_equal([1, 2], 2), "masked"),
        (control.ss(-1, 1, 1, 0), "state-space form"),
        (control.tf(1, [1, 2]), "state-space form"),
        (scipy.signal.lti([1], [1, 2]), "state-space form"),
        (np.timedelta64(5, "ns"), "timedelta64"),
        (np.zeros(2, dtype=[(name, "f4") for name in "xyzw"]), "not numbers"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_value_that_is_not_its_numbers_is_refused(value, cause):
    for data in (value, [value, value]):
        with pytest.raises((TypeError, ValueError), match=f"^data.* .*{cause}"):
            Matrix(data)


def test_units_are_not_dropped_in_silence():
    class Quantity(np.ndarray):  # as Astropy's is
        unit = "ms"

    with pytest.warns(UserWarning, match="^t has units") as caught:
        qpp.simulate(-1, 1, np.arange(3.0).view(Quantity))
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.xfail(
    strict=True,
    raises=AssertionError,
    reason="numpy-quaternion casts complex arrays wrongly. Once this passes the fault is mended: "
    "require that version, and take the warning out of README.md and book/api.md.",
)
def test_a_complex_array_plus_a_quaternion():
    # Many values that nothing else computes, so that stale memory cannot be right by chance.
    values = np.arange(1, 65) * (-np.e + np.pi * 1j)
    with np.errstate(all="ignore"):
        parts = quaternion.as_float_array(values + qpp.k)
    assert parts.tolist() == [[z.real, z.imag, 0, 1] for z in values]


def test_the_safe_way_to_add_a_quaternion_to_complex_values():
    values = np.array([-1 + 1j, -2 + 2j])
    assert Matrix(np.asarray(Matrix(values)).ravel() + qpp.k) == Matrix(
        ["-1 + i + k", "-2 + 2i + k"]
    )
