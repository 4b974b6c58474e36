"""Figures: pole classes, a class as a sphere, and time responses.

Each function draws on ``ax``, or on the current axes if there is none, and returns the axes.
Further keyword arguments, such as ``label`` and ``color``, go to matplotlib's ``plot``.
"""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D

from qpp.algebra._arrays import Array, MatrixLike, Parts, ScalarLike, modulus, to_parts
from qpp.algebra._input import read_matrix, read_vector, require_count
from qpp.algebra._polynomial import Polynomial
from qpp.algebra._scalars import clusters, similar, standard, standard_values
from qpp.algebra._zeros import Zero
from qpp.response._simulate import read_times

__all__ = ["class_sphere", "pole_classes", "response"]

_UNITS = [r"$\mathbf{i}$", r"$\mathbf{j}$", r"$\mathbf{k}$"]
_POINTS = {"markersize": 8, "markeredgewidth": 1.8, "linestyle": "none"}
# Computed zeros and poles this close, relative to their size, are drawn as one class.
_ONE_CLASS = 1e-6
# A sphere has a point every 5 degrees, and a line of its wire frame at every sixth.
_POINTS_PER_TURN = 72
_POINTS_PER_WIRE = 6
# In radii: how far a sphere's axes reach, and the limits that make it fill the figure.
_AXIS_LENGTH = 1.45
_VIEW_LIMIT = 0.95


def pole_classes(poles: MatrixLike, *, ax: Axes | None = None, **style: Any) -> Axes:
    """Mark each class at its standard representative, in the upper half-plane.

    A repeated class is labelled with its multiplicity. Call again with the same ``ax`` to
    compare spectra.

    Parameters
    ----------
    poles : list of numbers, quaternions or text
        For a matrix, pass ``qpp.eigvals(A)``.
    """
    values = standard_values(read_vector(poles, "poles"))
    ax = ax or plt.gca()
    (line,) = ax.plot(values.real, values.imag, **_styled(style, marker="x", **_POINTS))
    _label_multiplicities(ax, values, line.get_color())
    for draw_axis in (ax.axhline, ax.axvline):
        draw_axis(0, color="0.5", linewidth=0.8, zorder=1)
    ax.margins(0.12)
    ax.set(xlabel=r"Re $\lambda$", ylabel=r"|Im $\lambda$|")
    return ax


def class_sphere(q: ScalarLike, zeros: Any = None, *, ax: Any = None, **style: Any) -> Any:
    """Draw the class of a non-real ``q``, a sphere in the space of imaginary parts.

    Parameters
    ----------
    q : number, quaternion or text
    zeros : Polynomial, list of Zero, or list of quaternions, optional
        Isolated zeros are marked as points, and a spherical zero fills the sphere. Zeros of
        a polynomial that lie in other classes are left out; plain quaternions must belong.
    ax : three-dimensional axes, optional
        As from ``plt.subplots(subplot_kw={"projection": "3d"})``. By default, a new figure.
    """
    centre = standard(q).real
    radius = standard(q).imag
    if not radius:
        raise ValueError("q is real, so its class is one point and not a sphere")
    points, is_spherical = _zeros_on_sphere(q, zeros)
    ax = ax or plt.figure().add_subplot(projection="3d")
    if ax.name != "3d":
        raise ValueError('ax must be three-dimensional: create it with projection="3d"')
    surface = radius * _unit_sphere()
    strides = {"rstride": _POINTS_PER_WIRE, "cstride": _POINTS_PER_WIRE}
    ax.plot_wireframe(*surface, **strides, color="0.5", linewidth=0.5, alpha=0.6)
    style = _styled(style, marker="o", color="C1", **_POINTS)
    if is_spherical:
        ax.plot_surface(*surface, color=style["color"], alpha=0.35, linewidth=0, shade=False)
    if len(points):
        ax.plot(*points[:, 1:].T, zorder=10, **style)
    _draw_axes_through_centre(ax, radius)
    label = f"real part {centre:.3g}, radius {radius:.3g}"
    ax.text2D(0.5, 0, label, ha="center", transform=ax.transAxes)
    return ax


