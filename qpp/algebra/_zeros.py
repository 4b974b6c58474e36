"""The zeros of a polynomial, with their kinds and multiplicities.

1. The zeros' classes are the eigenvalues of the companion matrix (the paper's Theorem 3).
2. Round-off scatters a k-fold class into k values. So the values are clustered by single linkage,
   and each cluster is tested, largest first, for being one class.
3. In each class, the zeros are a whole sphere, one point, or both. For that count the paper
   cites Pogorui and Shapiro (2004) and Opfer (2009).

Steps 2 and 3 use P(z), the polynomial whose coefficients are the 2 x 2 adjoint blocks of the
given ones. A k-fold class is a k-fold root of det P, which Newton's method refines. The class is
spherical where all of P vanishes, and otherwise P's null vector points to its one zero: the
right null vector to the right zero, and the left one to the left zero.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import binom

from qpp.algebra import _arrays
from qpp.algebra._adjoint import adjoint, from_left_columns
from qpp.algebra._arrays import Array, Parts, complex_parts, modulus, to_parts, to_quaternions
from qpp.algebra._eigen import standard_eigenvalues
from qpp.algebra._matrix import OutOfRangeError
from qpp.algebra._scalars import standard
from qpp.text._format import TEXT

# The eigenvalue problem takes time as the cube of the degree.
_HIGHEST_DEGREE = 1_000
# An eigenvalue below this share of the largest has lost six digits to the largest's round-off.
_DROWNED = 1e-6
# One class scatters into a cluster that is this many of its own radii from every other value.
_SEPARATION = 4
# Each step doubles the digits, so four take a start with one digit to full precision.
_NEWTON_STEPS = 4
# A complex product and its sum make about four rounding errors for each coefficient.
_ROUND_OFF_PER_TERM = 4 * _arrays.EPS
# P is evaluated at a computed class, whose own error adds to the round-off of evaluating.
_CLASS_MARGIN = 1e4
# Zeros are sorted by this many decimals of their real parts, relative to the largest zero, so
# that round-off does not decide between two with the same real part.
_SORTED_DECIMALS = 10


@dataclass(frozen=True, repr=False)
class Zero:
    """One zero of a polynomial, as listed by :meth:`Polynomial.zeros`.

    Attributes
    ----------
    value : quaternion
        The zero or, for a sphere, its standard representative.
    spherical : bool
        Whether the whole class of ``value`` consists of zeros.
    multiplicity : int
        A spherical zero takes up twice this much of the degree.
    """

    value: _arrays.Quaternion
    spherical: bool
    multiplicity: int

    def __repr__(self) -> str:
        text = TEXT.scalar(to_parts(self.value))
        return f"Zero(value={text!r}, spherical={self.spherical}, multiplicity={self.multiplicity})"


def companion_matrix(monic: Parts) -> Parts:
    """The lower companion matrix (4) of a monic polynomial."""
    matrix = complex_parts(np.eye(len(monic) - 1, k=1))
    matrix[-1] = -monic[:-1]
    return matrix


@_arrays.quiet
def find_zeros(coefficients: Parts, on_right: bool) -> list[Zero]:
    """The right or left zeros of a polynomial whose last coefficient is not zero, sorted."""
    at_origin = int(coefficients.any(axis=1).argmax())
    zeros = [Zero(to_quaternions(np.zeros(4)), False, at_origin)] if at_origin else []
    p = coefficients[at_origin:]
    degree = len(p) - 1
    if degree > _HIGHEST_DEGREE:
        limit = f"the limit for zeros is {_HIGHEST_DEGREE:,}"
        raise ValueError(f"the polynomial has degree {degree:,}; {limit}")
    if not degree:
        return zeros
    try:
        for centre, multiplicity in _distinct_classes(p):
            zeros += _zeros_in_class(p, centre, multiplicity, on_right)
    except ValueError:  # something overflowed, LAPACK gave up, or a class was lost
        cause = "the zeros span too many orders of magnitude for double precision"
        raise OutOfRangeError(cause) from None
    classes = np.array([standard(zero.value) for zero in zeros])
    real_parts = np.round(classes.real / abs(classes).max(), _SORTED_DECIMALS)
    return [zeros[at] for at in np.lexsort([classes.imag, real_parts])]


def _distinct_classes(p: Parts) -> Iterator[tuple[complex, int]]:
    """Each class's standard representative, and its multiplicity."""
    from scipy.cluster import hierarchy  # slow to import, and rarely needed

    values = _rough_classes(p)
    if len(values) == 1:
        yield values[0], 1
        return
    distances = abs(values[:, None] - values)[np.triu_indices(len(values), 1)]
    pending = [hierarchy.to_tree(hierarchy.linkage(distances))]
    while pending:
        cluster = pending.pop()
        members = cluster.pre_order()
        centre = _common_class(p, values[members], np.delete(values, members))
        if centre is not None:
            yield centre, cluster.count
        elif cluster.is_leaf():
            # Newton's method did not confirm it, so `_zeros_in_class` will decide.
            yield values[cluster.id], 1
        else:
            pending += [cluster.left, cluster.right]


