"""How well a companion form, once rounded, still stands for its plant."""

from qpp.algebra._matrix import Matrix
from qpp.algebra._shift import dominant_shift, shifted
from qpp.algebra._units import in_units, state_exponents


def round_trip_error(A: Matrix, B: Matrix, returned: Matrix) -> float:
    """The relative error of ``returned``, which is T A_c T⁻¹ and so should be A.

    It is judged in even units, so that a badly scaled state neither causes an error nor hides
    one. A quickly sampled plant is judged without its identity, which would hide all the rest.
    """
    dynamics = shifted(A.components, dominant_shift(A.components))
    units = state_exponents(dynamics, B.components)
    size = abs(in_units(dynamics, B.components, units)[0]).max()
    error = abs(in_units((returned - A).components, B.components, units)[0]).max()
    return float(error / (size or 1.0))
