"""`place` beside SciPy and SLICOT, and its growth with the number of states."""

import multiprocessing
import sys

import numpy as np
from control import place_varga
from scipy.signal import place_poles

from benchmarks.measure import Run, peak_megabytes, run_on_embedding, run_qpp
from benchmarks.tables import Limit, Limits, heading, row

INPUTS = (1, 3)
WEIGHTED = "qpp, weight 0.75"
# SciPy already takes seconds at this size.
LARGEST_FOR_SCIPY = 16
# A spawned process on Linux starts with its parent's peak memory, but Windows has no other kind.
START_METHOD = "spawn" if sys.platform == "win32" else "forkserver"


def growth() -> Limits:
    heading("n", "inputs", "time (ms)", "allocated (MB)", "process (MB)", "pole error", "gain norm")
    for inputs in INPUTS:
        costs = []
        for n in (20, 50, 100, 200):
            with multiprocessing.get_context(START_METHOD).Pool(1) as fresh:
                allocated, process = fresh.apply(peak_megabytes, (n, inputs))
            run = run_qpp(n, inputs)
            costs.append((run.seconds, allocated))
            row(
                n,
                inputs,
                f"{1e3 * run.seconds:.0f}",
                f"{allocated:.1f}",
                f"{process:.0f}",
                f"{run.pole_error:.0e}",
                f"{run.gain_norm:.1f}",
            )
        # The sizes span one decade, so these are the exponents.
        time, memory = np.log10(np.divide(costs[-1], costs[0]))
        yield Limit(f"{inputs} in: time grows as n^{time:.1f} (at most 3)", time <= 3)
        yield Limit(f"{inputs} in: memory grows as n^{memory:.2f} (at most 2)", memory <= 2)
        yield Limit(f"{inputs} in: n = 200 takes {process:.0f} MB (under 300)", process < 300)


def speed() -> Limits:
    heading("n", "inputs", "solver", "time (ms)", "÷ qpp's", "pole error", "gain norm", "κ")
    for n in (4, 16, 64):
        for inputs in INPUTS:
            runs = _runs(n, inputs)
            for name, run in runs.items():
                ratio = run.seconds / runs["qpp"].seconds
                row(
                    n,
                    inputs,
                    name,
                    f"{1e3 * run.seconds:,.1f}",
                    f"{ratio:.2f}" if ratio < 100 else f"{ratio:,.0f}",
                    f"{run.pole_error:.0e}",
                    f"{run.gain_norm:.2f}",
                    f"{run.condition:.2g}",
                )
            if n >= 16:
                yield from _limits_of_default(n, inputs, runs)
                yield from _limits_of_weighted(n, inputs, runs)


def _runs(n: int, inputs: int) -> dict[str, Run]:
    runs = {"qpp": run_qpp(n, inputs), WEIGHTED: run_qpp(n, inputs, gain_weight=0.75)}
    if n <= LARGEST_FOR_SCIPY:
        runs["SciPy"] = run_on_embedding(lambda *plant: place_poles(*plant).gain_matrix, n, inputs)
    runs["SLICOT"] = run_on_embedding(place_varga, n, inputs)
    return runs


def _limits_of_default(n: int, inputs: int, runs: dict[str, Run]) -> Limits:
    ours = runs["qpp"]
    case = f"n = {n}, {inputs} in"
    gain = ours.gain_norm / runs["SLICOT"].gain_norm
    yield Limit(f"{case}: {gain:.2f} of SLICOT's gain (at most 1.25)", gain <= 1.25)
    if n == 16:
        faster = runs["SciPy"].seconds / ours.seconds
        yield Limit(f"{case}: {faster:.0f} times faster than SciPy (at least 100)", faster >= 100)
    else:
        share = ours.seconds / runs["SLICOT"].seconds
        is_closer = ours.pole_error < runs["SLICOT"].pole_error
        yield Limit(f"{case}: {share:.2f} of SLICOT's time (at most 1.5)", share <= 1.5)
        yield Limit(f"{case}: a smaller pole error than SLICOT's", is_closer)


def _limits_of_weighted(n: int, inputs: int, runs: dict[str, Run]) -> Limits:
    ours = runs[WEIGHTED]
    case = f"n = {n}, {inputs} in, weighted"
    gain = ours.gain_norm / runs["SLICOT"].gain_norm
    condition = ours.condition / runs["qpp"].condition
    yield Limit(f"{case}: {gain:.2f} of SLICOT's gain (at most 1)", gain <= 1)
    yield Limit(f"{case}: {condition:.2f} of the default's κ (at most 2)", condition <= 2)
    yield Limit(f"{case}: pole error {ours.pole_error:.0e} (below 1e-10)", ours.pole_error < 1e-10)
    if n == 64:
        share = ours.seconds / runs["SLICOT"].seconds
        yield Limit(f"{case}: {share:.1f} times SLICOT's time (at most 4)", share <= 4)
