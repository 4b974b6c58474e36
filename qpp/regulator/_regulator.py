"""The regulator's problem on real or complex arrays, and the equations that its answer obeys.

A sampled plant is written as x[k+1] - x[k] = (A - I) x[k] + B u[k]. Sampled quickly, A is the
identity plus something small, and only in this form does the small part keep its digits.
"""

from dataclasses import dataclass

import numpy as np

from qpp.algebra._arrays import Array
from qpp.algebra._precise import precise_product


@dataclass(frozen=True)
class Problem:
    A: Array
    B: Array
    Q: Array
    R: Array
    discrete: bool

    def gain_equation(self, S: Array) -> tuple[Array, Array]:
        """The matrices of ``weight @ K = target``, whose K is the best gain for the cost S."""
        BS = precise_product(star(self.B), S)
        if self.discrete:
            return self.R + precise_product(BS, self.B), precise_product(BS, self.A)
        return self.R, BS

    def motion(self, K: Array) -> Array:
        """The matrix that gives the closed loop's x', or its x[k+1] - x[k]."""
        free = self.A - np.eye(len(self.A), dtype=K.dtype) if self.discrete else self.A
        return np.asarray(free - precise_product(self.B, K))

    def residual(self, S: Array, K: Array) -> Array:
        """How x* S x changes along the loop, plus the running cost: zero if S is the cost of K."""
        motion = self.motion(K)
        half = precise_product(S, motion)
        change = half + star(half)
        if self.discrete:
            change += precise_product(star(motion), half)
        effort = precise_product(star(K), precise_product(self.R, K))
        return np.asarray(change + effort + self.Q)


def star(M: Array) -> Array:
    """The conjugate transpose."""
    return np.asarray(M.conj().T)
