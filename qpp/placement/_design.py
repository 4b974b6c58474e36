"""Which gain `place` returns, and why.

No one method suits every plant, so `design` draws gains from `_candidates`, and judges each by
the classes of its own closed loop (`_verdict`). A class is an eigenvalue λ with all its q⁻¹ λ q,
and is named by its complex member whose imaginary part is not negative.

Eigenvectors come first if there is a choice of them (`_choice`), then a recurrence, and last
the paper's formulas as printed. Usually the very first gain is good enough.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from qpp.algebra._arrays import Parts, quiet, to_parts
from qpp.algebra._linalg import norm
from qpp.algebra._matrix import OutOfRangeError
from qpp.algebra._polynomial import Polynomial
from qpp.algebra._scalars import standard_values
from qpp.control._analysis import UncontrollableError, name_classes
from qpp.control._assess import unit_eigenvectors
from qpp.control._verdict import is_sampled, shifted_loop
from qpp.control.controllability._fixed import Split, split
from qpp.placement._candidates import by_eigenvectors, by_printed_formulas, by_recurrence
from qpp.placement._problem import Problem, Trial

# A miss below this is round-off, and not worth another method's time.
_GOOD_ENOUGH = 1e-9
# Round-off changes a miss a few times over, so only a factor of this size means anything.
_CLEARLY = 30
# A pole that misses by this share of its size is worth a try of the printed formulas. It is a
# tenth of where warnings begin, since round-off moves such a miss a few times over.
_NOTICEABLE = 1e-3


@quiet
def design(problem: Problem) -> Trial:
    """The best gain on offer."""
    # 1. The methods that take unitary steps, and so keep their digits on large plants.
    chosen = by_eigenvectors(problem)
    best = _first_good(chain(islice(chosen, 1), by_recurrence(problem)))

    # 2. Perhaps a class cannot be moved. Only a design that falls short pays for the full test.
    if best is None or best.miss > _GOOD_ENOUGH:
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

    # 4. What is left of the chosen eigenvectors is for the user's weight.
    for trial in chosen:
        holds_the_poles = trial.miss <= _GOOD_ENOUGH or not _is_clearly_better(best, trial)
        if holds_the_poles and _measure(problem, trial) < _measure(problem, best):
            return trial
    return best


def _measure(problem: Problem, trial: Trial) -> float:
    """The one that `gain_weight` names."""
    vectors = unit_eigenvectors(shifted_loop(problem.A, problem.B @ trial.K, problem.shift))
    # An adjoint has twice the vectors, and twice the κ. NumPy 2.0 returns a complex number.
    condition = abs(np.linalg.cond(vectors, "fro")) / len(vectors)
    weight = problem.gain_weight or 0.0
    return float(norm(trial.K) ** weight * condition ** (1 - weight))


def _first_good(candidates: Iterable[Trial]) -> Trial | None:
    """Stop at one that is good enough. An earlier one gives way only to a clearly better one."""
    best = None
    for trial in candidates:
        if best is None or _is_clearly_better(trial, best):
            best = trial
        if best.miss <= _GOOD_ENOUGH:
            break
    return best


def _is_clearly_better(trial: Trial, best: Trial) -> bool:
    if trial.warns != best.warns:
        return best.warns
    # The gain counts too: nearly dependent eigenvectors can meet the poles with a huge one.
    return _CLEARLY * trial.miss * norm(trial.K) < best.miss * norm(best.K)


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
