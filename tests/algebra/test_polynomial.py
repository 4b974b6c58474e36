import numpy as np
import pytest

import qpp
from qpp import Matrix, Polynomial, i, j, k
from qpp.algebra._factors import linear_factors
from tests.helpers import SIZES, assert_close, random_matrix, random_monic, random_quaternions


def kinds(p, side="right"):
    return [(zero.spherical, zero.multiplicity) for zero in p.zeros(side)]


def test_evaluation_puts_the_powers_on_the_stated_side(rng):
    a, b, c, q = random_quaternions(rng, 4)
    p, A, one = Polynomial([a, b, c]), random_matrix(rng, 3), Matrix(np.eye(3))
    assert_close(p(q), a + b * q + c * q * q)
    assert_close(p(q, side="left"), a + q * b + q * q * c)
    assert_close(p(A), a * one + b * A + c * (A @ A))
    assert_close(p(A, side="left"), a * one + A * b + (A @ A) * c)


def test_arithmetic_keeps_the_order_of_coefficients():
    first, second = Polynomial([-i, 1]), Polynomial([-j, 1])
    assert first * second == Polynomial([k, -i - j, 1])
    assert second * first == Polynomial([-k, -i - j, 1])
    assert j * first == Polynomial([k, j]) != first * j
    assert (first - second).degree == 0 and (first - first).degree == -1
    assert 1 - first == Polynomial([1 + i, -1])


@pytest.mark.parametrize("n", SIZES)
def test_from_zeros_vanishes_at_each_in_any_order(rng, n):
    zeros = random_quaternions(rng, n)
    p = Polynomial.from_zeros(zeros)
    assert p.degree == n
    assert_close([p(zero) for zero in zeros], [0] * n)
    assert_close(Polynomial.from_zeros(zeros[::-1]).coefficients, p.coefficients)
    assert_close([zero.value for zero in p.zeros()], sorted(zeros, key=lambda q: q.w))


def test_real_and_conjugate_zeros_give_numpys_polynomial():
    zeros = [-1 + 2j, 3, -1 - 2j, 3, 0]
    p = Polynomial.from_zeros(zeros)
    assert p.is_real
    assert_close(p.coefficients, np.poly(zeros)[::-1])


def test_a_real_loop_in_quaternion_coordinates_has_a_real_polynomial(rng):
    T = random_matrix(rng, 2)
    p = qpp.companion_form(qpp.solve(T, [[0, 1], [-2, -3]] @ T), qpp.solve(T, [0, 1])).polynomial
    assert Matrix(p.coefficients).components[..., 1:].any()
    assert p.is_real and not (p + 1e-9 * k).is_real


def test_lightly_damped_modes_keep_the_digits_of_their_small_coefficients():
    modes = -1e-9 + 1j * np.array([1.1, 2.3, 3.7, 5.9])
    expected = [1]
    for mode in modes:  # all terms are positive, so nothing cancels
        expected = np.convolve(expected, [abs(mode) ** 2, -2 * mode.real, 1])
    p = Polynomial.from_zeros([*modes, *modes.conj()])
    assert np.asarray(Matrix(p.coefficients), float)[:, 0] == pytest.approx(expected, 1e-13, 0)


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("n", SIZES)
def test_zeros_of_a_random_polynomial(rng, n, side):
    p = random_quaternions(rng, 1)[0] * random_monic(rng, n)
    assert kinds(p, side) == [(False, 1)] * n
    assert_close([p(zero.value, side) for zero in p.zeros(side)], [0] * n)


@pytest.mark.parametrize(
    ("zeros", "expected"),
    [
        (["1 + j"] * 3, [(False, 3)]),
        (["j", "k"], [(True, 1)]),
        (["j", "k", "i", "-i"], [(True, 2)]),
        (["j", "j", "k"], [(True, 1), (False, 1)]),
        ([0, 0, -2, -2, -2, "1 + k"], [(False, 3), (False, 2), (False, 1)]),
        (["-1 + j", "-1 + j", "2i", "2k", "1 + k"], [(False, 2), (True, 1), (False, 1)]),
        (["j", "0.0001 + j"], [(False, 1), (False, 1)]),
        (["1e60j", "1e60k", "1e60 + 2e60i"], [(True, 1), (False, 1)]),
        (range(1, 21), [(False, 1)] * 20),
    ],
)
def test_kinds_and_multiplicities(zeros, expected):
    assert kinds(Polynomial.from_zeros(zeros)) == expected


@pytest.mark.parametrize("size", [1e4, 1e8, 1e12])
def test_zeros_of_very_different_sizes(size):
    zeros = [i / size, 1 + k, 2 + i, size * j]
    found = sorted((zero.value for zero in Polynomial.from_zeros(zeros).zeros()), key=abs)
    assert all(abs(z - q) < 1e-9 * abs(q) for z, q in zip(found, zeros, strict=True))


def test_two_factors_in_one_class_have_one_double_zero():
    p = Polynomial([-i, 1]) * Polynomial([-j, 1])
    ((right,), (left,)) = p.zeros(), p.zeros("left")
    assert right.multiplicity == left.multiplicity == 2
    assert qpp.allclose(right.value, j) and qpp.allclose(left.value, i)


def test_constants():
    assert Polynomial([k]).zeros() == []
    with pytest.raises(ValueError, match="zero polynomial"):
        Polynomial([0]).zeros()
    with pytest.raises(ValueError, match="side"):
        Polynomial([1, 1])(i, side="both")


