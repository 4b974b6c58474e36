"""Whether a companion form, once rounded, still stands for its plant."""

from qpp.algebra._adjoint import solve_with_condition
from qpp.algebra._arrays import EPS
from qpp.algebra._matrix import Matrix
from qpp.algebra._shift import dominant_shift, shifted
from qpp.algebra._units import in_units, state_exponents


def is_doubtful(
    A: Matrix, B: Matrix, returned: Matrix, inverted: list[Matrix], allowed: float
) -> bool:
    """Whether the relative error may be above the allowed one.

    Inverting those matrices could cause that. Or it shows in ``returned``, which is T A_c T⁻¹ and
    so should be A. That is judged in even units, so that a badly scaled state neither causes an
    error nor hides one, and without a quickly sampled plant's identity, which would hide the rest.
    """
    for M in inverted:
        _, reciprocal_condition = solve_with_condition(M.components, B.components)
        if reciprocal_condition < EPS / allowed:
            return True
    dynamics = shifted(A.components, dominant_shift(A.components))
    units = state_exponents(dynamics, B.components)
    size = abs(in_units(dynamics, B.components, units)[0]).max()
    error = abs(in_units((returned - A).components, B.components, units)[0]).max()
    return bool(error > allowed * (size or 1.0))
