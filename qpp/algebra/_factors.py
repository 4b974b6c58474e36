"""From right zeros to linear factors. Over the quaternions the two differ.

A product of factors (λ - q) vanishes at its rightmost q, but in general at no other. So the zeros
are taken one at a time, and each one that is still to come is moved within its class, to make up
for the factor just taken (`_pass_through`). Two different zeros in one class force the whole class
to be zeros, and give its real quadratic instead.
"""

import numpy as np

from qpp.algebra._arrays import Parts, Quaternion, modulus, to_parts, to_quaternions
from qpp.algebra._scalars import SAME, classes


def linear_factors(zeros: Parts) -> tuple[list[complex], Parts]:
    """Factor the monic polynomial that has these right zeros.

    Returns the complex roots of its real factor, which commutes with everything, and the q in
    the remaining product ... (λ - q[1]) (λ - q[0]).
    """
    central: list[complex] = []
    runs: list[list[Quaternion]] = []  # each is one zero, as often as it repeats
    for value, members in classes(zeros):
        if not value.imag:
            central += [value] * len(members)
            continue
        spheres, leftover = _pair_off(zeros[members], SAME * abs(value))
        central += [value, value.conjugate()] * spheres
        runs.append(list(to_quaternions(leftover)))
    factors: list[Quaternion] = []
    for position, run in enumerate(runs):
        for q in run:
            for later_run in runs[position + 1 :]:
                _pass_through(q, later_run)
        factors += run
    return central, to_parts(factors)


def _pair_off(members: Parts, tolerance: float) -> tuple[int, Parts]:
    """Count the pairs of different members of one class; what is left is one member, repeated."""
    equal = modulus(members[:, None] - members) <= tolerance
    commonest = equal.sum(axis=1).argmax()
    different = int(np.sum(~equal[commonest]))
    spheres = min(len(members) // 2, different)
    return spheres, np.tile(members[commonest], (len(members) - 2 * spheres, 1))


def _pass_through(q: Quaternion, factors: list[Quaternion]) -> None:
    """Update, in place, factors that are still owed once (λ - q) has been taken.

    (λ - z')(λ - q) = (λ - q')(λ - z), where the primes conjugate by z - q.
    """
    for position, z in enumerate(factors):
        turn = z - q
        # Only its direction matters, and dividing by a huge or tiny quaternion overflows.
        turn = turn / abs(turn.components).max()
        factors[position] = turn * z / turn
        q = turn * q / turn
