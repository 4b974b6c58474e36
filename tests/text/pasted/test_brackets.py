"""A matrix as people type and paste it is read right or refused, and never misread."""

import re
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qpp
from qpp import Matrix, Polynomial

PLANT = [[0, 1], [-2, -3]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[0 1; -2 -3]", PLANT),
        (">> sys.A=[0,1;-2,-3;];", PLANT),
        ("\ufeff[0\u00a01\r−2\t–3]", PLANT),
        ("% [m; m/s]\nA = [0 1;  % first; [row]\r\n  -2 ... # Octave\n -3]  % done", PLANT),
        ("A =\n\n     0     1\n    -2    -3\n", PLANT),
        ("0\t1\r\n-2\t-3\r\n", PLANT),
        ("0, 1; -2, -3", PLANT),
        ("[[0 1]; [-2 -3]]", PLANT),
        ("[0 1\n- 2 -3]", PLANT),
        ("np.array([[0, 1], [-2, -3],], dtype=int8)", PLANT),
        ("Matrix([\n[ 0,  1],\n[-2, -3]])", PLANT),
        ("p =\n  -1.0000 + 2.0000i\n  -1.0000 - 2.0000i", ["-1 + 2i", "-1 - 2i"]),
        ("[1 i; j k]", [[1, "i"], ["j", "k"]]),
        (r"[1 \i; \j \k]", [[1, "i"], ["j", "k"]]),
        ("[[1, 'i'], [\"j\", np.float64(2.0)]]", [[1, "i"], ["j", 2]]),
        ("[1 -2 3 + 4i 5+ j 6 +k (7 -i)/2]", [[1, -2, "3+4i", "5+j", 6, "k", "3.5-0.5i"]]),
        ("[1, 2 -3]", [[1, 2, -3]]),
        ("[0.5,1.5, 2]", [[0.5, 1.5, 2]]),
        ("[-0.5+1.5j -0.5-1.5j]", [["-0.5 + 1.5j", "-0.5 - 1.5j"]]),
        ("[1 2i]'", [1, "-2i"]),
        ("[1 2i].';", [1, "2i"]),
        ("-[1 2]", [[-1, -2]]),
        ("1/4 [4 8i]", [[1, "2i"]]),
        ("1.0e+03 * [0.5 2]", [[500, 2000]]),
        ("0.5.*[2 4]", [[1, 2]]),
        (
            "\\mathcal{C}^{-1} &=& \\tfrac14&\n\\begin{bmatrix} 2-2\\k & 1 \\\\[2pt]\n"
            "\\i & -1 \\!-\\!\\k \\\\ \\end{bmatrix}.",
            [["0.5 - 0.5k", 0.25], ["0.25i", "-0.25 - 0.25k"]],
        ),
        (r"\left[\begin{matrix}1 -2 i & 0\\i & 2\end{matrix}\right]", [["1-2i", 0], ["i", 2]]),
        (r"\[\left(\begin{array}{cc}1&\i\end{array}\right)^{\top}\]", [1, "i"]),
        # The first release read these, so they keep its meaning.
        ("[2 k, 1; 3, 4 j]", [["2k", 1], [3, "4j"]]),
        ("[2 k; 1]", ["2k", 1]),
        ("[1 + 2 i; 3]", ["1 + 2i", 3]),
        ("[1, 2,\n 3, 4 +\n i]", [[1, 2, 3, "4 + i"]]),
        (r"[1 -\i, \frac{1}{2} +k]", [["1 - i", "0.5 + k"]]),
        (r"[2\times10^{-3} -k, 1]", [["0.002 - k", 1]]),
        ("1 -2 i + 3j", "1 - 2i + 3j"),
        ("1 + 2 - 3i", "3 - 3i"),
        ("1-2", -1),
        ("[1+2j, 3]", [["1 + 2j", 3]]),
        ("[0.5+1.5j, 2.5-1.5j]", [["0.5 + 1.5j", "2.5 - 1.5j"]]),
        ("[1  - 2]", -1),
        ("[0 1 ...\n\n-2 -3]", PLANT),
        ("2 (1 + i)", "2 + 2i"),
        ("[0 1% first row\n-2...\n -3]", PLANT),
        ("[0.7071 -0.7071i]", [[0.7071, -0.7071j]]),
        ("[(1+2j)/2, 1]", [["0.5 + j", 1]]),
        ("1\n+0i\n-2j", "1 - 2j"),
        ("[1, 2,\t% goes on\n 3, 4]", [[1, 2, 3, 4]]),
        ("1 - 1/4", 0.75),
        ("3 - 2 - 1 + 2 k", "2k"),
        ("1  - 0.25", 0.75),
        ("[1  - 0.25]", 0.75),
        ("1 -\n 2", -1),
        ("1 - 1/4; 2 - 1/2", [0.75, 1.5]),
        ("2    *    3", 6),
        ("[2  *  3, 1  /  4, 2  ×  10^3]", [[6, 0.25, 2000]]),
        ("%s-plane poles\n[-1 -2] %pi", [[-1, -2]]),
        ("[0 1 %i is the current\n-2 -3 %e.g. a spring\n]", PLANT),
        ("[0 1 %z = 0.7\n-2 -3]", PLANT),
    ],
)
def test_text_as_typed_or_pasted(text, expected):
    assert Matrix(text) == Matrix(expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[1 2; 3]", "ragged: row 0 has length 2, but row 1 has 1;[^,]*,[^,]*line 1, column 7"),
        ("[0 1 i; 1 0]", "ragged"),
        ("[1,5; 2]", "ragged.*decimal comma"),
        ("[1,5 2,5; 3,5 4,5]", "decimal commas"),
        ("[1,5, 2]", "decimal commas"),
        ("[1,05; 2,00]", "decimal commas"),
        ("[1,5 + 2,5i]", "decimal commas"),
        ("[1,234.5, 2]", "decimal commas"),
        ("1,5\n2,5", "decimal comma"),
        ("1;5\n2;5", "semicolon, which ends a row"),
        ("1\t(2.5)\n3\t4", r"a list goes in \[ \]"),
        (r"\begin{bmatrix} 1,5 & 2 \end{bmatrix}", "decimal comma"),
        ("[1.0e+03 *\n 0.001 2\n 3 4]", r"\* that stands alone"),
        ("[1.0 3.0\n ⋅ 2.0]", "· that stands alone"),
        ("[[1.0  ⋅  2.0]]", "· that stands alone"),
        ("{{1, 2}, {3, 4}}", r"list in braces; write \[ \]"),
        ("(1, 2)", "comma in parentheses"),
        ("<1,2;3,4>", "unknown symbol '<'"),
        ("[1] -1 -2", "labels such as R's"),
        ("Matrix(1, 2, [[1, 2]])", "only a list in matrix"),
        ("array([1, 2], copy=False)", "only a list in array"),
        ("[1 %i\n2 %i]", "unknown symbol '%'"),
        ("[1 %pi/2\n2 %i*omega\n]", "unknown symbol '%'"),
        ("[5% 10%\n2% 3%]", "unknown symbol '%'"),
        ("2A = [1 2]", "unknown symbol 'a'"),
        (r"\begin{bmatrix} 1", r"no \\end"),
        (r"[1 \begin{bmatrix} 1 \end{bmatrix}]", "one matrix"),
        (str(np.ones((2000, 1))), "left out"),
        (str(np.ones(2000)), "left out"),
        (repr(np.ones((40, 40))), "left out"),
        (str(Matrix(np.eye(12))), "left out"),
        (Matrix(np.eye(12))._repr_latex_(), "left out"),
        (str(np.array([-1 + 1j, -2 + 2j])), "j is i"),
        (str(np.array([1.25 + 2.5j, 1.5 + 2.5j])), "j is i"),
        (str(np.array([[1.5 + 2.5j], [1.5 - 2.5j]])), "j is i"),
        (repr(np.array([[2j]])), "j is i"),
        ("matrix([[0.5+1.5j, 2.5-1.5j]])", "j is i"),
        ("[1.+2.j, 3.-4.j]", "j is i"),
        (str(np.full(2000, 0.12345678 + 0.12345678j)), "j is i"),
        (str(np.asarray(Matrix(np.ones(2000))).ravel()), "left out"),
        ("[1 2; 3 4", "never closed"),
        ("[1 2]/4", "after its closing bracket"),
        ("[1 2]^-1", "after its closing bracket"),
        ("1 + 2[1 2]", "one real factor"),
        ("i[1 2]", "one real factor"),
        ("1e300 * [1e300]", r"data\[0\]\[0\] is infinite"),
        ("A = [1 2]; B = [3 4];", "one matrix"),
        ("[[1; 2] [3; 4]]", "one matrix"),
        ("[[1 2] [3 4]; [5 6] [7 8]]", "one matrix"),
        ("[[1, 2], 3]", "one matrix"),
        ("[1 2\n%{\n3 4\n%}\n]", "unknown symbol '%'"),
        ("5%", "unknown symbol '%'"),
        ("[0 1; -k/m 0]", r"data\[1\]\[0\] .*unknown symbol 'm'"),
        ("[0 pi; 1 j]", "unknown symbol 'pi'"),
        ("[1:3]", "unknown symbol ':'"),
        ("[1 NaN]", r"data\[0\]\[1\] .*NaN"),
        ("[1,,2]", r"data\[0\]\[1\] .*empty"),
        ("[]", "^data is empty"),
        (r"\begin{vmatrix} 1 & 2 \\ 3 & 4 \end{vmatrix}", "unknown symbol"),
        ("\begin{bmatrix} 1 \\end{bmatrix}", "Python took a backslash"),
    ],
    ids=lambda value: repr(value[:30]),
)
def test_bad_text_is_refused_with_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        Matrix(text)


