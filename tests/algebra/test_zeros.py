import numpy as np
import pytest

from qpp import Polynomial, i, k


def test_a_slow_thermal_loop_beside_terahertz_resonances():
    """The small classes drown in the round-off of the large, and are found from their inverses."""
    p = Polynomial([1])
    for zero in [-1, -1, -2 + k, -1e12 * (1 + i), -2e12 * (1 + i), -3e12 * (1 + i)]:
        p = p * Polynomial([-zero, 1])
    slow = sorted(p.zeros(), key=lambda zero: abs(zero.value))[:2]
    assert [zero.multiplicity for zero in slow] == [2, 1]
    assert [abs(zero.value) for zero in slow] == pytest.approx([1, np.sqrt(5)], rel=1e-12)
