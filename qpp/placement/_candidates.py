"""The gains that `design` chooses from, each with the trial of its closed loop."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from qpp.algebra._arrays import Array, Parts, quiet, to_parts
from qpp.algebra._polynomial import Polynomial
from qpp.algebra._units import slow_exponents
from qpp.control._companion import printed_gains
from qpp.control.controllability._staircase import Staircase, staircase
from qpp.placement._chains import gain_for_classes, gain_for_polynomial, gain_for_zeros
from qpp.placement._eigenvectors import EigenvectorMethod
from qpp.placement._problem import Problem, Trial

# The paper's formulas cost n⁴, and have no digit left on a plant of this many states.
_MAX_PRINTED_STATES = 64


def eigenvector_method(problem: Problem) -> EigenvectorMethod | None:
    """Gain and conditioning are measured in the user's units, unless those hide a state."""
    for form in _forms(problem, [_users_units(problem), problem.even_form.state_units]):
        return EigenvectorMethod(_with_users_inputs(form), problem.shifted_poles, problem.field)
    return None


def by_eigenvectors(
    problem: Problem, method: EigenvectorMethod | None, weight: float | None = None
) -> list[Trial]:
    return _attempt(problem, method.form, partial(method.gain, weight)) if method else []


def by_recurrence(problem: Problem) -> Iterator[Trial]:
    """Ackermann's formula in staircase form, which makes no attempt at a good choice."""

    def method(form: Staircase) -> Parts:
        if problem.classes_only:
            return gain_for_classes(form, problem.shifted_poles, problem.field)
        target = problem.shifted_target
        if isinstance(target, Polynomial):
            return gain_for_polynomial(form, to_parts(target.coefficients))
        return gain_for_zeros(form, target)

    # Unitary steps mix the states, so the units decide which of them keep their digits. Slow
    # units save a stiff plant's slow poles. The user's own are best in a narrow band, where
    # couplings are weak beside the frequency and yet all states move alike.
    units = [_slow_units(problem), problem.even_form.state_units, _users_units(problem)]
    for form in _forms(problem, units):
        yield from _attempt(problem, form, partial(method, form))


def by_printed_formulas(problem: Problem) -> Iterator[Trial]:
    """Theorems 5 and 6 as printed, for a plant with one input."""
    n, inputs = problem.B.shape
    if inputs == 1 and n <= _MAX_PRINTED_STATES:
        with suppress(ValueError):  # they overflow, or meet a singular matrix
            for K in printed_gains(problem.shifted_A, problem.B, problem.shifted_target):
                yield problem.trial(K.components)


@quiet
def _attempt(problem: Problem, form: Staircase, gain: Callable[[], Parts]) -> list[Trial]:
    """The trial of a gain for the form, or nothing if its method breaks down."""
    try:
        return [problem.trial(form.plant_gain(gain()))]
    except (np.linalg.LinAlgError, OverflowError):
        return []


def _forms(problem: Problem, choices: list[Array]) -> Iterator[Staircase]:
    """The staircase form in each distinct choice of units that keeps every state reached."""
    for units in dict.fromkeys(map(tuple, choices)):
        if np.array_equal(units, problem.even_form.state_units):
            form = problem.even_form
        else:
            form = staircase(problem.shifted_A, problem.B, np.array(units))
        if form.is_controllable:
            yield form


def _users_units(problem: Problem) -> Array:
    return np.zeros(len(problem.A), dtype=int)


def _slow_units(problem: Problem) -> Array:
    rates = abs(problem.wanted - problem.shift)
    slowest = rates[rates > 0].min(initial=rates.max())
    return slow_exponents(problem.shifted_A.components, problem.B.components, slowest)


def _with_users_inputs(form: Staircase) -> Staircase:
    """Dependent inputs can share the work in many ways, and the user's units decide the least."""
    if form.blocks[0] == form.B.shape[1]:
        return form
    B = np.ldexp(form.B, -form.input_units[:, None])
    return replace(form, B=B, input_units=np.zeros_like(form.input_units))
