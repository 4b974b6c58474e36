"""qpp's imports point down its layers and never in a circle."""

import ast
from graphlib import TopologicalSorter

import pytest

from tests.helpers import ROOT

EXTRAS = ["placement", "regulator", "response"]
THE_PAPER = ["control", "algebra", "text"]
LAYERS = ["__init__", "__main__", "paper", "plot", "_typeset", *EXTRAS, *THE_PAPER]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_bytes())
    for path in ROOT.glob("qpp/**/*.py")
}


def imported_by(module):
    """Modules of qpp that are named in any `from` import, one inside a function included."""
    statements = [node for node in ast.walk(MODULES[module]) if isinstance(node, ast.ImportFrom)]
    names = {node.module for node in statements}
    names |= {f"{node.module}.{alias.name}" for node in statements for alias in node.names}
    return names & set(MODULES)


def room(module):
    return module.split(".")[1]


def layer(module):
    return LAYERS.index(room(module))


def test_imports_point_down():
    pairs = [(user, used) for user in MODULES for used in imported_by(user)]
    assert ("qpp.placement._problem", "qpp.control.controllability._staircase") in pairs
    assert [(user, used) for user, used in pairs if layer(used) < layer(user)] == []


@pytest.mark.parametrize("extra", EXTRAS)
def test_an_extra_is_imported_neither_by_the_papers_part_nor_by_another_extra(extra):
    users = {room(user) for user in MODULES if extra in map(room, imported_by(user))}
    assert users & {*EXTRAS, *THE_PAPER} == {extra}


def test_no_import_goes_in_a_circle():
    order = list(TopologicalSorter({name: imported_by(name) for name in MODULES}).static_order())
    assert order.index("qpp.algebra._matrix") < order.index("qpp.algebra._linalg")
