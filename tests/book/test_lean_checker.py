"""book/proofs/check.py, with stand-ins for `lean` and `elan`. `.ci/proofs` uses the real Lean."""

import shutil
import sys

import pytest

from book.proofs import check

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins are scripts")

TOOLCHAIN = (check.HERE / "lean-toolchain").read_text().strip()
VERSION = TOOLCHAIN.partition(":v")[2]

# It logs its calls, writes the compiled file, and takes its answers from the environment.
STAND_IN = """\
import os, sys
from pathlib import Path

name, *arguments = sys.argv[1:]
with open(os.environ["CALLS"], "a") as calls:
    print(Path(name).name, *arguments, file=calls)
if arguments == ["toolchain", "list"]:
    print(os.environ["TOOLCHAINS"])
elif "--version" in arguments:
    print(f"Lean (version {os.environ['VERSION']}, commit 0123abc, Release)")
elif "-o" in arguments:
    Path(arguments[-2]).touch()
    if "sorry" in Path(arguments[-1]).read_text() and "-DwarningAsError=true" in arguments:
        sys.exit("error: declaration uses `sorry`")
else:
    print(os.environ["AUDIT"])
"""


@pytest.fixture
def lean(tmp_path, monkeypatch):
    path = tmp_path / "bin" / "lean"
    path.parent.mkdir()
    (tmp_path / "stand_in.py").write_text(STAND_IN)
    path.write_text(f'#!/bin/sh\nexec "{sys.executable}" -S "{tmp_path}/stand_in.py" "$0" "$@"\n')
    path.chmod(0o755)
    monkeypatch.setenv("PATH", str(path.parent))
    monkeypatch.setenv("CALLS", str(tmp_path / "calls"))
    monkeypatch.setenv("VERSION", VERSION)
    monkeypatch.setenv("AUDIT", "declaration\tA\tfine\tpropext\tClassical.choice\tQuot.sound")
    return path


@pytest.fixture
def folder(tmp_path):
    path = tmp_path / "my proofs"
    (path / "More").mkdir(parents=True)
    (path / "A.lean").write_text("import Lean\nimport More.C\n")
    (path / "B.lean").write_text("import A\n")
    (path / "More" / "C.lean").write_text("")
    return path


def calls(folder):
    return (folder.parent / "calls").read_text().splitlines()


def refusal(folder, capsys):
    assert check.main([str(folder)]) == 1
    output = capsys.readouterr()
    assert "Proved" not in output.out
    return output.err


def test_every_file_is_checked_after_its_imports_and_nothing_is_left(lean, folder, capsys):
    before = sorted(folder.rglob("*"))
    assert check.main([str(folder)]) == 0
    compiled = [call.split()[-1] for call in calls(folder) if " -o " in call]
    assert compiled == ["More/C.lean", "A.lean", "B.lean"]
    assert sorted(folder.rglob("*")) == before
    assert "in 3 files" in capsys.readouterr().out


def test_a_sorry_in_a_file_that_nothing_imports_fails(lean, folder, capsys):
    (folder / "New.lean").write_text("theorem gap : False := sorry")
    message = refusal(folder, capsys)
    assert "uses `sorry`" in message and "New.lean" in message


@pytest.mark.parametrize(
    ("audit", "message"),
    [
        ("declaration\tA\tgap\tpropext\tsorryAx", "A: gap rests on a sorry"),
        ("declaration\tA\tfine\ndeclaration\tB\tx\tx", "B: x rests on the axiom x"),
        ("declaration\tA\tquick\tLean.ofReduceBool", "the axiom Lean.ofReduceBool"),
        ("", "could not be listed"),
    ],
)
def test_the_audit_can_fail(lean, folder, capsys, monkeypatch, audit, message):
    monkeypatch.setenv("AUDIT", audit)
    assert message in refusal(folder, capsys)


def test_examples_get_names_of_their_own_and_keep_their_lines():
    source = "example : p := h\ntheorem example1 : p := Foo.example\nprivate example : p := h"
    first, second, third = check.name_examples(source, "A").splitlines()
    assert first.startswith("def «") and third.startswith("private def «")
    assert first not in third
    assert second == source.splitlines()[1]


@pytest.mark.parametrize("version", [None, "4.9.0", f"{VERSION}-rc1"])
def test_without_the_right_lean_it_says_how_to_get_it(lean, folder, capsys, monkeypatch, version):
    if version:
        monkeypatch.setenv("VERSION", version)
    else:
        lean.unlink()
    message = refusal(folder, capsys)
    assert (version or "no `lean` on the PATH") in message
    assert f"elan toolchain install {TOOLCHAIN}" in message and f"lean4={VERSION}" in message


def test_elan_is_not_given_the_chance_to_download(lean, folder, capsys, monkeypatch):
    shutil.copy(lean, lean.with_name("elan"))
    monkeypatch.setenv("TOOLCHAINS", f"{TOOLCHAIN}-rc1 (default)")
    assert f"elan toolchain install {TOOLCHAIN}" in refusal(folder, capsys)
    assert calls(folder) == ["elan toolchain list"]


def test_elan_runs_the_pinned_version_and_not_its_default(lean, folder, monkeypatch):
    shutil.copy(lean, lean.with_name("elan"))
    monkeypatch.setenv("TOOLCHAINS", f"leanprover/lean4:v4.9.0 (default)\n{TOOLCHAIN}")
    assert check.main([str(folder)]) == 0
    assert {call.partition(" lean ")[0] for call in calls(folder)[1:]} == {f"elan run {TOOLCHAIN}"}


@pytest.mark.parametrize(
    ("content", "message"), [(b"import B", "import each other"), (b"\xff", "UTF-8")]
)
def test_a_bad_file_is_named(lean, folder, capsys, content, message):
    (folder / "A.lean").write_bytes(content)
    assert message in refusal(folder, capsys)


def test_a_folder_without_proofs_proves_nothing(lean, tmp_path, capsys):
    assert "no .lean file" in refusal(tmp_path / "misspelt", capsys)