@pytest.mark.parametrize(
    ("text", "apart", "together"),
    [
        ("[0 i; 1 j]", [[0, "i"], [1, "j"]], [0, "j"]),
        ("[[2 i]\n [3 j]]", [[2, "i"], [3, "j"]], ["2i", "3j"]),
        ("[-1 + 2 k -3]", [[1, "k", -3]], [["-1 + 2k", -3]]),
        (r"[1 -\i]", [[1, "-i"]], "1 - i"),
        ("[1 +-2i]", [[1, "-2i"]], "1 - 2i"),
        ("[1.  - 2.]", [[1, -2]], -1),
        ("[35.0000 +26.0000i]", [[35, "26i"]], "35 + 26i"),
        ("1.  - 2.", [[1, -2]], -1),
        ("1    -2i", [[1, "-2i"]], "1 - 2i"),
        ("1.  - 2.i", [[1, "-2i"]], "1 - 2i"),
        ("1 -2i\n3 -4i", [[1, "-2i"], [3, "-4i"]], ["1 - 2i", "3 - 4i"]),
    ],
)
def test_two_readings_are_refused_with_a_spelling_for_each(text, apart, together):
    with pytest.raises(ValueError, match="two ways") as error:
        Matrix(text)
    spellings = re.findall(r"'(.*?)'", str(error.value))
    assert list(map(Matrix, spellings)) == [Matrix(apart), Matrix(together)]


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("[1 2 % a comment\r\n\r\n 3 ...\r\n   pi]", "line 4, column 4"),
        (r"$\left[\begin{matrix}\mathbf{i}\,&\tfrac12 w\end{matrix}\right]$", "line 1, column 44"),
        ("A =\n\n  Columns 1 and 2\n 1 2\n\n  Column 3\n  −x", "line 7, column 4"),
    ],
)
def test_the_place_is_that_in_the_text_as_given(text, place):
    with pytest.raises(ValueError, match=f"unknown symbol.*at {place}"):
        Matrix(text)


