"""A typed (-1+2j) has the unit j, with a warning, since Python prints its i so."""

import warnings

import pytest

import qpp
from qpp import Matrix


@pytest.mark.parametrize(
    ("call", "name", "expected"),
    [
        (lambda: Matrix("(-1+2j)"), "data", "-1 + 2*j"),
        (lambda: Matrix(str([-1 + 2j, 3.0])), "data", [["-1 + 2*j", 3]]),
        (lambda: Matrix([0, "(-1+2j)"]), r"data\[1\]", [0, "-1 + 2*j"]),
        (lambda: qpp.parse("(-1+2j)"), "text", "-1 + 2*j"),
        (lambda: qpp.Polynomial("[(-1+2j); 1]")(0), "coefficients", "-1 + 2*j"),
        (lambda: qpp.acker(0, 1, "(-1+0.0j)") + qpp.inv("(0+2j)"), "A", "1 - 0.5*j"),
    ],
)
def test_the_warning_points_at_the_callers_line(call, name, expected):
    with pytest.warns(UserWarning, match=f"^{name} .*own print j is i") as caught:
        assert qpp.allclose(Matrix(call()), Matrix(expected))
    places = [(warning.filename, warning.lineno) for warning in caught]
    assert places == [(__file__, call.__code__.co_firstlineno)]


@pytest.mark.parametrize("text", ["-1+2j", "(-1 + 2j)", "(-1+2*j)", "(1+2j)/2", "[(1+2j), k]"])
def test_what_python_does_not_print_gets_no_warning(text):
    with warnings.catch_warnings(action="error"):
        assert Matrix(text).components[0, 0, 2]
