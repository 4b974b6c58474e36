"""First guesses at the Riccati equation's solution S, the quickest first.

A guess need only give a stabilising gain, and so may even solve the problem for another Q.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import scipy.linalg as la

from qpp.algebra._arrays import Array, complex_parts
from qpp.algebra._units import natural_size
from qpp.regulator._equation import MOST_STEPS, has_settled, star

# The Cayley transform's shift, over a bound on the eigenvalues. Above 1, it can hit none of them.
_SHIFT = 1.1


def starts(A: Array, B: Array, Q: Array, R: Array, discrete: bool) -> Iterator[Array]:
    """One guess after another. A method that breaks down is passed over."""
    # B for inputs whose weight is the identity.
    inputs = B @ np.linalg.inv(la.cholesky(R))
    # A very dear or very cheap input defeats both methods. With the milder Q, the loop is about as
    # fast as the plant.
    identity = np.eye(len(A))
    rate = natural_size(complex_parts(A - identity if discrete else A)) or 1
    milder = identity * (rate / np.linalg.norm(inputs)) ** 2
    for weight in (Q, milder):
        for method in (_by_doubling, _by_scipy):
            with suppress(ValueError):
                yield method(A, inputs, weight, discrete)


def _by_doubling(step: Array, inputs: Array, cost: Array, discrete: bool) -> Array:
    """The doubling algorithm, which takes only products and solves, and so is quick.

    Over some horizon, ``cost`` is the least cost, ``step`` carries the state across, and ``reach``
    is how cheaply the input moves it. Two such horizons join into one twice as long. The limit is
    the stabilising solution if Q weighs every unstable mode.
    """
    reach = inputs @ star(inputs)
    if not discrete:
        step, reach, cost = _cayley(step, reach, cost)
    identity = np.eye(len(step))
    for _ in range(MOST_STEPS):
        coupling = la.lu_factor(identity + reach @ cost)
        damped_step = la.lu_solve(coupling, step)
        added_cost = star(step) @ cost @ damped_step
        cost = cost + added_cost
        if has_settled(added_cost, cost):
            break
        reach = reach + step @ la.lu_solve(coupling, reach) @ star(step)
        step = step @ damped_step
    return cost


def _cayley(A: Array, reach: Array, Q: Array) -> tuple[Array, Array, Array]:
    """The step, reach and cost of a sampled problem with the same S as this continuous one."""
    hamiltonian = np.block([[A, reach], [Q, -star(A)]])
    shift = _SHIFT * natural_size(complex_parts(hamiltonian))
    identity = np.eye(len(A))
    shifted = A - shift * identity
    inverse = np.linalg.inv(shifted)
    mixed = 2 * shift * np.linalg.inv(shifted + reach @ star(inverse) @ Q)
    return identity + mixed, mixed @ reach @ star(inverse), star(mixed) @ Q @ inverse


def _by_scipy(A: Array, inputs: Array, Q: Array, discrete: bool) -> Array:
    """SciPy's QZ method (Van Dooren, 1981). It is slow, but holds out for many unstable modes."""
    solve = la.solve_discrete_are if discrete else la.solve_continuous_are
    return np.asarray(solve(A, inputs, Q, np.eye(inputs.shape[1])))