def test_a_plant_and_its_poles_come_as_text():
    K = qpp.place("[0 1; -2 -3]", "[0 1]'", "p = [-1+2i -1 - 2i];")
    assert K.real == pytest.approx(np.array([[3, -1]]))


def random_parts(rng):
    shape = (*rng.integers(1, 5, size=2), 4)
    values = [rng.normal(size=shape) * 10.0 ** rng.integers(-9, 9), rng.integers(-2, 3, size=shape)]
    return values[rng.integers(2)] * (rng.random(shape) < [1, 0.3, 0.3, 0.3])


def spell(parts, space, units=("", "i", "j", "k")):
    terms = [(x, unit) for x, unit in zip(parts.tolist(), units, strict=True) if x] or [(0, "")]
    text = "".join(f"{space}{'-' if x < 0 else '+'}{space}{abs(x)}{unit}" for x, unit in terms)
    return "-" * (terms[0][0] < 0) + text.lstrip(" +-")


def matlab(rng, parts):
    def pick(*options):
        return options[rng.integers(len(options))]

    space, between = pick("", " "), pick(" ", "   ", "\t", ",", ", ", "\u00a0", " ...\n  ")
    end = pick(";", "; ", "\n", "\r\n", "\r", ";\n  ", " % a, [b]\n", "\u2028")
    body = end.join(between.join(spell(entry, space) for entry in row) for row in parts)
    text = pick("", "A = ", "A_1=") + pick("[", "[ ", "[\n") + body + pick("]", " ];", "\n]\n")
    return text.replace("-", pick("-", "−")), parts