def response(
    t: MatrixLike, x: MatrixLike, *, components: bool = False, ax: Axes | None = None, **style: Any
) -> Axes:
    """Plot the modulus of each state against time.

    Parameters
    ----------
    t, x : arrays
        The times, and the states that :func:`qpp.simulate` returns for them.
    components : bool
        Plot the four components instead. That is clearest for one state, as in ``x[:, 0]``.
    """
    times = read_times(t)
    states = read_matrix(x, "x")
    require_count(states, "x", 0, len(times), "time in t")
    ax = ax or plt.gca()
    has_several_states = states.shape[1] > 1
    for number, state in enumerate(states.swapaxes(0, 1), start=1):
        name = f"x_{{{number}}}" if has_several_states else "x"
        if components:
            prefix = f"${name}$: " if has_several_states else ""
            for unit, curve in zip(["real", *_UNITS], state.T, strict=True):
                ax.plot(times, curve, **_styled(style, label=prefix + unit))
        else:
            ax.plot(times, modulus(state), **_styled(style, label=f"$|{name}|$"))
    ax.set(xlabel="time $t$", ylabel="component" if components else "modulus")
    return ax


def _styled(style: dict[str, Any], **defaults: Any) -> dict[str, Any]:
    """The caller's style over the defaults, with short names such as ``ms`` spelled out."""
    return defaults | normalize_kwargs(style, Line2D)


def _label_multiplicities(ax: Axes, values: Array, color: Any) -> None:
    for group in clusters(values, _ONE_CLASS * abs(values).max()):
        if len(group) > 1:
            value = values[group[0]]
            point = (value.real, value.imag)
            ax.annotate(f"×{len(group)}", point, (7, 7), textcoords="offset points", color=color)


def _unit_sphere() -> Array:
    """Grids of the three coordinates, by angle from the top and angle around the axis."""
    around, down = np.meshgrid(
        np.linspace(0, 2 * np.pi, _POINTS_PER_TURN + 1),
        np.linspace(0, np.pi, _POINTS_PER_TURN // 2 + 1),
    )
    ring = np.sin(down)
    return np.array([ring * np.cos(around), ring * np.sin(around), np.cos(down)])


def _draw_axes_through_centre(ax: Any, radius: float) -> None:
    tips = _AXIS_LENGTH * radius * np.eye(3)
    for axis, unit, tip in zip((ax.xaxis, ax.yaxis, ax.zaxis), _UNITS, tips, strict=True):
        ax.quiver(0, 0, 0, *tip, color="0.3", linewidth=0.9, arrow_length_ratio=0.06)
        ax.text(*(1.1 * tip), unit, ha="center", va="center")
        axis.set_label_text(unit)
    limits = (-_VIEW_LIMIT * radius, _VIEW_LIMIT * radius)
    ax.set(xlim=limits, ylim=limits, zlim=limits, proj_type="ortho", box_aspect=(1, 1, 1))
    ax.view_init(elev=20, azim=30)
    ax.set_axis_off()


def _zeros_on_sphere(q: ScalarLike, zeros: Any) -> tuple[Parts, bool]:
    """The isolated zeros in the class of q, and whether the whole class is a zero."""
    if zeros is None:
        zeros = []
    elif isinstance(zeros, Polynomial):
        zeros = zeros.zeros()
    if isinstance(zeros, list) and all(isinstance(z, Zero) for z in zeros):
        members = [z for z in zeros if similar(z.value, q, rtol=_ONE_CLASS)]
        points = [to_parts(z.value) for z in members if not z.spherical]
        return np.array(points), any(z.spherical for z in members)
    parts = read_vector(zeros, "zeros")
    strays = abs(standard_values(parts) - standard(q)) > _ONE_CLASS * abs(standard(q))
    if strays.any():
        raise ValueError(f"zeros[{strays.argmax()}] is not in the class of q")
    return parts, False