def test_zeros_are_refused_beyond_the_limit_on_the_degree():
    with pytest.raises(ValueError, match="degree 9,999; the limit for zeros is 1,000"):
        Polynomial("1 + λ^9999").zeros()
    assert [z.multiplicity for z in Polynomial("λ^9998 + λ^9999").zeros()] == [1, 9998]


@pytest.mark.parametrize(
    ("zeros", "expected"),
    [
        (["1e-100j", "1e-100k"], [(True, 1)]),  # needs λ rescaled
        ([30, 30, "-1 + 2i", "10 + 10k"], [(False, 1), (False, 1), (False, 2)]),  # stays real
        ([0.75, *["1.5 + 0.004j", "1.5 + 0.004k"] * 2], [(False, 1), (True, 2)]),  # the margin
        ([0, 0], [(False, 2)]),
    ],
)
def test_hard_zeros_keep_their_kinds_and_classes(zeros, expected):
    p = Polynomial.from_zeros(zeros)
    assert kinds(p) == expected
    planted = sorted({qpp.standard(zero) for zero in zeros}, key=lambda z: (z.real, z.imag))
    assert [qpp.standard(z.value) for z in p.zeros()] == pytest.approx(planted, rel=1e-6, abs=0)


def test_a_double_zero_whose_powers_overflow():
    p = Polynomial.from_zeros([1e12, 1e12]) * Polynomial("1 + s^30")
    assert kinds(p) == [(True, 1)] * 15 + [(False, 2)]
    assert p.zeros()[-1].value.w == pytest.approx(1e12)


def test_zeros_with_one_real_part_are_sorted_by_their_imaginary_parts():
    zeros = Polynomial.from_zeros([0.3 + n * (j + k) for n in range(1, 7)]).zeros()
    sizes = [qpp.standard(zero.value).imag for zero in zeros]
    assert sizes == pytest.approx(2**0.5 * np.arange(1, 7))


def test_many_zeros_of_one_modulus_are_each_found_once():
    zeros = Polynomial("1 + s^200").zeros()
    assert all(zero.spherical for zero in zeros)
    angles = sorted(np.angle(qpp.standard(zero.value)) for zero in zeros)
    assert angles == pytest.approx(np.pi * np.arange(1, 200, 2) / 200)


def test_small_zeros_that_round_to_nothing_are_found_from_their_inverses():
    sizes = sorted(abs(zero.value) for zero in Polynomial("1 + 1e150s^2 + s^4").zeros())
    assert sizes == pytest.approx([1e-75, 1e75], rel=1e-9, abs=0)


@pytest.mark.parametrize("side", ["left", "right"])
def test_a_sphere_is_given_by_its_standard_representative(side):
    flat = ["4.5 + 1.4999999999999999e-5j", "4.5 + 1.4999999999999999e-5k"]
    p = Polynomial.from_zeros(flat + ["-4 + 0.00025j", "-4 + 0.00025k"] * 2)
    spheres = [zero.value for zero in p.zeros(side) if zero.spherical]
    assert spheres and all(sphere.x > 0 for sphere in spheres)


@pytest.mark.parametrize(
    "p",
    [
        Polynomial("1 + 1e300s + 1e-300s^2"),
        Polynomial.from_zeros(["1e-100k", "2 - k", -2e100]),
        Polynomial.from_zeros(["1e-100(-1 + 2i)"] * 3 + ["1e-100(1 + j)", "1e100(2 - k)", 1e-100]),
    ],
)
def test_contrived_zeros_beyond_double_precision_are_right_or_refused(p):
    try:
        zeros = p.zeros()
    except ValueError as error:
        assert "span too many orders of magnitude" in str(error)
        return
    # Off the origin, the zeros' moduli multiply to the ratio of the outer coefficients.
    sizes = [qpp.norm(coefficient) for coefficient in p.coefficients if coefficient.nonzero()]
    moduli = [qpp.norm(z.value) ** z.multiplicity for z in zeros if z.value.nonzero()]
    assert np.log(moduli).sum() == pytest.approx(np.log(sizes[0]) - np.log(sizes[-1]))


def test_eigenvalues_that_do_not_converge_are_refused_in_plain_words(monkeypatch):
    def fail(_):
        raise np.linalg.LinAlgError("Eigenvalues did not converge")

    monkeypatch.setattr("qpp.algebra._zeros.standard_eigenvalues", fail)
    with pytest.raises(ValueError, match="span too many orders of magnitude"):
        Polynomial([1, 2, 1]).zeros()


def test_contrived_tiny_zeros_have_finite_factors():
    p = Polynomial.from_zeros(["1e-170j", "2e-170k"])
    unscaled = Polynomial.from_zeros(["j", "2k"])
    assert_close(p.coefficients[1] * 1e170, unscaled.coefficients[1])


def test_a_zero_that_is_real_but_for_round_off_is_a_real_factor():
    central, others = linear_factors(Matrix(["2 + 1e-15j", 2, "k"]).components[:, 0])
    assert central == [2, 2] and others.tolist() == [[0, 0, 0, 1]]


def test_a_polynomial_from_a_polynomial_or_from_no_zeros():
    assert Polynomial(Polynomial([k, 1])) == Polynomial([k, 1])
    assert Polynomial.from_zeros([]) == Polynomial([1])


def test_an_overflow_is_not_blamed_on_the_coefficients_given():
    with pytest.raises(OverflowError, match="overflows double precision"):
        Polynomial([1e200]) * 1e200
