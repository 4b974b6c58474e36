"""Split a plant into the part that feedback can move and the classes that it cannot.

This is Kalman's decomposition. States that no input reaches are taken out, by unitary steps,
until neither the staircase form nor the eigenvector test (`_hidden`) finds any more.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from qpp.algebra._arrays import EPS, Array, modulus
from qpp.algebra._eigen import standard_eigenvalues
from qpp.algebra._linalg import norm
from qpp.algebra._matrix import Matrix, identity, wrap
from qpp.algebra._nudge import drift, nudged
from qpp.algebra._scalars import SAME, clusters
from qpp.algebra._shift import dominant_shift, shifted
from qpp.algebra._units import in_units, natural_size, state_exponents
from qpp.control.controllability._hidden import hidden_vectors, reaches_every_mode
from qpp.control.controllability._staircase import complement, staircase

# Twice what rounding to six digits can cost.
_SIX_DIGITS = 1e-5
# Sampled poles are different ones if their distances from 1 differ by more than this share.
_SAME_SLOW_POLE = 0.05
# Beyond this many times the usual round-off, a weak input could pass for a cancelled one.
_MAX_NOISE = 1e5


@dataclass(frozen=True)
class Split:
    A: Matrix  # the movable part, unless every class is fixed
    B: Matrix
    projection: Matrix  # a gain K for that part is K @ projection for the plant
    fixed: Array  # the classes that stay
    blur: Array  # how far round-off may have moved each of them

    def others(self, wanted: Array, sampled: bool) -> Array | None:
        """The positions of the targets left to place; None unless each fixed class is a target."""
        fixed = self.fixed[:, None]
        gaps = fixed - wanted
        slack = self.blur[:, None]
        # Each part is printed to six digits of its own, so a frequency does not swamp its damping.
        real_slack = _SIX_DIGITS * abs(fixed.real)
        if sampled:
            real_slack = np.minimum(real_slack, _slack_near_one(fixed))
        differs = abs(gaps.real) > real_slack + slack
        differs |= abs(gaps.imag) > _SIX_DIGITS * abs(fixed.imag) + slack
        # Match as many as can be. The distances, which add up to less than 1, only break ties.
        distances = abs(gaps) / (len(wanted) * abs(gaps).max() or 1)
        rows, taken = linear_sum_assignment(np.where(differs, 1.0, 0.0) + distances)
        if differs[rows, taken].any():
            return None
        return np.delete(np.arange(len(wanted)), taken)


def _slack_near_one(fixed: Array) -> Array:
    """Six digits do not tell slow sampled poles apart, yet a class rounded to them must match."""
    rounded = np.reshape([float(f"{value:.6g}") for value in fixed.real.flat], fixed.shape)
    return np.asarray(np.maximum(abs(rounded - fixed.real), _SAME_SLOW_POLE * abs(fixed - 1)))


def split(A: Matrix, B: Matrix) -> Split | None:
    """None for a controllable pair."""
    shift = dominant_shift(A.components)
    A = wrap(shifted(A.components, shift))
    if not B.components.any():
        return Split(A, B, A, *_classes(A, natural_size(A.components), shift))
    units = state_exponents(A.components, B.components)
    even_A, even_B = map(wrap, in_units(A.components, B.components, units))

    a, b, kept = _movable_part(even_A, even_B)
    # Even units can make a narrow-band plant's modes look alike, so its own get the last word.
    if len(a) == len(A) or reaches_every_mode(A.components, B.components):
        return None
    fixed, blur = _fixed_classes(even_A, complement(kept.components), shift)

    # Give each new state about the unit of the plant's states that it stands for.
    weights = np.ldexp(modulus(kept.components), units[:, None] - 1)
    new_units = np.frexp(weights.max(axis=0))[1]
    movable, inputs = in_units(a.components, b.components, -new_units)
    projection = np.ldexp(kept.H.components, (new_units[:, None] - units)[..., None])
    return Split(wrap(shifted(movable, -shift)), wrap(inputs), wrap(projection), fixed, blur)


def _movable_part(A: Matrix, B: Matrix) -> tuple[Matrix, Matrix, Matrix]:
    """The controllable part of the plant, and the orthonormal basis that it is written in."""
    whole_size = norm(A)
    kept = identity(len(A))
    while (rest := _smaller_space(A, B, whole_size)) is not None:
        A = rest.H @ A @ rest
        B = rest.H @ B
        kept = kept @ rest
    return A, B, kept


def _smaller_space(A: Matrix, B: Matrix, whole_size: float) -> Matrix | None:
    """A basis of fewer states that holds all that B reaches, by the cleaner of the two tests."""
    form = staircase(A, B)
    unreached = form.basis[:, sum(form.blocks) :]
    # Once fast classes are taken out, their round-off is large beside what is left.
    noise = min(whole_size / norm(A), _MAX_NOISE) if norm(A) else 1.0
    hidden = hidden_vectors(A.components, B.components, noise)
    spaces = [complement(vectors) for vectors in (unreached, hidden) if vectors.size]
    return min(spaces, key=lambda space: _leak(A, space), default=None)


def _leak(A: Matrix, V: Matrix) -> float:
    """How far A takes the span of V out of itself. All leaks of round-off size count the same."""
    return max(norm(A @ V - V @ (V.H @ A @ V)), SAME * norm(A))


def _fixed_classes(A: Matrix, stuck: Matrix, shift: float) -> tuple[Array, Array]:
    block = stuck.H @ A @ stuck
    # States that are merely left out carry none of the round-off of the rest.
    is_selection = np.count_nonzero(stuck.components) == len(block)
    source = block if is_selection else A
    return _classes(block, natural_size(source.components), shift)


def _classes(M: Matrix, source_size: float, shift: float) -> tuple[Array, Array]:
    """The classes of M + shift, cleared of their source's round-off, and the size of that."""
    block = M.components
    values = standard_eigenvalues(block)
    # See how far a change of round-off size moves each class, and allow for twice that.
    round_off = SAME * source_size + EPS * abs(shift)
    moved = standard_eigenvalues(nudged(block, round_off * (block != 0)))
    blur = 2 * drift(values, moved) + round_off
    # Round-off splits a Jordan block's class widely, but leaves its mean in place.
    for group in clusters(values, np.minimum.outer(blur, blur)):
        values[group] = values[group].mean()
    values += shift
    real = np.where(abs(values.real) > blur, values.real, 0.0)
    imag = np.where(values.imag > blur, values.imag, 0.0)
    return real + 1j * imag, blur
