"""When a gain that meets the poles gives way to a smaller one, with worse eigenvectors."""

from typing import Literal

import numpy as np

from qpp.algebra._eigen import standard_eigenvalues
from qpp.algebra._linalg import norm
from qpp.control._assess import unit_eigenvectors
from qpp.control._verdict import matched, shifted_loop
from qpp.placement._candidates import by_eigenvectors
from qpp.placement._problem import Problem, Trial
from qpp.placement._tradeoff import Search

# If the user's weight leaves the poles too sensitive, these lighter ones are tried.
_LIGHTER_WEIGHTS = (0.99, 0.9, 0.5)

# With no weight given, a bargain is this many times less gain for less than `_PRICE` times the
# condition number. Equal weights on the two find it.
_BARGAIN = 10
_PRICE = 2
_EQUAL_WEIGHTS = 0.5
# The search costs another design or two, so it is made only if ‖B K‖ is this many times the
# distance that the poles move. With one input ‖B K‖ cannot be much below that distance.
_EXCESS = 5
# A sensitive loop needs a large gain whatever the choice, so the excess must also be this
# share of the condition number. On narrow-band plants it is several times the condition number.
_SHARE_OF_CONDITION = 0.5


def with_weight(problem: Problem, best: Trial, weight: float) -> Trial:
    """A gain that is better by the measure that `gain_weight` names, or else ``best``."""

    def measure(trial: Trial) -> float:
        condition = _condition(problem, trial, "fro")
        return float(norm(trial.K) ** weight * condition ** (1 - weight))

    lighter = [other for other in _LIGHTER_WEIGHTS if other < weight]
    for tried in [weight, *lighter]:
        for trial in by_eigenvectors(problem, Search(tried)):
            if trial.holds_up_to(best) and measure(trial) < measure(best):
                return trial
    return best


def without_waste(problem: Problem, best: Trial) -> Trial:
    """A far smaller gain with nearly the same conditioning, or else ``best``.

    An eigenvector for a pole near iω can lean towards the plant's own mode there, or towards
    that mode's mate at -iω. The first choice (`solver._sweeps`) sees only conditioning, and mixes
    in the mate for a few percent of it. That costs a gain of the order of ω, however little the
    poles move.
    """
    if not _looks_wasteful(problem, best):
        return best
    dearest = _PRICE * _condition(problem, best, 2)
    for trial in by_eigenvectors(problem, Search(_EQUAL_WEIGHTS, is_quick=True)):
        is_bargain = _BARGAIN * norm(trial.K) <= norm(best.K)
        if is_bargain and trial.holds_up_to(best) and _condition(problem, trial, 2) < dearest:
            return trial
    return best


def _looks_wasteful(problem: Problem, trial: Trial) -> bool:
    effort = norm(problem.B @ trial.K)
    # The poles move at least as far as their real parts' sum, which needs no eigenvalues.
    trace = np.trace(problem.A.components[..., 0])
    if effort <= _EXCESS * abs(trace - problem.wanted.real.sum()):
        return False
    own = standard_eigenvalues(problem.A.components)
    moved = abs(matched(own, problem.wanted) - problem.wanted).sum()
    if effort <= _EXCESS * moved:
        return False
    return bool(effort > _SHARE_OF_CONDITION * _condition(problem, trial, 2) * moved)


def _condition(problem: Problem, trial: Trial, order: Literal["fro", 2]) -> float:
    """κ of the closed loop's unit eigenvectors."""
    vectors = unit_eigenvectors(shifted_loop(problem.A, problem.B @ trial.K, problem.shift))
    return float(abs(np.linalg.cond(vectors, order)))  # NumPy 2.0 returns a complex number
