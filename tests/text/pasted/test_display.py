"""A matrix without brackets is read as its program meant it, or refused with the true cause."""

import numpy as np
import pytest

from qpp import Matrix
from tests.text.pasted import printers


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("    -1    -2    -3\n", [[-1, -2, -3]]),
        ("-1 -2 -3", [[-1, -2, -3]]),
        ("1 2", [[1, 2]]),
        ("1\nk", [1, "k"]),
        ("2i\n-2i", [2j, -2j]),
        ("0 -i\ni 0", [[0, -1j], [1j, 0]]),
        ("K = -2.0000 + 1.0000i  -2.0000 - 1.0000i", [[-2 + 1j, -2 - 1j]]),
        ("  35.0000 +26.0000i\n -10.0000 -10.0000i", [35 + 26j, -10 - 10j]),
        ("  35.0000 -26.0000i  -1.0000 -10.0000i", [[35 - 26j, -1 - 10j]]),
        ("        0 +15.0000i\n        0 -15.0000i", [15j, -15j]),
        (" 1.2000e+001 -1.5000e+001i\n 3.0000e+000 -2.0000e+000i", [12 - 15j, 3 - 2j]),
        ("     355/113   - 1457/536i", 355 / 113 - 1457j / 536),
        ("1 + 2i + 3j + 4k     5 -  6i + 0j + 8k", [["1 + 2i + 3j + 4k", "5 - 6i + 8k"]]),
        ("A =\n\n   1.0e+03 *\n\n   -0.5000\n         0\n", [-500, 0]),
        ("1.0e-03 *\n 0.0000 2.0000", [[0, 0.002]]),
        ("A =\n  Columns 1 through 2\n 1 2\n  Column 3\n 3", [[1, 2, 3]]),
        (" Columns 1 and 2:\n\n 1 2\n 4 5\n\n Column 3:\n\n 3\n 6", [[1, 2, 3], [4, 5, 6]]),
        ("B = 2×1\n10³ ×\n 0\n 1", [0, 1000]),
        ("2-element Vector{ComplexF64}:\n -1.0 - 2.0im\n -1.0 + 2.0im", [-1 - 2j, -1 + 2j]),
        ("    1.  - 2.\n  - 3.    4.000D-03", [[1, -2], [-3, 0.004]]),
        ("1\t-2i\n3\t-4i", [[1, -2j], [3, -4j]]),
        ("1\t-2i", [[1, -2j]]),
        ("\t1 -2i\t2 k\n\t3\t4", [["1 - 2i", "2k"], [3, 4]]),
        ("0 1\n\t-2 -3", [[0, 1], [-2, -3]]),
        ("0\t1\n\t\t-2\t-3\n", [[0, 1], [-2, -3]]),
        ("A =\n\nDiagonal Matrix\n\n   1   0\n   0   2\n\n", [[1, 0], [0, 2]]),
        ("Diagonal Matrix\n\n 1.0e+03 *\n\n 1 0\n 0 2", [[1000, 0], [0, 2000]]),
        ("0.5,1.5\n2,-3", [[0.5, 1.5], [2, -3]]),
        ("1,2,3\n4,5,6", [[1, 2, 3], [4, 5, 6]]),
    ],
)
def test_a_display_is_read(text, expected):
    assert Matrix(text) == Matrix(expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        # [0 1; -1e6 -20], of which only one entry is left.
        ("1.0e+06 *\n\n         0    0.0000\n   -1.0000   -0.0000", "leaves no digit.*mat2str"),
        ("Columns 1 through 2\n 1 2", "only the first block"),
        ("Columns 1 through 2\n 1 2\nColumn 4\n 4", "other columns than its heading"),
        ("Columns 1 through 3\n 1 2\nColumn 4\n 4", "other columns than its heading"),
        ("Columns 1 through 2\n 1 2\n 3 4\nColumn 3\n 5", "differ in height"),
        ("2×2 Matrix{Float64}:\n 1.0  2.0", "says that it is 2 x 2, but is 1 x 2"),
        (" 1.0  3.0\n  ⋅   2.0", r"· that stands alone.*such as 0.*line 2, column 3"),
        ("2×1 SparseMatrixCSC{Int64, Int64} with 1 stored entry:\n 1\n ⋅", "stands alone"),
        ("1/2    *    3", r"\* that stands alone"),
        ("1000 *\n -1\n -2", r"\* that stands alone"),
        ("1\n-2i", "a column or one sum"),
        ("i j", "a row or a product"),
        ("(1 + i) (1 + j)", "a row or a product"),
        ("2 10^3", "a row or a product"),
        ("-5,-\n-1,-5", "no minus sign"),
        ("2 quaternion(1, 0, 0, 0)", "a row or a product"),
        ("-\n2", "no minus sign"),
        ("gain\n1\t2", "unknown symbol 'gain'"),
        ("1\n-\n2", "no minus sign"),
        ("    I\n1 + -\n    2", "no minus sign"),
        ("1\t\n\t2", "empty cell"),
        ("\t1\n2\t\n", "empty cell"),
        ("1\t-\t2", "operator with no value"),
        ("1 -\n2 3", "two ways"),
        ("1              *              3", r"\* that stands alone"),
        ("   a  b\n0  1  2\n1  3  4", "unknown symbol 'a'"),
        ("1,2,\n3,4,5", "empty cell"),
        ("1 -2\t3", "a row or one sum"),
        ("1 000\n2 000", "between thousands"),
        ("1\u00a0250\n2\u00a0500", "between thousands"),
        ("1.250,5\n2.500,5", "decimal commas"),
        ("1 2\n3 pi", r"data\[1\]\[1\] .*unknown symbol 'pi'.*line 2, column 3"),
    ],
)
def test_a_doubtful_display_is_refused_with_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        Matrix(text)


def assert_read(text, values):
    expected = Matrix(values).components
    np.testing.assert_allclose(Matrix(text).components, expected, 1e-12, err_msg=text, strict=True)


@pytest.mark.parametrize("printer", printers.ALWAYS_READ)
def test_what_matlab_and_octave_display_is_read(printer, rng):
    for _ in range(100):
        assert_read(*printer(rng))


@pytest.mark.filterwarnings("error:.*own print j is i")
@pytest.mark.parametrize("printer", printers.READ_OR_REFUSED)
def test_what_other_programs_print_is_never_misread_in_silence(printer, rng):
    for _ in range(100):
        text, values = printer(rng)
        try:
            assert_read(text, values)
        except (ValueError, UserWarning) as error:
            assert str(error).startswith("data")
