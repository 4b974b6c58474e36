"""The report claims only what is so, of the statements and of the build that made it."""

import os
import platform
import re
import shutil
import subprocess
import sys
from datetime import UTC, datetime

import nbformat
import pytest

from book._site.anchors.citations import cited_key
from book._site.execution.refresh import METADATA
from book._site.record import facts
from book._site.record.extension import REPORT
from book._site.search.extension import DESCRIPTIONS
from book.support import report
from tests.helpers import ROOT

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")


@pytest.fixture
def commit_all(monkeypatch):
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)

    def commit_all(folder):
        settings = "-c user.name=test -c user.email=test@example.org"
        for step in ("init", "add .", "commit --allow-empty -m copy"):
            facts.git(folder, *settings.split(), *step.split())
        return facts.git(folder, "log", "-1", "--format=%H")

    return commit_all


@pytest.mark.parametrize("statement", report.STATEMENTS)
def test_every_statement_is_tested_on_random_plants(statement):
    tests = (ROOT / "tests" / "control" / "test_statements.py").read_text(encoding="utf-8")
    assert f"\ndef test_{statement.lower().replace(' ', '_')}_" in tests


def test_what_the_report_calls_proved_has_a_theorem_in_lean():
    lean = "".join(path.read_text("utf-8") for path in ROOT.glob("book/proofs/**/*.lean"))
    proved = [name for name, (_, evidence) in report.STATEMENTS.items() if "Proved" in evidence]
    assert len(proved) == 7
    for name in proved:
        assert re.search(rf"^theorem {name.lower().replace(' ', '')}", lean, re.MULTILINE), name


@needs_git
def test_the_commit_is_named_only_if_it_is_what_was_built(tmp_path, commit_all, monkeypatch):
    name = commit_all(tmp_path)
    assert facts.commit(tmp_path) == name
    unpacked = tmp_path / "unpacked"
    unpacked.mkdir()
    (unpacked / "chapter.md").touch()
    assert facts.commit(tmp_path) == f"{name}, with uncommitted changes"
    assert "outside git" in facts.commit(unpacked)
    monkeypatch.setenv("PATH", str(unpacked))
    assert "git could not be asked" in facts.commit(tmp_path)


@needs_git
def test_each_build_records_itself_and_not_the_one_before(tmp_path, commit_all):
    """The book's own settings, on a report of one cell that counts its runs."""
    shutil.copytree(ROOT / "book" / "_site", tmp_path / "book" / "_site")
    for name in ("_config.yml", ".gitignore", "book/references.bib"):
        shutil.copy(ROOT / name, tmp_path / name)
    (tmp_path / "_toc.yml").write_text(f"format: jb-book\nroot: {REPORT}")
    runs = tmp_path / "_build" / "runs"
    cells = [
        nbformat.v4.new_markdown_cell("# Report\n:::{admonition} Copy\n:class: record\nHere.\n:::"),
        nbformat.v4.new_code_cell(f"with open({str(runs)!r}, 'a') as runs: runs.write('x')"),
    ]
    notebook = nbformat.v4.new_notebook(cells=cells, metadata=METADATA)
    nbformat.write(notebook, tmp_path / f"{REPORT}.ipynb")

    def build(outputs):
        command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
        variables = os.environ | {"GITHUB_REPOSITORY": "", "BOOK_OUTPUTS": outputs}
        subprocess.run([*command, "build", ".", "-q"], cwd=tmp_path, env=variables, check=True)
        return (tmp_path / "_build" / "html" / f"{REPORT}.html").read_text(encoding="utf-8")

    for count in (1, 2):
        name, started = commit_all(tmp_path), datetime.now(UTC)
        html = build("")
        assert f"<p>{name}</p>" in html and runs.read_text() == "x" * count
        assert any(f"<p>{day:%Y-%m-%d}, " in html for day in (started, datetime.now(UTC)))
        assert f"<p>{platform.python_version()}, on" in html
    html = build("stored")
    assert "not by this build" in html and runs.read_text() == "xx"
    assert f"<p>{platform.python_version()}" not in html


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("Sebek (2026)", "sebek2026placement"),
        ("Sebek, 2025", "sebek2025observer"),
        ("da Silva and Rouchon, 2008", "dasilva2008"),
        ("Sebek (2008)", None),
    ],
)
def test_a_citation_is_known_by_its_first_author_and_year(text, key):
    assert cited_key(text, ["sebek2025observer", "sebek2026placement", "dasilva2008"]) == key


def test_every_page_has_a_description():
    pages = [*ROOT.glob("book/*.ipynb"), *ROOT.glob("book/*.md")]
    assert set(DESCRIPTIONS) == {page.stem for page in pages}
