import pickle

import numpy as np
import pytest
import quaternion
import scipy.linalg
import scipy.sparse

import qpp
from qpp import Matrix, i, j, k
from qpp.algebra._adjoint import adjoint
from tests.helpers import SIZES, assert_close, embed, random_matrix


@pytest.mark.parametrize("shape", [(1, 1, 1), (1, 5, 5), (2, 6, 4), (5, 3, 1), (4, 4, 4)])
def test_product_agrees_with_entrywise_arithmetic(rng, shape):
    A, B = random_matrix(rng, *shape[:2]), random_matrix(rng, *shape[1:])
    assert_close(A @ B, (np.asarray(A)[:, :, None] * np.asarray(B)).sum(axis=1), 1e-14)


def test_scalars_multiply_on_the_side_they_are_written():
    M = Matrix([[j, k]])
    assert i * M == Matrix([[k, -j]]) == 1j * M
    assert M * i == Matrix([[-k, j]]) == M * 1j
    assert np.float32(2) * M == M + M == M / 0.5


def test_arrays_defer_to_matrix(rng):
    A, B = random_matrix(rng, 3), random_matrix(rng, 3)
    assert np.asarray(A) @ B == A @ B
    assert np.asarray(A) - B == A - B
    assert_close(np.diag([1j, 2j, 3j]) @ B, Matrix(np.diag([i, 2 * i, 3 * i])) @ B)


def test_only_the_conjugate_transpose_reverses_products(rng):
    A, B = random_matrix(rng, 3), random_matrix(rng, 3)
    assert_close((A @ B).H, B.H @ A.H)
    assert not qpp.allclose((A @ B).T, B.T @ A.T)
    assert not qpp.allclose((A @ B).conj(), A.conj() @ B.conj())


@pytest.mark.parametrize("exponent", [-2, 0, 1, 5])
def test_powers(rng, exponent):
    A = random_matrix(rng, 3)
    assert np.allclose(embed(A**exponent), np.linalg.matrix_power(embed(A), exponent))


def test_indexing_keeps_rows_and_columns_apart():
    M = Matrix([[1, i, 2], [j, k, 3]])
    assert M[1, 0] == j
    assert M[-1] == Matrix([[j, k, 3]])
    assert M[:, 1] == Matrix([[i], [k]])
    assert M[:, 1:].shape == (2, 2)
    assert Matrix([M[1], M[0]]) == M[::-1]


def test_a_matrix_cannot_be_changed(rng):
    data = rng.normal(size=(2, 2, 4))
    M, original = Matrix(data), data.copy()
    data[...] = M.components[...] = 0
    assert np.asarray(M).dtype == quaternion.quaternion
    with pytest.raises(ValueError, match="read-only"):
        np.asarray(M)[0, 0] = i
    with pytest.raises(TypeError):
        M[0, 0] = i
    assert np.array_equal(M.components, original)


def test_saving_loses_nothing(rng, tmp_path):
    M = random_matrix(rng, 12, 4)
    np.save(tmp_path / "M.npy", M.components)
    assert Matrix(np.load(tmp_path / "M.npy")) == M
    assert Matrix(format(M, ".17g")) == M
    assert pickle.loads(pickle.dumps(M)) == M


@pytest.mark.parametrize(
    ("operation", "message"),
    [
        (lambda M: M * M, "write @"),
        (lambda M: M + 1, "identity"),
        (lambda M: M / i, "must be real"),
        (lambda M: M @ Matrix([1, 2, 3]), "2 x 2 and 3 x 1"),
        (lambda M: M**0.5, "integer"),
        (lambda M: (M * 1e200) @ (M * 1e200), "overflows"),
        (lambda M: np.asarray(M, dtype=float), "components"),
        (lambda M: np.asarray(M, dtype=bool), "cannot be cast to bool"),
        (lambda M: M[0] ** 2, "only a square matrix"),
    ],
)
def test_ambiguous_or_impossible_operations_are_refused(operation, message):
    with pytest.raises((TypeError, ValueError), match=message):
        operation(Matrix([[1, i], [j, k]]))


