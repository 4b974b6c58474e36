"""The gains that `design` chooses from, each with the trial of its closed loop."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from qpp.algebra._arrays import Array, Parts, to_parts
from qpp.algebra._polynomial import Polynomial
from qpp.algebra._units import slow_exponents
from qpp.control._companion import printed_gains
from qpp.control.controllability._staircase import Staircase, staircase
from qpp.placement._chains import gain_for_classes, gain_for_polynomial, gain_for_zeros
from qpp.placement._eigenvectors import eigenvector_gains
from qpp.placement._problem import Problem, Trial

# The paper's formulas cost n⁴, and have no digit left on a plant of this many states.
_MAX_PRINTED_STATES = 64
# If the user's weight leaves the poles too sensitive, these lighter ones are tried.
_LIGHTER_WEIGHTS = (0.99, 0.9, 0.5)
# A method that overflows, or meets a singular matrix, offers no gain.
_may_break_down = suppress(ValueError, OverflowError)


def by_eigenvectors(problem: Problem) -> Iterator[Trial]:
    """The default choice of eigenvectors, if there is a choice, and then the user's weight's."""
    if not problem.has_choice:
        return
    weights = []
    if problem.gain_weight is not None:
        lighter = [weight for weight in _LIGHTER_WEIGHTS if weight < problem.gain_weight]
        weights = [problem.gain_weight, *lighter]
    # Gain and conditioning are measured in the user's units, unless those hide a state.
    for form in _forms(problem, [_users_units(problem), problem.even_form.units]):
        with _may_break_down:
            for gain in eigenvector_gains(form, problem.shifted_poles, problem.field, weights):
                yield problem.trial(form.plant_gain(gain))
        return


def by_recurrence(problem: Problem) -> Iterator[Trial]:
    """Ackermann's formula in staircase form, which makes no attempt at a good choice."""
    # Unitary steps mix the states, so the units decide which of them keep their digits. Slow
    # units save a stiff plant's slow poles. The user's own are best in a narrow band, where
    # couplings are weak beside the frequency and yet all states move alike.
    units = [_slow_units(problem), problem.even_form.units, _users_units(problem)]
    for form in _forms(problem, units):
        with _may_break_down:
            yield problem.trial(form.plant_gain(_recurrence(problem, form)))


def by_printed_formulas(problem: Problem) -> Iterator[Trial]:
    """Theorems 5 and 6 as printed, for a plant with one input."""
    n, inputs = problem.B.shape
    if inputs == 1 and n <= _MAX_PRINTED_STATES:
        with _may_break_down:
            for K in printed_gains(problem.shifted_A, problem.B, problem.shifted_target):
                yield problem.trial(K.components)


def _recurrence(problem: Problem, form: Staircase) -> Parts:
    if problem.classes_only:
        return gain_for_classes(form, problem.shifted_poles, problem.field)
    target = problem.shifted_target
    if isinstance(target, Polynomial):
        return gain_for_polynomial(form, to_parts(target.coefficients))
    return gain_for_zeros(form, target)


def _forms(problem: Problem, choices: list[Array]) -> Iterator[Staircase]:
    """The staircase form in each distinct choice of units that keeps every state reached."""
    for units in dict.fromkeys(map(tuple, choices)):
        if np.array_equal(units, problem.even_form.units):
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
