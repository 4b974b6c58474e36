"""What each identity in proofs.py says, and what is left over when it is run."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from . import proofs
from .symbols import count_terms

SIZES = range(1, 7)
EVERY_TARGET = "Ackermann for every target"


@dataclass(frozen=True)
class Claim:
    name: str
    residual: Callable[[int, bool], Any]
    control: str  # how the false variant differs


PROOFS = {
    "Theorem 1": [
        Claim("the form exists", proofs.similarity, "multipliers on the left"),
        Claim("it is unique", proofs.unique_similarity, "the last row as $t$"),
    ],
    "Theorem 2": [Claim("$a(A_c)_r = 0$", proofs.annihilation, "left evaluation")],
    "Theorem 3": [
        Claim("a zero gives an eigenvector", proofs.eigenvector, "a left zero"),
        Claim("an eigenvector gives a zero", proofs.eigenvalue, "$x^{-1} z x$ as the zero"),
    ],
    "Theorem 5": [
        Claim("the gain works", proofs.matching, r"$\sum tA^k (d_k - a_k)$ as the gain"),
        Claim("it is unique", proofs.unique_gain, "$T$ without its multipliers"),
    ],
    "Theorem 6": [Claim("(28) works", proofs.ackermann, "non-real $d_k$")],
    "Lemma 1": [Claim("$p(A)T = Tp(A_c)$", proofs.intertwining, "non-real $p_k$")],
    EVERY_TARGET: [
        Claim(r"$\sum d_k\, tA^k$ works", proofs.every_target, r"$\sum tA^k d_k$ as the gain")
    ],
}


@cache
def prove(claim: Claim) -> tuple[list[int], list[int]]:
    """The terms left over at each size, by the claim and by its control."""
    terms = [count_terms(claim.residual(n, False)) for n in SIZES]
    control_terms = [count_terms(claim.residual(n, True)) for n in SIZES]
    if any(terms):
        raise AssertionError(f"not proved: {claim.name} leaves {terms} terms")
    # With one state, several controls say the same as their claims.
    if not all(control_terms[1:]):
        raise AssertionError(f"the control of {claim.name} did not fail: {control_terms} terms")
    return terms, control_terms
