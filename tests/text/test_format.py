"""What is printed and typeset: round-off is hidden, and no true value is."""

import numpy as np
import pytest
import quaternion
import scipy.linalg

import qpp
from qpp import Matrix, Polynomial
from tests.helpers import random_matrix


@pytest.mark.parametrize(
    ("row", "text"),
    [
        ([1, 1e-16 / 3], "[[1, 0]]"),
        ([1, 1e-16], "[[1, 1e-16]]"),  # typed
        ([1, 1e-9 / 3, 1e-16 / 3], "[[1, 3.33333e-10, 3.33333e-17]]"),  # graded
    ],
)
def test_only_a_stray_entry_is_hidden(row, text):
    assert str(Matrix([row])) == text


def shown(values):
    """The real parts that the display gives back."""
    return Matrix(str(Matrix(values))).real


def test_a_matrix_times_its_inverse_shows_as_the_identity(rng):
    A = random_matrix(rng, 4)
    assert not np.array_equal((qpp.inv(A) @ A).components, Matrix(np.eye(4)).components)
    assert str(qpp.inv(A) @ A) == str(Matrix(np.eye(4)))


@pytest.mark.parametrize(
    "values",
    [
        pytest.param(scipy.linalg.expm(np.eye(6, k=1) / 1500), id="sampled integrators"),
        pytest.param(np.diag(np.exp([-0.1, -30])), id="a sampled lag, above round-off"),
        pytest.param(np.diag(np.exp([-0.1, -50])), id="a sampled lag, far below round-off"),
        pytest.param([[1.4e-18 / 3, 3.3e-9, 1 / 3]], id="a filter's time constants"),
        pytest.param([[0, 1 / 3], [-(6.3e7**2), -1 / 3]], id="a resonator at 10 MHz"),
        pytest.param([[1, 4.7e-15]], id="a typed capacitance"),
    ],
)
def test_the_small_entries_of_a_real_plant_are_shown(values):
    assert shown(values) == pytest.approx(np.array(values), rel=1e-5, abs=0)


def test_a_leading_coefficient_is_never_hidden():
    p = Polynomial([1, 1e-16 / 3])
    assert str(p) == "1 + 3.33333e-17λ"
    assert repr(p) == "Polynomial(['1', '3.33333e-17'])"


def test_the_last_bit_does_not_decide_a_tie():
    assert format(Matrix([[1.0625 - 1e-15, 1.0625 + 1e-15]]), ".4g") == "[[1.062, 1.062]]"


def test_numbers_below_a_million_are_written_out():
    assert format(Matrix([[123456, 1234567]]), ".2g") == "[[120000, 1.2e6]]"


@pytest.mark.parametrize(
    ("label", "latex"),
    [
        ("A^T", r"A{}^{\mathsf{T}}"),
        ("T^-1", r"T{}^{\mathrm{-1}}"),
        ("A - BK", "A-BK"),
        ("ij", r"\mathbf{ij}"),
        ("gain", r"\text{gain}"),
    ],
)
def test_a_label_is_typeset(label, latex):
    assert f"{{}}{latex} &= 1" in qpp.show({label: 1})._repr_latex_()


def test_zeros_are_shown_with_their_kinds():
    shown = qpp.show({"z": Polynomial.from_zeros([-1, -1, "j", "k"]).zeros()})
    assert repr(shown) == "z: -1 (isolated, multiplicity 2)\n   i (spherical)"
    assert r"& {-1}\text{ (isolated" in shown._repr_latex_()


def test_an_empty_list_is_not_shown_as_a_blank():
    with pytest.raises(ValueError, match="is empty"):
        qpp.show({"z": []})


def test_the_typed_damping_of_a_gigahertz_resonator_is_shown():
    assert str(Matrix("-1e-3 + 1e10i")) == "[[-0.001 + 1e10i]]"


def test_display_reads_like_the_paper():
    M = Matrix([[quaternion.quaternion(2.5, 1 + 2e-16, -3e-16, 2.5), -0.0, 1e-16 / 3]])
    assert str(M) == "[[2.5 + i + 2.5k, 0, 0]]"
    assert r"2.5 + \mathbf{i} + 2.5\mathbf{k} & 0 & 0" in M._repr_latex_()


@pytest.mark.parametrize(
    "data", [[1e-20 / 3], [1, 1e-20], [1, 1e-30 / 3], [1e15, 1 / 3], [1, np.exp(-30)]]
)
def test_a_value_that_is_really_tiny_is_not_shown_as_zero(data):
    assert Matrix(str(Matrix(data))).components[:, 0, 0] == pytest.approx(data, rel=1e-5, abs=0)


def test_a_large_matrix_is_elided(rng):
    M = random_matrix(rng, 300)
    assert "..." in str(M) and r"\vdots" in M._repr_latex_()
    assert max(len(str(M)), len(repr(M)), len(M._repr_latex_())) < 5000


def test_show_hides_residuals_only_when_given_a_scale():
    assert repr(qpp.show({"r": 2e-16})) == "r = 2e-16"
    assert repr(qpp.show({"r": 2e-16, "stable": True}, scale=1)) == "r = 0\nstable: yes"


def test_labels_stay_text():
    latex = qpp.show({r"<b>$\href{x}&": 1})._repr_latex_()
    assert "<" not in latex and r"\href" not in latex
    assert latex.count("$") - latex.count(r"\$") == 2
