"""A placement problem, as `design` sees it, and the trial of one gain on it."""

from dataclasses import dataclass
from functools import cached_property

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
from qpp.placement._shifted_targets import shifted_polynomial, shifted_zeros

# A miss below this is round-off, and not worth another method's time.
GOOD_ENOUGH = 1e-9
# Round-off changes a miss a few times over, so only a factor of this size means anything.
CLEARLY = 30
# A well-conditioned design is not given up for more digits in a pole that is met to this share.
_MET = 1e-2


@dataclass(frozen=True)
class Trial:
    K: Matrix
    achieved: Array  # the classes of the closed loop
    verdict: Verdict
    miss: float  # the one number by which trials are compared: see `Problem.trial`

    @property
    def warns(self) -> bool:
        return bool(self.verdict.complaint)

    def holds_up_to(self, other: "Trial") -> bool:
        """Whether it meets the poles about as well."""
        if self.warns and not other.warns:
            return False
        return self.miss <= max(CLEARLY * other.miss, GOOD_ENOUGH)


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
    def wants_real_gain(self) -> bool:
        """Whether a list of poles is to get a real gain."""
        if isinstance(self.target, Polynomial) or not is_real(self.A.components, self.B.components):
            return False
        if self.classes_only:
            return all(len(members) % 2 == 0 for z, members in classes(self.target) if z.imag)
        _, non_real_factors = linear_factors(self.target)
        return len(non_real_factors) == 0

    @property
    def field(self) -> Field:
        """The one in which the gain is designed."""
        return Field.REAL if self.wants_real_gain else Field.QUATERNION

    @cached_property
    def has_choice(self) -> bool:
        """Whether there are eigenvectors to choose: by several inputs, or on a class's sphere."""
        has_several_inputs = max(self.even_form.blocks, default=0) > 1
        has_sphere = not self.wants_real_gain and any(self.wanted.imag)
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
            coefficients = shifted_polynomial(to_parts(self.target.coefficients), self.shift)
            return Polynomial(to_quaternions(coefficients))
        return shifted_zeros(self.target, self.shift)

    @cached_property
    def shifted_poles(self) -> list[complex]:
        """The classes in a fixed order. For a real gain, a non-real one stands for its pair."""
        poles = []
        for z, members in classes(complex_parts(self.wanted)):
            count = len(members) // 2 if self.wants_real_gain and z.imag else len(members)
            poles += [z - self.shift] * count
        return sorted(poles, key=lambda z: (z.real, z.imag))

    @cached_property
    def even_form(self) -> Staircase:
        """The staircase form of the shifted plant, in even units: see `algebra._units`."""
        units = state_exponents(self.shifted_A.components, self.B.components)
        return staircase(self.shifted_A, self.B, units)

    def trial(self, gain: Parts) -> Trial:
        """Close the loop with this gain, and judge it."""
        K = wrap(complex_parts(gain[..., 0]) if self.wants_real_gain else gain)
        if self.observer:
            # Judge the user's own A - L C, since round-off treats its transpose differently.
            achieved = achieved_classes(self.A.H, K.H @ self.B.H, self.shift)
        else:
            achieved = achieved_classes(self.A, self.B @ K, self.shift)
        verdict = judge(achieved, self.wanted)
        # A unique gain should have all its digits, so there each pole counts by its own size.
        is_lenient = self.has_choice and verdict.miss_of_own <= _MET
        return Trial(
            K, achieved, verdict, verdict.miss_of_largest if is_lenient else verdict.miss_of_own
        )
