"""The Riccati equation on real or complex arrays, evaluated with extra digits.

Near the solution its terms cancel. In plain doubles, the round-off that they leave would swamp
the cost of a slow or lightly damped mode.
"""

from dataclasses import dataclass

import numpy as np

from qpp.algebra._arrays import Array
from qpp.algebra._precise import Precise, precise_product, precise_sum

# An iteration has settled once it adds this share to the cost. Its next step would add the square.
SETTLED = 1e-11


@dataclass(frozen=True)
class Riccati:
    A: Array
    B: Array
    Q: Array
    R: Array
    discrete: bool

    def gain_equation(self, S: Precise) -> tuple[Precise, Precise]:
        """The matrices of ``weight @ K = target``, whose K is the best gain for the cost S."""
        BS = precise_product(star(self.B), S)
        if self.discrete:
            return precise_sum(self.R, precise_product(BS, self.B)), precise_product(BS, self.A)
        return Precise(self.R), BS

    def motion(self, K: Array) -> Precise:
        """The matrix that gives the closed loop's x', or its x[k+1] - x[k].

        Sampled quickly, a loop is I plus something small, which keeps its digits only by itself.
        """
        loop = precise_sum(self.A, precise_product(self.B, -K))
        return precise_sum(loop, -np.eye(len(self.A))) if self.discrete else loop

    def residual(self, S: Precise, K: Array) -> Array:
        """How x* S x changes along the loop, plus the running cost: zero if S is the cost of K."""
        motion = self.motion(K)
        half = precise_product(S, motion)
        change = precise_sum(half, half.H)
        if self.discrete:
            change = precise_sum(change, precise_product(motion.H, half))
        effort = precise_product(star(K), precise_product(self.R, K))
        running_cost = precise_sum(self.Q, effort)
        return precise_sum(change, running_cost).rounded


def has_settled(added: Array, cost: Array) -> bool:
    """Whether each state's own cost has. A norm would see only the states in the largest units."""
    return bool(np.all(abs(added.diagonal()) <= SETTLED * abs(cost.diagonal())))


def star(M: Array) -> Array:
    """The conjugate transpose."""
    return M.conj().T
