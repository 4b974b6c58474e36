import numpy as np
import pytest

import qpp
from book.support.accuracy import best_gain
from book.support.reference import distance
from qpp import Matrix
from tests.helpers import SIZES, assert_close, embed, pole_error, random_matrix

PLANTED = {
    "real": [-1, 0, 2],
    "repeated real": [3, 3, 3, 1j],
    "repeated sphere": [1 + 1j, 1 + 1j, 1 + 1j, 2],
    "nearly equal": [1 + 1j, 1 + 1j + 1e-9, 1 + 1j + 1e-13],
    "nearly real": [1 + 1e-9j, 1, 1 + 1e-14j],
    "one real part": [-1 + 1j, -1 + 2j, -1 + 3j, -1],
}


@pytest.mark.parametrize("n", SIZES)
def test_random_spectrum_agrees_with_the_real_embedding(rng, n):
    A = random_matrix(rng, n)
    values = qpp.eigvals(A)
    assert pole_error(A, values) < 1e-12
    assert (values.imag >= 0).all() and list(values) == list(np.sort(values))


@pytest.mark.parametrize("name", PLANTED)
def test_planted_spectrum_has_a_basis_of_eigenvectors(rng, name):
    for _ in range(10):
        S = random_matrix(rng, len(PLANTED[name]))
        A = S @ np.diag(PLANTED[name]) @ qpp.inv(S)
        values, V = qpp.eig(A)
        assert distance(values, PLANTED[name]) < 1e-12
        assert distance(qpp.eigvals(A), PLANTED[name]) < 1e-12
        assert_close(A @ V, V @ np.diag(values), 1e-12)
        assert np.linalg.cond(embed(V)) < 1e4


def test_a_real_rotation_has_one_class_twice():
    A = Matrix([[0, 2], [-2, 0]])
    values, V = qpp.eig(A)
    assert values == pytest.approx([2j, 2j])
    assert qpp.rank(V) == 2
    assert_close(A @ V, V @ np.diag(values))


def test_a_jordan_block_keeps_its_multiplicity():
    A = Matrix([["j", "j"], [0, "j"]])
    values, V = qpp.eig(A)
    assert values == pytest.approx([1j, 1j], abs=1e-7)
    assert_close(A @ V, V @ np.diag(values))


def test_a_high_pass_filters_loop_keeps_its_small_classes_though_its_large_states_come_last():
    """It is in observer form, driven at its last state, with poles four decades apart."""
    own = -np.logspace(-1, 3, 7)
    A = np.eye(7, k=-1)
    A[:, -1] = -np.poly(own)[:0:-1]
    B = Matrix(np.eye(7)[-1])
    loop = (A - B @ best_gain(Matrix(A), B, 2 * own)).real
    values, V = qpp.eig(loop)
    assert values == pytest.approx(np.sort(2 * own), rel=1e-5)
    assert qpp.eigvals(loop) == pytest.approx(np.sort(2 * own), rel=1e-5)
    assert np.all(abs(loop @ V.real - V.real * values.real) < 1e-5 * abs(loop) @ abs(V.real))


@pytest.mark.parametrize("text", ["[0, 0, j; 0, j, 0; j, 0, 0]", "[0, 0, i; 1, 0, i; 0, i, 0]"])
def test_a_repeated_class_gets_vectors_from_different_lines(text):
    """In the adjoint, v and v j are independent, but they are one line over the quaternions."""
    A = Matrix(text)
    values, V = qpp.eig(A)
    assert_close(A @ V, V @ np.diag(values))
    assert np.linalg.cond(embed(V)) < 200


def test_a_very_fast_class_does_not_settle_the_slow_ones_together():
    values = [-1e15, -2e-3 + 1e-3j, -1e-3 + 2e-3j]
    assert qpp.eigvals(np.diag(values)) == pytest.approx(values, rel=1e-12)
