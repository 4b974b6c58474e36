"""The Riccati equation on real or complex arrays, evaluated with extra digits.

Near the solution its terms cancel. In plain doubles, the round-off that they leave would swamp
the cost of a slow or lightly damped mode.
"""

from dataclasses import dataclass

import numpy as np

from qpp.algebra._arrays import Array
from qpp.algebra._precise import Precise

# An iteration has settled once it adds this share to the cost. Its next step would add the square.
SETTLED = 1e-11
# Far from the solution a step gains only a factor of two, and a start can be off by 1e30.
MOST_STEPS = 100


@dataclass(frozen=True)
class Riccati:
    A: Precise
    B: Precise
    Q: Precise
    R: Precise
    discrete: bool

    def gain_equation(self, S: Precise) -> tuple[Precise, Precise]:
        """The matrices of ``weight @ K = target``, whose K is the best gain for the cost S."""
        BS = self.B.H @ S
        if self.discrete:
            return self.R + BS @ self.B, BS @ self.A
        return self.R, BS

    def cost_equation(self, S: Precise, K: Precise) -> tuple[Array, Array]:
        """The closed loop's motion, and a residual that is zero if S is the cost of K.

        The motion is the matrix that gives x', or x[k+1] - x[k]. Sampled quickly, a loop is I plus
        something small, which keeps its digits only by itself.
        """
        motion = self.A - self.B @ K
        if self.discrete:
            motion -= Precise(np.eye(len(S.rounded)))
        # How x* S x changes along the loop, plus the running cost.
        half = S @ motion
        residual = half + half.H + self.Q + K.H @ (self.R @ K)
        if self.discrete:
            residual += motion.H @ half
        return motion.rounded, residual.rounded


def has_settled(added: Array, cost: Array) -> bool:
    """Whether each state's own cost has. A norm would see only the states in the largest units."""
    return bool(np.all(abs(added.diagonal()) <= SETTLED * abs(cost.diagonal())))


def star(M: Array) -> Array:
    """The conjugate transpose."""
    return M.conj().T
