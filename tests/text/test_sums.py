"""One quaternion or one polynomial, as typed or pasted."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qpp
from qpp import Matrix, Polynomial

FLOATS = st.floats(allow_nan=False, allow_infinity=False)
SHORT_DECIMALS = st.integers(-999, 999).map(lambda n: n / 10)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 - i + 2.5k", [1, -1, 0, 2.5]),
        ("  2.5 K-I\t+1\n", [1, -1, 0, 2.5]),
        ("2*k + j*3", [0, 0, 3, 2]),
        ("1/3 - 2i/3 + 1/4j + k/8", [1 / 3, -2 / 3, 0.25, 0.125]),
        ("1e-3j - 2.E+2 + .5i", [-200, 0.5, 0.001, 0]),
        ("−1 − 𝐢 + 2𝐣\u00a0+ 𝒌", [-1, -1, 2, 1]),
        (r"-1+\i-\j+2\k", [-1, 1, -1, 2]),
        (r"$\frac{1}{4}\mathbf{i}\!-\!2\times10^{-3}\,\mathbf k$", [0, 0.25, 0, -0.002]),
        ("-(1 + i)", [-1, -1, 0, 0]),
        (r"\frac{-1}{4} - \frac{-1}{2}\j", [-0.25, 0, 0.5, 0]),
        ("1j", [0, 0, 1, 0]),
        ("(1 + i)/2 - 3(j - (k - 1))", [-2.5, 0.5, -3, 3]),
        (r"\frac{1 + \i}{2} + \tfrac14(\j + \k)", [0.5, 0.5, 0.25, 0.25]),
        ("3  - 1/4  *  2", [2.5, 0, 0, 0]),
        ("2/(1/4)", [8, 0, 0, 0]),
        (r"1 - 1/4 + \frac\i2", [0.75, 0.5, 0, 0]),
        ("1/2*10^3 + 1/2×10³ i + 1.1*10^(-3) j + 10^2 k", [500, 0.0005, 1.1e-3, 100]),
        pytest.param("(" * 50 + "k" + ")" * 50, [0, 0, 0, 1], id="deep"),
    ],
)
def test_text_as_typed_or_pasted(text, expected):
    assert list(qpp.parse(text).components) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,5", "decimal comma"),
        ("1 + 2x", "unknown symbol 'x'"),
        ("2²", "can have a power"),
        ("-1 -2 -3", "could be a row"),
        ("1.  - 2.", "could be a row"),
        ("1\nk", "a line starts with no"),
        (r"\frac{1}", "fraction is incomplete"),
        ("quaternion", "four real parts"),
        ("quaternion(1, 2, 3)", "four real parts"),
        ("(" * 51 + "k" + ")" * 51, "nested more than 50"),
        ("ij", "multiplies units"),
        ("(1 + i)(1 + j)", "multiplies units"),
        ("1/i", "not a real number"),
        ("1/2(1 + i)", "could be"),
        (r"2\frac{1}{2}", "cannot read"),
        ("(1 + i", "never closed"),
        ("1 + i)", "closes nothing"),
        ("sqrt(2)", "unknown symbol 'sqrt'"),
        ("\frac{1}{2}", "Python took a backslash"),
        ("1e200*1e200", "overflows"),
        ("1 2", "cannot read"),
        ("1 +", "cannot read"),
        ("", "empty"),
        ("nan", "NaN"),
        ("1e999", "range"),
        ("1e-999", "range"),
        ("1/0", "divides by zero"),
        ("1+" * 500 + "1", "limit for one quaternion is 1,000"),
    ],
)
def test_bad_text_is_refused_with_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        qpp.parse(text)


def test_text_is_never_run(tmp_path):
    with pytest.raises(ValueError, match="not a quaternion"):
        qpp.parse(f"open({str(tmp_path / 'made')!r}, 'w')")
    assert not (tmp_path / "made").exists()


@given(
    st.lists(FLOATS, min_size=4, max_size=4),
    st.permutations(range(4)),
    st.sampled_from(
        [["i", "j", "k"], ["*I", "*J", "*K"], [r"\i", r"\j", r"\k"], [" 𝐢", " 𝐣", " 𝐤"]]
    ),
    st.sampled_from(["", " ", "  "]),
    st.sampled_from("-−"),
)
def test_valid_text_is_read_exactly(values, order, units, space, minus):
    terms = [
        [minus if values[n] < 0 else "+", f"{abs(values[n])!r}{['', *units][n]}"] for n in order
    ]
    assert list(qpp.parse(space.join(sum(terms, []))).components) == values


@settings(max_examples=500)
@given(st.text() | st.text("0123456789ijkeE+-*/.,() \\{}^"))
def test_any_text_gives_a_finite_value_or_a_short_error(text):
    try:
        q = qpp.parse(text)
    except ValueError as error:
        assert str(error).startswith("text") and len(str(error)) < 1000
    else:
        assert np.isfinite(q.components).all()


@given(st.lists(SHORT_DECIMALS, min_size=16, max_size=16), st.sampled_from([-30, 0, 30]))
def test_what_is_printed_is_read_back(values, exponent):
    M = Matrix(np.reshape([float(f"{value}e{exponent}") for value in values], (2, 2, 4)))
    p = Polynomial(np.asarray(M).ravel())
    assert Matrix(str(M)) == Matrix(M._repr_latex_()) == Matrix(repr(M)) == eval(repr(M)) == M
    assert Polynomial(str(p)) == Polynomial(p._repr_latex_()) == Polynomial(repr(p)) == p
    assert qpp.parse(repr(M[0, 0])) == M[0, 0]


@pytest.mark.parametrize("variable", ["λ", r"\lambda ", "s", "z", "x", "S", "q", "t"])
@pytest.mark.parametrize(
    ("text", "coefficients"),
    [
        ("?^2 + 3? + 2", [2, 3, 1]),
        ("a_d = ?**2 + (i + j)*? -k;", ["-k", "i + j", 1]),
        ("?³ − ?/2 + ? j", [0, "-0.5 + j", 0, 1]),
        (r"\tfrac13? + 2 \i ?^{2} + ?^0", [1, 1 / 3, "2i"]),
        ("1 +\n2?\n-3", [-2, 2]),
        ("2\n - 3?\n + ?^2", [2, -3, 1]),
        ("\n    6\n    - 5?\n", [6, -5]),
        ("2\n-3?^2\n-?", [2, -1, -3]),
        ("?  ^  2  +  2  *  ?", [0, 2, 1]),
    ],
)
def test_a_polynomial_in_any_one_variable(variable, text, coefficients):
    assert Polynomial(text.replace("?", variable)) == Polynomial(coefficients)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("λ2", "no \\+, - or \\* before it"),
        ("2 3λ", "no \\+, - or \\* before it"),
        ("s^2.5", "no \\+, - or \\* before it"),
        ("1/3λ", "could be"),
        ("λ + x", "the variables x and λ"),
        ("s*s", "two variables"),
        ("(s + 1)(s + 2)", "multiply out"),
        ("1/s", "not a real number"),
        ("1 + z^-1", "from 0 to 9,999"),
        ("s^10000", "from 0 to 9,999"),
        ("s^2 + 1 = 0", "unknown symbol '='"),
        ("s^2 = 1", "unknown symbol '='"),
        ("sin(x)", "unknown symbol 'sin'"),
        ("s + 1\ns + 2", "a line starts with no"),
        (str(np.poly1d([-1, 3, 2])), "powers on a line of their own"),
        (str(np.poly1d([-1, 3, 2])).strip(), "powers on a line of their own"),
        (str(np.poly1d([-1, 0, 2])).strip(), "powers on a line of their own"),
        (str(np.poly1d([-3, 0, 0])), "powers on a line of their own"),
        ("sqrt(2)q", "unknown symbol 'sqrt'"),
        ("  s\n-----\ns + 1", "no minus sign"),
    ],
)
def test_a_doubtful_polynomial_is_refused(text, cause):
    with pytest.raises(ValueError, match=f"^coefficients .*{cause}"):
        Polynomial(text)


def test_the_variable_commutes():
    assert Polynomial("xi + j") == Polynomial("ix + j") == Polynomial(["j", "i"])


def test_a_long_polynomial_is_read_back(rng):
    p = Polynomial(np.asarray(Matrix(rng.integers(1, 999, size=(400, 1, 4)))))
    assert Polynomial(str(p)) == p
