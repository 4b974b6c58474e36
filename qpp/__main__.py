"""The ``qpp`` command."""

import argparse
import json
import platform
import sys
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any

import qpp
from qpp import paper

_VERIFY = """Recompute every result that the paper (arXiv:2509.21425) prints. An exact result must
match to 1e-12. A rounded one must equal the computed value rounded to two significant digits,
component by component. The exit status is 0 if all match, and 1 if any does not."""


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    comparisons = paper.verify()
    report = _report(comparisons)
    print(json.dumps(report) if options.json else _as_table(comparisons, report))
    return 0 if report["ok"] else 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="qpp", description="Quaternionic pole placement.")
    commands = parser.add_subparsers(dest="command", required=True)
    summary = "recompute every result printed in the paper"
    verify = commands.add_parser("verify", help=summary, description=_VERIFY)
    verify.add_argument("--json", action="store_true", help="print JSON instead of a table")
    for command in (parser, verify):
        command.add_argument("--version", action="version", version=f"qpp {qpp.__version__}")
    return parser


def _as_table(comparisons: list[paper.Comparison], report: dict[str, Any]) -> str:
    lines = [_table_row("place", "quantity", "printed", "verdict")]
    for comparison in comparisons:
        result = comparison.result
        precision = "rounded" if result.rounded else "exact"
        verdict = "ok" if comparison.ok else "MISMATCH"
        lines.append(_table_row(result.place, result.quantity, precision, verdict))
    for comparison in comparisons:
        if not comparison.ok:
            # Spelled out, so that a mismatch reads on a console that has no Greek.
            lines += ["", repr(comparison).replace("λ", " lambda")]
    versions = ", ".join(f"{name} {number}" for name, number in report["versions"].items())
    lines += ["", versions, f"{report['passed']} of {report['total']} printed results reproduced"]
    return "\n".join(lines)


def _table_row(place: str, quantity: str, precision: str, verdict: str) -> str:
    return f"{place:<20}{quantity:<10}{precision:<9}{verdict}"


def _report(comparisons: list[paper.Comparison]) -> dict[str, Any]:
    libraries = {name: version(name) for name in ("numpy", "numpy-quaternion", "scipy")}
    passed = sum(comparison.ok for comparison in comparisons)
    return {
        "ok": passed == len(comparisons),
        "passed": passed,
        "total": len(comparisons),
        "versions": {"qpp": qpp.__version__, "python": platform.python_version(), **libraries},
        "results": [_json_fields(comparison) for comparison in comparisons],
    }


def _json_fields(comparison: paper.Comparison) -> dict[str, object]:
    result = comparison.result
    return {
        "id": result.id,
        "ok": comparison.ok,
        "place": result.place,
        "quantity": result.quantity,
        "rounded": result.rounded,
        "printed": result.components.tolist(),
        "computed": comparison.computed.tolist(),
    }


if __name__ == "__main__":
    sys.exit(main())
