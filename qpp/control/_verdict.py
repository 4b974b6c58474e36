"""Whether a closed loop meets its targets, by the rules that `PlacementWarning` states.

A pole is judged from the point that stands for no motion at all. In continuous time that is 0.
A sampled pole is z = exp(sT), so there it is 1: near 1, a miss of some share of |1 - z| is
the same share of s.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from qpp.algebra._arrays import Array
from qpp.algebra._eigen import standard_eigenvalues
from qpp.algebra._matrix import Matrix, wrap
from qpp.algebra._scalars import SAME
from qpp.algebra._shift import dominant_shift, shifted
from qpp.control._analysis import all_stable, class_text, margin_of_stability
from qpp.text._format import TEXT

# How far a pole may miss, as a share of the largest target's size and of its own.
_SHARE_OF_LARGEST = 0.01
_SHARE_OF_OWN = 0.05
# How far its rate of decay may miss. In a narrow band, the two rules above see only the frequency.
_SHARE_OF_DECAY = 0.25
# Sampled targets all this near 0 are a deadbeat design. Round-off alone scatters its n poles by
# the nth root of 1e-16, which is 1% from n = 8 on, so only the wider rule applies to it.
_DEADBEAT = 0.01
# A sampled pole this near 1 is slow. It may lie just outside the unit circle, if only because
# a polynomial's rounded coefficients put it there.
_NEAR_ONE = 0.1


@dataclass(frozen=True)
class Verdict:
    miss_of_largest: float  # the worst miss, as a share of the largest target's size
    miss_of_own: float  # the worst, as a share of that target's own size or margin of stability
    complaint: str  # empty if there is nothing to warn of


class _Rule(NamedTuple):
    misses: Array  # one for each target
    shares: Array  # of the yardstick
    allowed: float
    yardstick: str


def is_sampled(wanted: Array) -> bool:
    """Whether these targets make sense for a sampled plant, and not for a continuous one."""
    largest = abs(wanted).max()
    if not largest:
        return True
    return bool(wanted.real.max() > SAME * largest and largest < 1 + _NEAR_ONE)


def working_shift(A: Matrix, wanted: Array) -> float:
    """The real number to take off A and the targets, so that the slow poles keep their digits."""
    if is_sampled(wanted) and abs(wanted - 1).min() < _NEAR_ONE:
        return 1.0
    return dominant_shift(A.components)


def shifted_loop(A: Matrix, feedback: Matrix, shift: float) -> Matrix:
    """A - B K - σI. The shift comes first, since beside σ the feedback would be rounded."""
    return wrap(shifted(A.components, shift)) - feedback


def achieved_classes(A: Matrix, feedback: Matrix, shift: float) -> Array:
    return standard_eigenvalues(shifted_loop(A, feedback, shift).components) + shift


def judge(achieved: Array, wanted: Array) -> Verdict:
    sampled = is_sampled(wanted)
    sizes = abs(wanted - 1) if sampled else abs(wanted)
    largest = float(sizes.max()) or 1.0
    # A target at rest has no size of its own, so it gets the leeway of the other rule.
    leeway = largest * _SHARE_OF_LARGEST / _SHARE_OF_OWN
    sizes = np.where(sizes > SAME * largest, sizes, leeway)
    achieved = achieved[matching(achieved, wanted, sizes)]
    misses = abs(achieved - wanted)

    is_deadbeat = sampled and abs(wanted).max() < _DEADBEAT
    by_largest = _Rule(
        misses,
        misses / largest,
        np.inf if is_deadbeat else _SHARE_OF_LARGEST,
        "the targets' largest distance from 1" if sampled else "the largest target",
    )
    own_size = "its distance from 1" if sampled else "its modulus"
    by_own = [_Rule(misses, misses / sizes, _SHARE_OF_OWN, own_size)]
    headline = "The closed loop misses its poles."
    if all_stable(wanted, float(abs(wanted).max()), sampled):
        margins = margin_of_stability(wanted, sampled)
        lost = abs(margin_of_stability(achieved, sampled) - margins)
        by_own.append(_Rule(lost, lost / margins, _SHARE_OF_DECAY, "its margin of stability"))
        if not all_stable(achieved, 0, sampled):
            time = " in discrete time" if sampled else ""
            headline = f"The closed loop is unstable, though the targets are stable{time}."

    broken = [rule for rule in [by_largest, *by_own] if rule.shares.max() > rule.allowed]
    complaint = f"{headline}\n{_describe(broken[0], wanted)}" if broken else ""
    return Verdict(by_largest.shares.max(), max(rule.shares.max() for rule in by_own), complaint)


def matching(achieved: Array, wanted: Array, sizes: Array | float = 1.0) -> Array:
    """For each target, the position of the achieved class that is meant for it."""
    shares = abs(wanted[:, None] - achieved) / np.reshape(sizes, (-1, 1))
    # Squares break the ties that plain distances have among poles on one line.
    _, order = linear_sum_assignment((shares / (shares.max() or 1.0)) ** 2)
    return np.asarray(order)


def _describe(rule: _Rule, wanted: Array) -> str:
    worst = rule.shares.argmax()
    number = replace(TEXT, digits=3).number
    return (
        f"The pole [{class_text(wanted[worst])}] misses by {number(rule.misses[worst])}, "
        f"which is {number(100 * rule.shares[worst])}% of {rule.yardstick}."
    )
