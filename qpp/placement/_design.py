"""Which gain `place` returns, and why.

No one method suits every plant, so `design` draws gains from `_candidates`, and judges each by
the classes of its own closed loop (`_verdict`). A class is an eigenvalue λ with all its q⁻¹ λ q,
and is named by its complex member whose imaginary part is not negative.

Eigenvectors come first if there is a choice of them (`_choice`), then a recurrence, and last
the paper's formulas as printed. Usually the very first gain is good enough.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

import numpy as np

from qpp.algebra._arrays import Parts, to_parts
from qpp.algebra._linalg import norm
from qpp.algebra._matrix import OutOfRangeError
from qpp.algebra._polynomial import Polynomial
from qpp.algebra._scalars import standard_values
from qpp.control._analysis import UncontrollableError, name_classes
from qpp.control._assess import unit_eigenvectors
from qpp.control._verdict import is_sampled, shifted_loop
from qpp.control.controllability._fixed import Split, split
from qpp.placement._candidates import (
    by_eigenvectors,
    by_printed_formulas,
    by_recurrence,
    eigenvector_method,
)
from qpp.placement._eigenvectors import EigenvectorMethod
from qpp.placement._problem import CLEARLY, GOOD_ENOUGH, Problem, Trial

# Nearly dependent eigenvectors can meet the poles with a gain that is larger by many decades. So
# one this many times smaller is preferred, unless its miss is clearly larger.
_FAR_SMALLER = 100
# A pole that misses by this share of its size is worth a try of the printed formulas. It is a
# tenth of where warnings begin, since round-off moves such a miss a few times over.
_NOTICEABLE = 1e-3
# If the user's weight leaves the poles too sensitive, these lighter ones are tried.
_LIGHTER_WEIGHTS = (0.99, 0.9, 0.5)


def design(problem: Problem) -> Trial:
    """The best gain on offer."""
    # 1. The methods that take unitary steps, and so keep their digits on large plants.
    method = eigenvector_method(problem) if problem.has_choice else None
    best = _first_good(chain(by_eigenvectors(problem, method), by_recurrence(problem)))

    # 2. Perhaps a class cannot be moved. Only a design that falls short pays for the full test.
    if best is None or best.miss > GOOD_ENOUGH:
        division = split(problem.A, problem.B)
        if division is not None:
            return _around_fixed_classes(problem, division)
    if best is None:
        advice = "Try poles nearer the plant's own, or more inputs."
        fault = "The gain for this target overflows, or is otherwise beyond double precision."
        raise OutOfRangeError(f"{fault} {advice}")

    # 3. On a very sensitive loop the gain's last digit decides. The paper's formulas mix no
    # states, so on a small, sparse plant they often get even that one right.
    if best.verdict.miss_of_own > _NOTICEABLE:
        for trial in by_printed_formulas(problem):
            if not trial.warns and trial.verdict.miss_of_own < best.verdict.miss_of_own:
                best = trial

    # 4. The user's weight. Dependent inputs leave no choice of eigenvectors, but share the work.
    if problem.gain_weight is not None and (problem.has_choice or problem.B.shape[1] > 1):
        method = method or eigenvector_method(problem)
        return _with_weight(problem, method, problem.gain_weight, default=best)
    return best


def _with_weight(
    problem: Problem, method: EigenvectorMethod | None, weight: float, default: Trial
) -> Trial:
    """A gain that is better by the measure that `gain_weight` names, or else the default."""

    def measure(trial: Trial) -> float:
        vectors = unit_eigenvectors(shifted_loop(problem.A, problem.B @ trial.K, problem.shift))
        # An adjoint has twice the vectors, and twice the κ. NumPy 2.0 returns a complex number.
        condition = abs(np.linalg.cond(vectors, "fro")) / len(vectors)
        return float(norm(trial.K) ** weight * condition ** (1 - weight))

    lighter = [other for other in _LIGHTER_WEIGHTS if other < weight]
    for tried in [weight, *lighter]:
        for trial in by_eigenvectors(problem, method, tried):
            if trial.holds_up_to(default) and measure(trial) < measure(default):
                return trial
    return default


def _first_good(candidates: Iterable[Trial]) -> Trial | None:
    """Stop at one that is good enough. An earlier one gives way only to a clearly better one."""
    best = None
    for trial in candidates:
        if best is None or _is_clearly_better(trial, best):
            best = trial
        if best.miss <= GOOD_ENOUGH:
            break
    return best


def _is_clearly_better(trial: Trial, best: Trial) -> bool:
    if trial.warns != best.warns:
        return best.warns
    if norm(trial.K) < norm(best.K) / _FAR_SMALLER:
        return trial.miss < best.miss * CLEARLY
    return trial.miss < best.miss / CLEARLY


def _around_fixed_classes(problem: Problem, division: Split) -> Trial:
    """Place the other poles, if every class that cannot be moved is among the targets."""
    zeros = _zeros(problem.target)
    others = division.others(standard_values(zeros), is_sampled(problem.wanted))
    if others is None:
        raise _refusal(problem, division)
    if len(others) == 0:
        return problem.trial(np.zeros_like(problem.B.H.components))
    movable = replace(problem, A=division.A, B=division.B, target=zeros[others])
    K = design(movable).K @ division.projection
    return problem.trial(K.components)


def _zeros(target: Polynomial | Parts) -> Parts:
    """One for each state. A sphere of zeros stands for two, a member and its conjugate."""
    if not isinstance(target, Polynomial):
        return target
    zeros = [zero for zero in target.zeros() for _ in range(zero.multiplicity)]
    conjugates = [zero.value.conj() for zero in zeros if zero.spherical]
    return to_parts([zero.value for zero in zeros] + conjugates)


def _refusal(problem: Problem, division: Split) -> UncontrollableError:
    fault = "(A, C) is not observable" if problem.observer else "(A, B) is not controllable"
    device = "a sensor" if problem.observer else "an actuator"
    return UncontrollableError(
        f"{fault}: no gain can move {name_classes(division.fixed)} of A. To place the other "
        "poles, list each class among the targets as often as it is named here; six "
        f"digits are enough, after any leading nines. Or add {device}."
    )
