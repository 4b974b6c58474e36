import json
import os
import re
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import qpp
from qpp import paper
from qpp.__main__ import main
from qpp.paper import _recompute

TERM = re.compile(r"(?P<sign>[+-]?) ?(?P<number>[0-9.]*)(?P<unit>[ijk]?)")


def misprints_of_entry(text):
    """The text with one sign flipped, or one last digit off by one."""
    for term in TERM.finditer(text):
        if not (term["number"] or term["unit"]):
            continue
        sign, number = term["sign"], term["number"] or "1"
        changed = [f"{sign}{number[:-1]}{(int(number[-1]) + step) % 10}" for step in (1, -1)]
        changed += [("+" if sign == "-" else "-") + number] * (number != "0")
        for replacement in changed:
            yield text[: term.start()] + replacement + term["unit"] + text[term.end() :]
    if text.startswith("-("):
        yield text[1:]


def misprints(text):
    if isinstance(text, str):
        yield from misprints_of_entry(text)
        return
    for position, item in enumerate(text):
        yield from ([*text[:position], wrong, *text[position + 1 :]] for wrong in misprints(item))


def misprint(monkeypatch, id, **changes):
    results = {**paper.results, id: replace(paper.results[id], **changes)}
    monkeypatch.setattr(_recompute, "RESULTS", results)


def test_the_paper_prints_37_results():
    counts = Counter(id.split(".")[0] for id in paper.results)
    assert counts == dict(ex1=8, ex2a=5, ex2b=5, ex2c=5, rem8=3, ex3a=4, ex3b=4, ex3c=3)


@pytest.mark.parametrize("comparison", paper.verify(), ids=paper.results)
def test_each_is_reproduced(comparison):
    assert comparison.ok, comparison


@pytest.mark.parametrize("id", paper.results)
def test_any_changed_digit_or_sign_fails_verify(monkeypatch, id):
    result, computed = paper.results[id], _recompute.recompute()
    monkeypatch.setattr(_recompute, "recompute", lambda: computed)
    changes = [{"text": text} for text in misprints(result.text)]
    assert len(changes) >= 2 * np.size(result.text)
    for change in [*changes, *([{"factor": "1/5"}, {"factor": "-1/4"}] * (result.factor != "1"))]:
        misprint(monkeypatch, id, **change)
        assert [c.result.id for c in paper.verify() if not c.ok] == [id], change


def test_rounded_results_have_no_blanket_tolerance():
    assert paper.check("ex2c.K", ["3.349 + 0.334j + 2.7k", "-2 + 1.7i + 0.33j - 0.67k"]).ok
    for first in ("3.3 + 0.336j + 2.7k", "3.3 + 0.001i + 0.33j + 2.7k"):
        with pytest.raises(AssertionError, match="does not match"):
            paper.check("ex2c.K", [first, "-2 + 1.7i + 0.33j - 0.67k"])


@pytest.mark.parametrize(
    ("id", "value"),
    [
        ("ex1.B_c", [1e-10, 1]),
        ("ex1.B_c", [[0, 1]]),
        ("ex2a.spectrum", [-1, -1]),
        ("ex2b.spectrum", [-1 + 1j, -2]),
        ("ex2a.a_d", qpp.Polynomial([2, 3, 1, 1])),
    ],
)
def test_check_raises_and_shows_both_values(id, value):
    with pytest.raises(AssertionError, match=r"(?s)printed .*computed "):
        paper.check(id, value)


def test_check_reads_a_spectrum_as_a_set_of_classes():
    assert paper.check("ex2c.spectrum", ["-2 + k", "-1 - j"]).ok
    with pytest.raises(ValueError, match="'ex4.K' is unknown"):
        paper.check("ex4.K", 1)


def test_a_mismatch_shows_both_values_and_exits_with_1(monkeypatch, capsys):
    misprint(monkeypatch, "rem8.p_A_T", text="-3j")
    assert main(["verify"]) == 1
    table = capsys.readouterr().out
    assert "printed   -3j\n  computed  -2j" in table and table.count("MISMATCH") == 1
    assert table.splitlines()[-1].startswith("36 of 37")
    assert main(["verify", "--json"]) == 1
    results = json.loads(capsys.readouterr().out)["results"]
    assert [result["id"] for result in results if not result["ok"]] == ["rem8.p_A_T"]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["verify"], "37 of 37"),
        (["verify", "--json"], '"passed": 37'),
        (["verify", "--help"], "two significant"),
        (["--version"], qpp.__version__),
    ],
)
def test_the_command_on_an_ascii_console(arguments, expected, tmp_path):
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    command = [sys.executable, "-m", "qpp", *arguments]
    output = subprocess.check_output(command, env=environment, cwd=tmp_path, text=True)
    assert expected in " ".join(output.split())


def test_a_mismatch_in_a_late_digit_is_visible():
    with pytest.raises(AssertionError, match=r"computed  -2\.0000000001j"):
        paper.check("rem8.p_A_T", "-2.0000000001j")


def test_a_comparison_is_shown_as_the_paper_prints_it():
    t = qpp.inv(qpp.ctrb(paper.A, paper.B))[-1]
    assert "computed  1/4 times" in repr(paper.check("ex1.t", t))
    assert repr(paper.check("ex1.B_c", [1e-13, 1])).endswith("computed  [[0],\n             [1]]")


def test_a_list_is_not_taken_for_a_polynomial():
    with pytest.raises(TypeError, match="must be a polynomial"):
        paper.check("ex2a.a_d", [2, 3, 1])


def test_a_mismatch_is_reported_in_ascii(monkeypatch, capsys):
    misprint(monkeypatch, "ex2a.a_d", text=["2", "4", "1"])
    assert main(["verify"]) == 1
    table = capsys.readouterr().out
    assert table.isascii() and "2 + 4 lambda" in table


def test_a_rounded_value_has_a_line_to_itself_and_an_exact_one_follows_its_label():
    shown = {comparison.result.id: comparison._repr_latex_() for comparison in paper.verify()}
    assert r"\text{computed}\quad K = \\ {}\begin{bmatrix} 3.333" in shown["ex2c.K"]
    assert r"\text{computed}\quad K &= \begin{bmatrix} 2.5" in shown["ex2a.K"]
