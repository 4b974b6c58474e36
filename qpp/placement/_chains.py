"""Ackermann's formula in staircase form, where it needs no inverse of the controllability matrix.

With one input, the row t of the paper's equation (8) is a real multiple of the last unit row.
The gain is Σ d_k t A^k, which the recurrence r <- r A - q r builds from linear factors λ - q.
With several inputs each chain of states has such a row, and takes a share of the poles.
The chapter "Ackermann for every target" derives the formula from the paper's Theorem 5.
"""

import numpy as np

from qpp.algebra._adjoint import adjoint, from_left_columns, product
from qpp.algebra._arrays import Array, Parts, complex_parts
from qpp.algebra._factors import linear_factors
from qpp.algebra._fields import Field
from qpp.control.controllability._staircase import Staircase
from qpp.placement._refine import refine
from qpp.placement._solve import least_solution

Poles = list[complex]


def gain_for_polynomial(form: Staircase, monic: Parts) -> Parts:
    """The single-input gain for these coefficients, by Horner's rule."""
    # t is the last unit row over the product of the pivots. Dividing by one at each step keeps
    # the row from overflowing.
    pivots = [form.B[0, 0, 0], *np.diagonal(form.A[..., 0], -1)]
    row = _unit_row(form, len(form.A) - 1)
    scale = 1.0
    for coefficient, pivot in zip(monic[-2::-1], pivots[::-1], strict=True):
        row = product(row, form.A)
        row[0, -1] += scale * coefficient
        row = row / pivot
        scale = scale / pivot
    return row


def gain_for_zeros(form: Staircase, zeros: Parts) -> Parts:
    """The single-input gain for the polynomial with these right zeros."""
    central, others = linear_factors(zeros)
    factors = np.vstack([others, complex_parts(central)])
    row = _walk(form, len(form.A) - 1, factors[:-1])
    gain = _last_step(form, row, factors[-1:, None])
    drive = form.B[:1]
    feedback = refine(form.A, product(drive, gain), zeros)
    return _spread_over_inputs(drive, feedback)


def gain_for_classes(form: Staircase, poles: Poles, field: Field) -> Parts:
    """A gain for any number of inputs. For a real one, a non-real pole stands for its pair."""
    shares, coupling = _deal(poles, _chain_lengths(form), field)
    if len(shares) == 1:
        return gain_for_zeros(form, complex_parts(shares[0]))
    rows = [
        _walk(form, end, complex_parts(share[:-1]))
        for end, share in zip(form.chain_ends, shares, strict=True)
    ]
    last = np.diag([share[-1] for share in shares]) + coupling
    return _last_step(form, np.vstack(rows), complex_parts(last))


def _spread_over_inputs(drive: Parts, wanted: Parts) -> Parts:
    """The smallest K with drive @ K = wanted, for a ``drive`` with independent rows."""
    return from_left_columns(least_solution(adjoint(drive), adjoint(wanted)[:, ::2]))


def _chain_lengths(form: Staircase) -> Array:
    """A chain has one state in each block, up to the block in which it ends."""
    return np.searchsorted(np.cumsum(form.blocks), form.chain_ends, side="right") + 1


def _deal(poles: Poles, lengths: Array, field: Field) -> tuple[list[Poles], Array]:
    """Each chain's share of the poles, and the coupling between the chains' last poles."""
    shares: list[Poles] = [[] for _ in lengths]
    coupling = np.zeros((len(lengths), len(lengths)), dtype=complex)
    # Pairs go first, while there is room for them.
    for pole in sorted(poles, key=lambda z: (not z.imag, -abs(z), z.real)):
        # Dealing to the chain with most room spreads repeats, which keeps Jordan blocks short.
        room = lengths - [len(share) for share in shares]
        by_room = np.argsort(-room, kind="stable")
        chain = by_room[0]
        if field is Field.QUATERNION or not pole.imag:
            # After a pole, its conjugate completes a sphere and starts no Jordan block.
            is_repeat = shares[chain][-1:] == [pole]
            shares[chain].append(pole.conjugate() if is_repeat else pole)
        elif room[chain] > 1:
            shares[chain] += [pole, pole.conjugate()]
        else:
            # Two chains with one place each share the pair as a real 2 x 2 block.
            other = by_room[1]
            shares[chain].append(complex(pole.real))
            shares[other].append(complex(pole.real))
            coupling[chain, other] = pole.imag
            coupling[other, chain] = -pole.imag
    return shares, coupling


def _unit_row(form: Staircase, state: int) -> Parts:
    return complex_parts(np.eye(1, len(form.A), k=state))


def _walk(form: Staircase, end: int, factors: Parts) -> Parts:
    """The recurrence, from the end of a chain. Only the row's direction matters."""
    row = _unit_row(form, end)
    for q in factors:
        row = product(row, form.A) - product(q[None, None], row)
        size = np.frexp(abs(row).max())[1]
        row = np.ldexp(row, -size)
    return row


def _last_step(form: Staircase, rows: Parts, last: Parts) -> Parts:
    """Choose K so that rows (A - B K) = last rows: only this step meets the input."""
    excess = product(rows, form.A) - product(last, rows)
    return _spread_over_inputs(product(rows, form.B), excess)
