"""First guesses at the Riccati equation's solution S, the quickest first.

A guess need only give a stabilising gain, and so may even solve the problem for another Q.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
import scipy.linalg as la

from qpp.algebra._arrays import Array, complex_parts
from qpp.algebra._units import natural_size
from qpp.regulator._equation import Riccati, has_settled, star

# A horizon of 2**64 steps outlasts any mode that double precision can tell from the boundary.
_MOST_DOUBLINGS = 64
# The Cayley transform's shift, over a bound on the eigenvalues. Above 1, it can hit none of them.
_SHIFT = 1.1


def starts(equation: Riccati) -> Iterator[Array]:
    """One guess after another. A method that breaks down is passed over."""
    # A very dear input defeats both methods. With this Q, an input is worth about what it costs.
    input_size = np.linalg.norm(_weighted_inputs(equation))
    milder = replace(equation, Q=np.eye(len(equation.A)) / input_size**2)
    for version in (equation, milder):
        for method in (_by_doubling, _by_scipy):
            with suppress(ValueError):
                yield method(version)


def _by_doubling(equation: Riccati) -> Array:
    """The doubling algorithm, which takes only products and solves, and so is quick.

    Over some horizon, ``cost`` is the least cost, ``step`` carries the state across, and ``reach``
    is how cheaply the input moves it. Two such horizons join into one twice as long. The limit is
    the stabilising solution if Q weighs every unstable mode.
    """
    inputs = _weighted_inputs(equation)
    step = equation.A
    reach = inputs @ star(inputs)
    cost = equation.Q
    if not equation.discrete:
        step, reach, cost = _cayley(step, reach, cost)
    identity = np.eye(len(step))
    for _ in range(_MOST_DOUBLINGS):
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


def _by_scipy(equation: Riccati) -> Array:
    """SciPy's QZ method (Van Dooren, 1981). It is slow, but holds out for many unstable modes."""
    solve = la.solve_discrete_are if equation.discrete else la.solve_continuous_are
    inputs = _weighted_inputs(equation)
    return np.asarray(solve(equation.A, inputs, equation.Q, np.eye(len(equation.R))))


def _weighted_inputs(equation: Riccati) -> Array:
    """B for inputs whose weight R is the identity."""
    return np.asarray(equation.B @ np.linalg.inv(la.cholesky(equation.R)))
