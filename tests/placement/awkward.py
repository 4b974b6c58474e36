"""Seeded families of small plants that need the solver's fallbacks: A, B and the targets."""

import numpy as np

from qpp import Matrix


def _sizes(rng):
    n = int(rng.integers(3, 9))
    return n, int(rng.integers(1, 4))


def _field(rng, *shape):
    """Real for an even seed, and quaternionic for an odd one."""
    parts = rng.normal(size=(*shape, 4))
    return parts if rng.bit_generator.seed_seq.entropy % 2 else parts * [1, 0, 0, 0]


def sparse(rng):
    """Few entries, over eight decades."""
    n, m = _sizes(rng)
    A = _field(rng, n, n) * (rng.random((n, n, 1)) < 0.4) * 10 ** rng.uniform(-4, 4, (n, n, 1))
    B = _field(rng, n, m) * (rng.random((n, m, 1)) < 0.5)
    return Matrix(A), Matrix(B), -np.arange(1.0, n + 1)


def integrators(rng):
    """Chains of integrators with a trace of round-off, and poles that repeat."""
    n, m = _sizes(rng)
    ends = [*np.sort(rng.choice(n - 1, m - 1, replace=False)), n - 1]
    A = np.eye(n, k=1)
    A[ends] = 0
    A += np.diag(rng.choice([0, 1e-30], n))
    poles = rng.choice([0, -1, -1 - 1e-9, -1 + 1j, -1 + 1e-9j], n)
    if rng.random() < 0.5:
        poles = np.r_[poles[: n // 2], poles[: n // 2].conj(), [-1] * (n % 2)]
    return Matrix(A), Matrix(np.eye(n)[:, ends]), poles


def plant(family, seed):
    return family(np.random.default_rng(seed))
