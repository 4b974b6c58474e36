"""The chapters are complete, and their checks can fail."""

import re
import subprocess
import sys

import nbformat
import pytest
import yaml

from book._site.execution import refresh
from book.support import exact, report
from qpp import paper
from tests.helpers import ROOT

CHAPTERS = {path.stem: nbformat.read(path, 4) for path in sorted(ROOT.glob("book/*.ipynb"))}
PART_ONE = [cell for name, book in CHAPTERS.items() if name[0].isdigit() for cell in book.cells]
PROSE = "\n".join(cell.source for cell in PART_ONE if cell.cell_type == "markdown")


def code_cells(name):
    return [cell for cell in CHAPTERS[name].cells if cell.cell_type == "code"]


def test_every_page_is_in_the_contents():
    contents = yaml.safe_load((ROOT / "_toc.yml").read_text())
    listed = {chapter["file"] for part in contents["parts"] for chapter in part["chapters"]}
    pages = [*ROOT.glob("book/*.ipynb"), *ROOT.glob("book/*.md")]
    assert listed | {contents["root"]} == {f"book/{page.stem}" for page in pages}


@pytest.mark.parametrize("name", [name for name in CHAPTERS if name[0].isdigit()])
def test_a_chapter_of_part_one_sums_up_before_its_exercises(name):
    text = "\n".join(cell.source for cell in CHAPTERS[name].cells if cell.cell_type == "markdown")
    assert re.findall(r"^## (.*)", text, re.MULTILINE)[-2:] == ["What we now have", "Exercises"]


def test_the_readme_designs_as_the_landing_page_does():
    design, _, _shown = code_cells("index")[0].source.rpartition("\n")
    assert "K = qpp.place_companion(" in design
    assert design in (ROOT / "README.md").read_text(encoding="utf-8")


def test_every_printed_result_is_checked_in_a_chapter():
    assert set(paper.results) - set(report.links()) == set()


@pytest.mark.parametrize("statement", report.STATEMENTS)
def test_every_statement_is_stated_and_run(statement):
    assert re.search(rf"^:::\{{admonition\}} {statement}\b", PROSE, re.MULTILINE)
    assert statement.lower().replace(" ", "-") in report.links()


@pytest.mark.parametrize("name", CHAPTERS)
def test_nbval_sees_every_cell(name):
    cells = code_cells(name)
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert CHAPTERS[name].metadata == refresh.METADATA
    for cell in cells:
        assert not re.search("nbval|raises-exception", f"{cell.source} {cell.metadata}".lower())
        assert all(output.get("name") != "stderr" for output in cell.outputs)


def test_few_outputs_are_a_bare_yes_or_no():
    outputs = [(name, o) for name in CHAPTERS for cell in code_cells(name) for o in cell.outputs]
    verdicts = [
        f"{name}: {line}"
        for name, output in outputs
        for line in output.get("data", {}).get("text/plain", output.get("text", "")).splitlines()
        if re.search(r"(^|[:=] )(yes|no|True|False|np\.(True|False)_)$", line)
    ]
    # Some, such as "controllable: yes", are meant to stay: finding none means the search broke.
    assert 0 < len(verdicts) <= 20, "\n".join(verdicts)


def test_every_figure_checks_its_data_and_has_a_caption():
    cells = [cell for name in CHAPTERS for cell in code_cells(name)]
    figures = [c for c in cells if any("image/png" in o.get("data", {}) for o in c.outputs)]
    assert len(figures) >= 14
    for cell in figures:
        assert "assert " in cell.source and cell.source.endswith("plt.show()")
        assert cell.metadata.mystnb.figure.caption and cell.metadata.mystnb.image.alt


@pytest.mark.parametrize("kind", [None, "text/latex", "text/plain"])
def test_a_changed_stored_output_fails_nbval(tmp_path, kind):
    notebook = nbformat.read(ROOT / "book" / "index.ipynb", 4)
    notebook.cells = [next(cell for cell in notebook.cells if cell.cell_type == "code")]
    if kind:
        stored = notebook.cells[0].outputs[0].data
        stored[kind] = stored[kind].replace("-2", "-3")
    nbformat.write(notebook, tmp_path / "copy.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "copy.ipynb"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == (1 if kind else 0), run.stdout
    assert (f"mismatch '{kind}'" in run.stdout) == bool(kind)


@pytest.mark.parametrize(
    ("id", "value"),
    [("rem8.A_c", "-i + 1e-30"), ("ex2c.K", [["10/3 + 0.336j + 8k/3", "-2 + 5i/3 + j/3 - 2k/3"]])],
)
def test_the_exact_check_can_fail(id, value):
    with pytest.raises(AssertionError, match="the paper prints"):
        exact.check({id: exact.array(value)})
