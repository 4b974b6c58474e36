"""The page of proofs shows each checked statement whole, and none of the proofs. Needs no Lean."""

import re

import pytest

from tests.helpers import ROOT

BOOK = ROOT / "book"
PAGE = (BOOK / "checks-3-proofs.md").read_text(encoding="utf-8")
INCLUDES = re.findall(r"```\{literalinclude\} (\S+)\n:start-at: (.+)\n:end-before: (.+)\n```", PAGE)
WIDTH = 72  # what fits the page, and the PDF


def lines_of(path):
    return (BOOK / path).read_text(encoding="utf-8").splitlines()


def included(path, start, end):
    """The lines that Sphinx takes, and the line after them."""
    lines = lines_of(path)
    first = next(k for k, line in enumerate(lines) if start in line)
    last = next(k for k, line in enumerate(lines) if k > first and end in line)
    return lines[first:last], lines[last]


def test_the_page_quotes_no_lean_but_by_including_it():
    blocks = re.findall(r"^```(.+)", PAGE, re.MULTILINE)
    assert blocks[:2] == ["{highlight} lean4", "{literalinclude} proofs/Definitions.lean"]
    assert len(blocks) == 2 + len(INCLUDES)


@pytest.mark.parametrize(("path", "start", "end"), INCLUDES)
def test_an_include_is_one_whole_statement_and_no_proof(path, start, end):
    (head, *rest), after = included(path, start, end)
    assert re.match(rf"(theorem|instance) {re.escape(start)}", head)
    assert rest and all(line.startswith("    ") for line in rest)
    assert after == "  := by"
    assert not re.search(r"\bby\b", " ".join([head, *rest]))
    assert max(map(len, [head, *rest])) <= WIDTH


def test_every_theorem_of_the_paper_is_on_the_page():
    shown = [included(*include)[0][0] for include in INCLUDES]
    stated = [line for line in lines_of("proofs/Theorems.lean") if line.startswith("theorem ")]
    assert [line for line in stated if line not in shown] == []
    names = {re.split("[ _]", line)[1] for line in stated}
    assert names >= {"lemma1", *(f"theorem{number}" for number in range(1, 7))}


@pytest.mark.parametrize(("path", "start", "end"), INCLUDES)
def test_a_statement_assumes_nothing_that_the_page_leaves_out(path, start, end):
    """Lean adds the variables that are in scope to a statement, so those may only name types."""
    lines = lines_of(path)
    scopes = [[]]
    for line in lines[: lines.index(included(path, start, end)[0][0])]:
        if re.match(r"(section|namespace)\b", line):
            scopes.append([])
        elif re.match(r"end\b", line):
            scopes.pop()
        elif re.match(r"(variable|include)\b", line):
            scopes[-1].append(line)
    for line in (line for scope in scopes for line in scope):
        assert re.fullmatch(r"variable( \{\w : (Type|Nat)\})+", line)


def test_the_definitions_fit_the_page_and_hold_no_proof():
    lines = lines_of("proofs/Definitions.lean")
    assert max(map(len, lines)) <= WIDTH
    assert not any(re.search(r"^(theorem|import) |:= by\b", line) for line in lines)
