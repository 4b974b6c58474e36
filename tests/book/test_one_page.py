"""The one-page program, copied into an empty file as a reader would."""

import ast
import runpy
import subprocess
import sys

import nbformat
import numpy as np
import pytest

import qpp
from qpp import i, j, k
from tests.helpers import ROOT, assert_close, random_plant, random_quaternions

CELLS = nbformat.read(ROOT / "book" / "one-page.ipynb", 4).cells
SOURCE = next(cell.source for cell in CELLS if cell.cell_type == "code")
WITHOUT_QPP = "import runpy, sys; sys.modules['qpp'] = None; runpy.run_path('page.py')"

each_size = pytest.mark.parametrize("n", [1, 3, 5])


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("empty") / "page.py"
    path.write_text(SOURCE, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def page(file):
    return runpy.run_path(str(file))


def plant(rng, n):
    return [np.asarray(M) for M in random_plant(rng, n)]


def test_it_fits_a_page_with_one_statement_to_a_line():
    lines = SOURCE.splitlines()
    assert len(lines) <= 90
    assert max(map(len, lines)) <= 76
    starts = [node.lineno for node in ast.walk(ast.parse(SOURCE)) if isinstance(node, ast.stmt)]
    assert len(starts) == len(set(starts))


def test_it_imports_only_numpy_and_its_quaternions():
    nodes = ast.walk(ast.parse(SOURCE))
    imports = [ast.unparse(node) for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)]
    assert imports == ["import numpy as np", "import quaternion"]


def test_it_runs_where_qpp_cannot_be_imported(file):
    command = [sys.executable, "-c", WITHOUT_QPP]
    run = subprocess.run(command, cwd=file.parent, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert run.stdout.strip() == "[-2.+1.j -1.+1.j]"


@each_size
def test_matching_recovers_a_planted_gain(rng, page, n):
    A, B = plant(rng, n)
    K = np.asarray(qpp.Matrix(rng.normal(size=(1, n, 4))))
    _, a_d = page["companion_form"](A - page["product"](B, K), B)
    assert_close(qpp.Matrix(page["matching"](A, B, a_d)), qpp.Matrix(K), 1e-8)


@each_size
def test_matching_gives_the_gain_of_qpp_and_the_classes_asked_for(rng, page, n):
    A, B = plant(rng, n)
    zeros = np.ravel(random_quaternions(rng, n))
    K = page["matching"](A, B, page["target"](zeros))
    assert_close(qpp.Matrix(K), qpp.place(A, B, zeros, robust=False), 1e-8)
    wanted = np.sort([complex(z.w, np.linalg.norm(z.vec)) for z in zeros])
    assert page["classes"](A - page["product"](B, K)) == pytest.approx(wanted, abs=2e-6)


@pytest.mark.parametrize(
    ("zeros", "is_real"),
    [([-1, -1, -2 + j, -2 - j], True), ([-1, -3 + i, -2 + j, -2 + 2 * k], False)],
)
def test_ackermann_agrees_with_matching_just_for_a_real_target(rng, page, zeros, is_real):
    A, B = plant(rng, 4)
    a_d = page["target"](zeros)
    gap = abs(page["ackermann"](A, B, a_d) - page["matching"](A, B, a_d)).max()
    assert gap < 1e-9 if is_real else gap > 0.01


def test_the_inverse_pivots_past_a_zero(page):
    M = page["array"]([[0, i, 1], [j, 0, k], [1, k, 0]])
    assert_close(qpp.Matrix(page["inverse"](M)) @ M, np.eye(3))


def test_a_pair_that_is_not_controllable_is_refused(page):
    A = page["array"]([[0.1 * i, 0], [0, 0.1 * i]])
    B = page["array"]([[1 + j], [0.3 * i + 0.3 * k]])
    with pytest.raises(ValueError, match="controllable"):
        page["matching"](A, B, page["target"]([-1, -2]))