def python(rng, parts):
    rows = [
        [spell(entry, " ") if entry[1:].any() else entry[0].item() for entry in row]
        for row in parts
    ]
    return str(rows).replace(", ", [", ", ",", ",\n "][rng.integers(3)]), parts


def latex(rng, parts):
    rows = (
        " & ".join(spell(e, " ", ["", r"\i", r"\,\mathbf{j}", " k"]) for e in row) for row in parts
    )
    body = r" \\ ".join(rows)
    return rf"-\tfrac{{1}}{{4}}\begin{{pmatrix}}{body}\end{{pmatrix}}", parts / -4


def numpy(rng, _):
    shape = [(rng.integers(1, 30),), rng.integers(1, 14, size=2)][rng.integers(2)]
    digits = rng.integers(-(10**6), 10**6, size=shape) // 10 ** rng.integers(6)
    array = [digits, digits / 1e3, digits / 1e8, digits.astype(np.float32)][rng.integers(4)]
    return [str, repr][rng.integers(2)](array), Matrix(np.atleast_2d(array)).components


def numpy_quaternions(rng, _):
    row = Matrix(rng.integers(-2, 3, size=(1, rng.integers(1, 9), 4)))
    return str(np.asarray(row)[0]), row.components


@pytest.mark.parametrize("style", [matlab, python, latex, numpy, numpy_quaternions])
def test_random_matrices_are_read_back_exactly(style, rng):
    for _ in range(150):
        text, parts = style(rng, random_parts(rng))
        assert np.array_equal(Matrix(text).components, parts), text


PIECES = [*"0129.ijkes^*/+-=,;&%'\"()[]{}\\ \t\n×²", "...", "1e999", "[1 2]", "array(", "\\\\"]
PIECES += [r"\frac", r"\i", r"\begin{bmatrix}", r"\end{bmatrix}", "quaternion(1, 2, 3, 4)"]
SOUP = st.lists(st.sampled_from(PIECES), max_size=12).map("".join)


@pytest.mark.filterwarnings("ignore:.*own print j is i")
@settings(max_examples=600)
@given(st.text() | SOUP | SOUP.map("[{}]".format) | SOUP.map("[[{}]]".format))
def test_any_text_gives_a_value_or_a_short_error_that_names_the_argument(text):
    for reader, name in ((Matrix, "data"), (Polynomial, "coefficients")):
        try:
            value = reader(text)
        except ValueError as error:
            assert name in str(error) and len(str(error)) < 1000
        else:
            assert np.isfinite(Matrix(getattr(value, "coefficients", value)).components).all()


@pytest.mark.parametrize("piece", [*"([{-1 '", r"\frac{", "s+(", "1 i ", "1,", "1\n"])
def test_long_bad_text_neither_recurses_nor_stalls(piece):
    # At this length, a reader whose time grew with the square would take minutes.
    run = piece * (20 * sys.getrecursionlimit() // len(piece))
    for text in (f"s + {run}?", f"[1{run}?]", f"1{run}?"):
        with pytest.raises(ValueError, match="coefficients"):
            Polynomial(text)