@pytest.mark.parametrize("n", SIZES)
def test_linear_algebra_agrees_with_the_real_embedding(rng, n):
    A, B = random_matrix(rng, n), random_matrix(rng, n, 2)
    assert np.allclose(embed(qpp.inv(A)), np.linalg.inv(embed(A)))
    assert np.allclose(embed(qpp.solve(A, B)), np.linalg.solve(embed(A), embed(B)))
    assert np.allclose(embed(qpp.expm(A)), scipy.linalg.expm(embed(A)))
    assert qpp.norm(A) == pytest.approx(np.linalg.norm(embed(A)) / 2)
    assert qpp.norm(A, 2) == pytest.approx(np.linalg.norm(embed(A), 2))


@pytest.mark.parametrize("rank", [1, 2, 4])
def test_planted_rank(rng, rank):
    M = random_matrix(rng, 5, rank) @ random_matrix(rng, rank, 5)
    assert qpp.rank(M) == rank
    with pytest.raises(ValueError, match="A is singular"):
        qpp.inv(M)


def test_units_do_not_make_a_matrix_singular():
    assert qpp.inv(np.diag([1e-150, 1e150])) == Matrix(np.diag([1 / 1e-150, 1 / 1e150]))


@pytest.mark.parametrize("axis", ["rows", "columns"])
def test_badly_scaled_rows_or_columns_are_inverted(rng, axis):
    A = random_matrix(rng, 3)
    units = Matrix(np.diag([1e-100, 1, 1e100]))
    if axis == "rows":
        assert_close(qpp.inv(units @ A) @ units, qpp.inv(A))
    else:
        assert_close(units @ qpp.inv(A @ units), qpp.inv(A))


@pytest.mark.parametrize("rows", [[[1, 1], [1, 1]], [[0, 0], [0, 0]], [[0, 1], [0, "j"]]])
def test_an_exact_zero_pivot_is_singular(rows):
    with pytest.raises(ValueError, match="A is singular"):
        Matrix(rows) ** -1


def test_the_adjoint_takes_parts_in_any_memory_order(rng):
    parts = rng.normal(size=(2, 3, 4))
    assert np.array_equal(adjoint(np.asfortranarray(parts)), adjoint(parts))


def test_a_flat_list_takes_the_shape_that_the_operation_needs():
    assert Matrix([[1, i]]) + [j, k] == Matrix([[1 + j, i + k]])
    assert [i, 1] @ Matrix([j, 2]) == Matrix(k + 2)


def test_numpy_gets_a_copy_only_if_it_asks():
    M = Matrix([[1, 2]])
    assert np.array(M).flags.writeable
    assert np.shares_memory(np.asarray(M, dtype=float, copy=False), np.asarray(M))
    assert np.asarray(M, dtype=object)[0, 1] == qpp.parse("2")


def test_an_empty_format_is_str():
    assert f"{Matrix([[1, i]])}" == "[[1, i]]"


def test_division_by_zero():
    with pytest.raises(ZeroDivisionError):
        Matrix([[1, i]]) / 0


class SelfWrapping:
    def __array__(self, dtype=None, copy=None):
        array = np.empty((), dtype=object)
        array[()] = self
        return array


def endless_list():
    data = []
    data.append(data)
    return data


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([1, True], r"data\[1\] is of type bool"),
        (b"12", "of type bytes"),
        (endless_list(), "nested too deeply"),
        (SelfWrapping(), "nested too deeply"),
        (np.ma.masked_equal([1, 2], 2), "masked entries"),
        (np.zeros(2, "V32"), r"save \.components"),
        (scipy.sparse.eye_array(2), r"\.toarray\(\)"),
        (np.full((2, 2, 4), 1j), r"real \(m, n, 4\) array"),
    ],
    ids=range(8),
)
def test_what_only_looks_like_a_matrix_is_refused(data, message):
    with pytest.raises((TypeError, ValueError), match=message):
        Matrix(data)
