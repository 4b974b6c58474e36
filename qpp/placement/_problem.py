"""A placement problem, as `design` sees it, and the trial of one gain on it."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from qpp.algebra._arrays import Array, Parts, complex_parts, is_real, to_parts, to_quaternions
from qpp.algebra._factors import linear_factors
from qpp.algebra._fields import Field
from qpp.algebra._matrix import Matrix, wrap
from qpp.algebra._polynomial import Polynomial
from qpp.algebra._scalars import classes
from qpp.algebra._shift import shifted
from qpp.algebra._units import state_exponents
from qpp.control._arguments import target_classes
from qpp.control._verdict import Verdict, achieved_classes, judge, working_shift
from qpp.control.controllability._staircase import Staircase, staircase

# A well-conditioned design is not given up for more digits in a pole that is met to this share.
_MET = 1e-2


@dataclass(frozen=True)
class Trial:
    K: Matrix
    verdict: Verdict
    miss: float  # the one number by which trials are compared: see `Problem.trial`

    @property
    def warns(self) -> bool:
        return bool(self.verdict.complaint)


@dataclass(frozen=True)
class Problem:
    A: Matrix
    B: Matrix
    target: Polynomial | Parts
    classes_only: bool  # only the target's classes are asked for, and not its very polynomial
    gain_weight: float | None
    observer: bool = False  # A and B are the conjugate transposes of the user's A and C

    @cached_property
    def wanted(self) -> Array:
        """The target's classes."""
        return target_classes(self.target)

    @cached_property
    def field(self) -> Field:
        """The one in which the gain is designed: real, if a list of poles allows it."""
        if isinstance(self.target, Polynomial) or not is_real(self.A.components, self.B.components):
            return Field.QUATERNION
        if self.classes_only:
            are_paired = all(len(members) % 2 == 0 for z, members in classes(self.target) if z.imag)
        else:
            _, non_real_factors = linear_factors(self.target)
            are_paired = len(non_real_factors) == 0
        return Field.REAL if are_paired else Field.QUATERNION

    @cached_property
    def has_choice(self) -> bool:
        """Whether there are eigenvectors to choose: by several inputs, or on a class's sphere."""
        has_several_inputs = max(self.even_form.blocks, default=0) > 1
        has_sphere = self.field is Field.QUATERNION and any(self.wanted.imag)
        return self.classes_only and (has_several_inputs or has_sphere)

    # The methods work on the problem less `shift`, which has the same gains: see `algebra._shift`.
    @cached_property
    def shift(self) -> float:
        return working_shift(self.A, self.wanted)

    @cached_property
    def shifted_A(self) -> Matrix:
        return wrap(shifted(self.A.components, self.shift))

    @cached_property
    def shifted_target(self) -> Polynomial | Parts:
        if isinstance(self.target, Polynomial):
            return _shifted_polynomial(self.target, self.shift)
        return self.target - complex_parts(self.shift)

    @cached_property
    def shifted_poles(self) -> list[complex]:
        """The classes in a fixed order. For a real gain, a non-real one stands for its pair."""
        poles = []
        for z, members in classes(complex_parts(self.wanted)):
            count = len(members) // 2 if self.field is Field.REAL and z.imag else len(members)
            poles += [z - self.shift] * count
        return sorted(poles, key=lambda z: (z.real, z.imag))

    @cached_property
    def even_form(self) -> Staircase:
        """The staircase form of the shifted plant, in even units: see `algebra._units`."""
        units = state_exponents(self.shifted_A.components, self.B.components)
        return staircase(self.shifted_A, self.B, units)

    def trial(self, gain: Parts) -> Trial:
        """Close the loop with this gain, and judge it."""
        K = wrap(complex_parts(gain[..., 0]) if self.field is Field.REAL else gain)
        if self.observer:
            # Judge the user's own A - L C, since round-off treats its transpose differently.
            achieved = achieved_classes(self.A.H, K.H @ self.B.H, self.shift)
        else:
            achieved = achieved_classes(self.A, self.B @ K, self.shift)
        verdict = judge(achieved, self.wanted)
        # A unique gain should have all its digits, so there each pole counts by its own size.
        is_lenient = self.has_choice and verdict.miss_of_own <= _MET
        miss = verdict.miss_of_largest if is_lenient else verdict.miss_of_own
        return Trial(K, verdict, miss)


def _shifted_polynomial(p: Polynomial, shift: float) -> Polynomial:
    """p(λ + σ), by Horner's rule, repeated. Its sums cancel most digits, so they are exact."""
    exact = np.array([[Fraction(part) for part in row] for row in to_parts(p.coefficients)])
    for settled in range(p.degree):
        for power in reversed(range(settled, p.degree)):
            exact[power] += exact[power + 1] * Fraction(shift)
    return Polynomial(to_quaternions(exact))