def _rough_classes(p: Parts) -> Array:
    """Small classes drown in the round-off of large ones, so they come from 1 / λ instead."""
    values = _companion_classes(p)
    if abs(values[0]) > _DROWNED * abs(values[-1]):
        return values
    from_inverses = 1 / _companion_classes(p[::-1])[::-1].conj()
    # Change lists at the widest gap, so that no class is taken from both.
    small_count = np.argmax(abs(values[1:] / from_inverses[:-1])) + 1
    return np.concatenate([from_inverses[:small_count], values[small_count:]])


def _companion_classes(p: Parts) -> Array:
    """The eigenvalues of the companion matrix, smallest first.

    LAPACK loses them unless they are of about size 1, so λ is counted in a power of two.
    """
    degree = len(p) - 1
    constant_exponent, leading_exponent = np.frexp(modulus(p[[0, -1]]))[1]
    unit_exponent = round((constant_exponent - leading_exponent) / degree)
    shifts = unit_exponent * np.arange(-degree, 1) - leading_exponent
    scaled = to_quaternions(np.ldexp(p, shifts[:, None]))
    monic = np.asarray_chkfinite(to_parts(1 / scaled[-1] * scaled))  # or LAPACK would print
    values = standard_eigenvalues(companion_matrix(monic)) * np.exp2(unit_exponent)
    return np.array(sorted(values, key=abs))


def _common_class(p: Parts, cluster: Array, others: Array) -> complex | None:
    """The one class that a cluster of rough values was scattered from, if there is one."""
    mean = cluster.mean()
    # A real class is its own conjugate, so it counts twice in det P.
    for start, order in ((mean.real, 2 * len(cluster)), (mean, len(cluster))):
        centre = _root_of_determinant(p, start, order)
        if centre is None:
            continue
        radius = abs(cluster - centre).max()
        if _SEPARATION * radius <= abs(others - centre).min(initial=np.inf):
            return centre
    return None


def _root_of_determinant(p: Parts, centre: complex, order: int) -> complex | None:
    """A root of det P of this order, near ``centre``, if there is one.

    It is a simple root of the derivative of one order less, so Newton's method is run on that.
    """
    for _ in range(_NEWTON_STEPS):
        blocks, noise = _taylor(p, centre, order + 1)
        a, b, c, d = blocks.reshape(-1, 4).T
        determinant = np.convolve(a, d) - np.convolve(b, c)
        relative_step = determinant[order - 1] / (order * determinant[order])
        centre *= 1 - (relative_step if centre.imag else relative_step.real)
    # Each product in the determinant is off by one factor's size times the other's noise.
    allowed = np.convolve(np.linalg.norm(blocks, axis=(1, 2)) + noise, noise)[:order]
    if np.all(abs(determinant[:order]) <= allowed):
        return complex(centre.real, abs(centre.imag))
    return None


def _taylor(p: Parts, centre: complex, count: int) -> tuple[Array, Array]:
    """The first coefficients of P(centre * (1 + h)) in h, and how far round-off may move them.

    Both are relative to the size of the terms of P(centre).
    """
    powers = np.arange(len(p))
    # centre^power, divided by radius^degree so that it cannot overflow.
    radius = max(1.0, abs(centre))
    centre_powers = (centre / radius) ** powers * radius ** (powers - powers[-1])
    size_of_terms = abs(centre_powers) @ modulus(p)
    weights = binom(powers, np.arange(count)[:, None]) * centre_powers / size_of_terms
    blocks = weights @ adjoint(p[:, None]).reshape(-1, 4)
    noise = _ROUND_OFF_PER_TERM * len(p) * (abs(weights) @ modulus(p))
    return blocks.reshape(-1, 2, 2), noise


def _zeros_in_class(p: Parts, centre: complex, multiplicity: int, on_right: bool) -> list[Zero]:
    # Each sphere is a real quadratic factor, and makes one more Taylor coefficient of P vanish.
    most_spheres = multiplicity // 2
    blocks, noise = _taylor(p, centre, most_spheres + 1)
    left, singular_values, right = np.linalg.svd(blocks)
    vanishes = singular_values <= _CLASS_MARGIN * noise[:, None]
    if not vanishes[0].any():
        raise ValueError("P is not singular, so the class holds no zero")
    value = to_quaternions(complex_parts(centre))
    if not centre.imag:
        return [Zero(value, False, multiplicity)]
    spheres = 0
    while spheres < most_spheres and vanishes[spheres].all():
        spheres += 1
    zeros = [Zero(value, True, spheres)] if spheres else []
    isolated = multiplicity - 2 * spheres
    if isolated:
        # Read as a quaternion, the null vector turns the standard representative into the zero.
        null_vector = right[spheres, -1].conj() if on_right else left[spheres, :, -1]
        turn = to_quaternions(from_left_columns(null_vector)[0, 0])
        zeros.append(Zero(turn * value / turn, False, isolated))
    return zeros
