"""How well a gain does its job, and the warning that every design issues when it does not."""

from dataclasses import dataclass

import numpy as np

from qpp.algebra._arrays import Array, MatrixLike, complex_parts
from qpp.algebra._fields import smallest_field
from qpp.algebra._input import read_matrix, require_shape
from qpp.algebra._linalg import norm
from qpp.algebra._matrix import Matrix, wrap
from qpp.algebra._scalars import SAME, clusters
from qpp.algebra._units import natural_size
from qpp.algebra._warn import warn
from qpp.control._analysis import all_stable, class_text
from qpp.control._arguments import MAX_STATES, Target, read_plant, read_target, target_classes
from qpp.control._verdict import Verdict, achieved_classes, matching, shifted_loop, working_shift
from qpp.text._format import TEXT

# An error below this share of the largest pole is round-off, whose digits differ from machine to
# machine. The table shows the next power of ten instead.
_ERROR_FLOOR = 1e-10
# So that round-off does not carry a pole of modulus 1 over to the next power.
_FLOOR_SLACK = 1e-3
# Poles whose real parts agree to this many decimals are listed by their imaginary parts.
_SORT_DECIMALS = 9
_POLES_SHOWN = 12
_POLE_DIGITS = 4
# Eigenvalues this close, relative to their modulus, are one that round-off has split.
_REPEATED = 1e-9
# Their eigenvectors belong to a Jordan block if their condition number is above this.
_JORDAN = 1e4


class PlacementWarning(UserWarning):
    """A result was returned, but round-off has spoiled it. The message says what to try.

    Every placement function checks its closed loop. It measures a target's size from the point
    that means no motion: from 0 in continuous time, and from 1 for a sampled plant, whose slow
    poles crowd there. Targets count as sampled if one has a positive real part and none has a
    modulus of 1.1 or more, or if all are zero. It warns if a pole misses by more than

    - 5% of its own size, unless that is below 1e-13 of the largest;
    - 1% of the largest size, unless the targets are sampled and all within 0.01 of 0; or
    - a quarter of its margin of stability, if the targets are stable. Only the miss in that margin
      counts here: the distance to the imaginary axis or, if sampled, to the unit circle. So an
      unstable loop always warns, and so does the wrong damping at a high frequency.

    The companion forms and :func:`lqr` give it when few of their digits can be trusted.
    """


@dataclass(frozen=True, repr=False, eq=False)
class Assessment:
    """The verdict of :func:`assess`. It displays as a table.

    Attributes
    ----------
    poles : complex array
        The standard eigenvalues of ``A - B @ K``.
    error : float
        The largest distance from a requested class to the achieved class matched with it.
    gain_norm : float
        The Frobenius norm of ``K``.
    condition : float
        The condition number of the unit eigenvectors. A change of size e in the closed loop
        moves no pole by more than e times this. A repeated class counts with an orthonormal
        basis of its eigenvectors, and makes it huge if there are too few: a Jordan block.
    stable : bool
        Whether the closed loop is asymptotically stable.
    """

    poles: Array
    error: float
    gain_norm: float
    condition: float
    stable: bool

    def _rows(self) -> list[tuple[str, str]]:
        return [
            ("poles", self._poles_text()),
            ("pole error", self._error_text()),
            ("gain norm", f"{self.gain_norm:.4g}"),
            ("condition", f"{self.condition:.3g}"),
            ("stable", "yes" if self.stable else "no"),
        ]

    def _poles_text(self) -> str:
        order = np.lexsort([self.poles.imag, self.poles.real.round(_SORT_DECIMALS)])
        tidy = TEXT.tidy(complex_parts(self.poles[order][:_POLES_SHOWN]))
        texts = [class_text(complex(real, imag), _POLE_DIGITS) for real, imag in tidy[:, :2]]
        if len(self.poles) > _POLES_SHOWN:
            texts.append("...")
        return ", ".join(texts)

    def _error_text(self) -> str:
        largest = abs(self.poles).max() or 1.0
        floor = 10.0 ** np.ceil(np.log10(_ERROR_FLOOR * largest) - _FLOOR_SLACK)
        return f"{self.error:.3g}" if self.error >= floor else f"below {TEXT.number(floor)}"

    def __repr__(self) -> str:
        return "\n".join(f"{label:<12}{value}" for label, value in self._rows())

    def _repr_html_(self) -> str:
        rows = (f"<tr><th>{label}</th><td>{value}</td></tr>" for label, value in self._rows())
        return f'<table class="qpp-assessment">{"".join(rows)}</table>'


def assess(
    A: MatrixLike, B: MatrixLike, K: MatrixLike, poles: Target, *, discrete: bool = False
) -> Assessment:
    """Compare the closed loop ``A - B @ K`` with the poles that were asked for.

    Parameters
    ----------
    A, B, K : matrix-like
        The plant, and a gain from any source. A one-dimensional ``K`` is a row.
    poles : list of n poles, or Polynomial
        Only their classes matter.
    discrete : bool
        Judge stability by the unit circle.

    Examples
    --------
    >>> qpp.assess("1 + j", 1, 3, ["-2 + k"])
    poles       -2 + i
    pole error  below 1e-9
    gain norm   3
    condition   1
    stable      yes
    """
    A, B = read_plant(A, B)
    gain = read_matrix(K, "K", row=True, limit=MAX_STATES)
    K = wrap(require_shape(gain, "K", B.shape[1], len(A), "(inputs by states)"))
    wanted = target_classes(read_target(poles, len(A), "poles"))
    feedback = B @ K
    shift = working_shift(A, wanted)
    achieved = achieved_classes(A, feedback, shift)
    return Assessment(
        poles=achieved,
        error=float(abs(achieved[matching(achieved, wanted)] - wanted).max()),
        gain_norm=norm(K),
        condition=float(np.linalg.cond(unit_eigenvectors(shifted_loop(A, feedback, shift)))),
        stable=all_stable(achieved, natural_size((A - feedback).components), discrete),
    )


def unit_eigenvectors(M: Matrix) -> Array:
    """Those of the real or complex matrix that stands for M."""
    parts = M.components
    return best_basis(*np.linalg.eig(smallest_field(parts).matrix(parts)))


def best_basis(values: Array, vectors: Array) -> Array:
    """Any basis serves a repeated eigenvalue, so it gets an orthonormal one."""
    basis = vectors.copy()
    for group in clusters(values, _REPEATED * abs(values) + SAME * abs(values).max()):
        if len(group) > 1 and np.linalg.cond(vectors[:, group]) < _JORDAN:
            basis[:, group] = np.linalg.qr(vectors[:, group])[0]
    return basis


def warn_if_missed(verdict: Verdict, advice: str) -> None:
    if verdict.complaint:
        warn(f"{verdict.complaint}\n{advice}", PlacementWarning)
