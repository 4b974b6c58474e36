"""Check every Lean file in a folder: `python3 check.py [FOLDER]`, by default this one.

Lean alone is not enough: it only warns of a `sorry`, and says nothing of an axiom. So each file is
compiled with warnings as errors, and then every declaration is asked which axioms it rests on.
All of that happens in a temporary copy, and nothing is installed.
"""

import argparse
import filecmp
import graphlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
STANDARD_AXIOMS = ("propext", "Classical.choice", "Quot.sound")
OPTIONS = (
    "-DwarningAsError=true",
    "-DautoImplicit=false",  # or a misspelt name in a statement would become a new variable
    "-Dlinter.defProp=false",  # see name_examples
)

IMPORT = re.compile(r"^(?:public |meta )*import (?:all )?(\S+)", re.MULTILINE)
EXAMPLE = re.compile(r"(?<![\w.])example(?![\w.'])")

# Prints a line for each declaration of the given modules: the module, the name, and its axioms.
AUDIT = """
import Lean
{imports}
open Lean in run_meta do
  let env ← getEnv
  for module in [{modules}] do
    let some index := env.getModuleIdx? module | throwError "{{module}} was not imported"
    for name in env.header.moduleData[index.toNat]!.constNames do
      let axioms ← collectAxioms name
      let names := module :: privateToUserName name :: axioms.toList
      IO.println ("\\t".intercalate ("declaration" :: names.map toString))
"""

HOW_TO_INSTALL = """\
The proofs need Lean {version}, and {found}.
Lean takes about 4 GB, so nothing was installed. Get it in one of two ways, and run this again.

With elan, Lean's version manager (https://github.com/leanprover/elan):
    elan toolchain install {toolchain}
With conda:
    conda create -n lean -c conda-forge lean4={version}
    conda activate lean"""


class Failure(Exception):
    """Why the proofs were not accepted, in words for the user."""


def run(command: list[str], folder: Path | None = None) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command,
        cwd=folder,
        env=os.environ | {"LEAN_PATH": "."},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )


def find_lean(toolchain: str) -> list[str]:
    """The command that runs this very version of Lean."""
    version = toolchain.rpartition(":v")[2]

    def missing(found: str) -> Failure:
        return Failure(HOW_TO_INSTALL.format(version=version, toolchain=toolchain, found=found))

    lean = shutil.which("lean")
    if lean is None:
        raise missing("there is no `lean` on the PATH")
    command = [os.path.abspath(lean)]

    # elan's `lean` is elan under another name, and would download a toolchain that it lacks.
    elan = shutil.which("elan", path=os.path.dirname(command[0]))
    if elan and filecmp.cmp(elan, lean, shallow=False):
        if toolchain not in run([elan, "toolchain", "list"]).stdout.split():
            raise missing("elan does not have that version yet")
        command = [elan, "run", toolchain, "lean"]

    answer = run([*command, "--version"]).stdout.strip()
    if not re.search(rf"version {re.escape(version)}[,)]", answer):
        raise missing(f"`{lean} --version` says: {answer}")
    return command


def read_modules(folder: Path) -> dict[str, Path]:
    """Each file's path within the folder, by its module's name, with imported files first."""
    files = [path.relative_to(folder) for path in sorted(folder.rglob("*.lean"))]
    if not files:
        raise Failure(f"There is no .lean file in {folder}.")
    paths = {".".join(file.with_suffix("").parts): file for file in files}
    imports = {
        module: [name for name in IMPORT.findall(read(folder / file)) if name in paths]
        for module, file in paths.items()
    }
    try:
        return {name: paths[name] for name in graphlib.TopologicalSorter(imports).static_order()}
    except graphlib.CycleError as error:
        raise Failure(f"These files import each other: {', '.join(error.args[1])}.") from None


def read(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8")
    except UnicodeDecodeError:
        raise Failure(f"{path} is not saved as UTF-8, which Lean needs.") from None


def name_examples(source: str, module: str) -> str:
    """Lean forgets an `example` once it is checked. With a name, it stays for the audit."""
    return EXAMPLE.sub(lambda word: f"def «example at {word.start()} in {module}»", source)


def compile_file(lean: list[str], file: Path, scratch: Path) -> None:
    result = run([*lean, *OPTIONS, "-o", str(file.with_suffix(".olean")), str(file)], scratch)
    if result.returncode != 0:
        raise Failure(f"{result.stdout}\nLean does not accept {file}.")


def audit(lean: list[str], files: list[Path], scratch: Path) -> int:
    """Fail if any declaration needs an axiom beyond the standard ones, or else count them all."""
    modules = [".".join(f"«{part}»" for part in file.with_suffix("").parts) for file in files]
    script = AUDIT.format(
        imports="\n".join(f"import {module}" for module in modules),
        modules=", ".join(f"`{module}" for module in modules),
    )
    (scratch / "audit.txt").write_text(script, encoding="utf-8")
    result = run([*lean, "audit.txt"], scratch)
    lines = [line.split("\t") for line in result.stdout.splitlines()]
    declarations = [line[1:] for line in lines if line[0] == "declaration"]
    if result.returncode != 0 or not declarations:
        raise Failure(f"{result.stdout}\nThe declarations' axioms could not be listed.")
    faults = [
        f"{module}: {name} rests on " + ("a sorry" if axiom == "sorryAx" else f"the axiom {axiom}")
        for module, name, *axioms in declarations
        for axiom in axioms
        if axiom not in STANDARD_AXIOMS
    ]
    if faults:
        raise Failure("\n".join([*faults, f"Only {', '.join(STANDARD_AXIOMS)} may be assumed."]))
    return len(declarations)


def check(folder: Path) -> None:
    modules = read_modules(folder)
    pin = folder / "lean-toolchain"
    toolchain = read(pin if pin.is_file() else HERE / "lean-toolchain").strip()
    lean = find_lean(toolchain)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for module, file in modules.items():
            print(f"Checking {file}", flush=True)
            copy = scratch / file
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_text(name_examples(read(folder / file), module), encoding="utf-8")
            compile_file(lean, file, scratch)
        count = audit(lean, list(modules.values()), scratch)
    print(f"Proved with {toolchain}: {count} declarations in {len(modules)} files, with no sorry,")
    print(f"and no axiom beyond {', '.join(STANDARD_AXIOMS)}.")


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description="Check every Lean file in a folder.")
    parser.add_argument("folder", nargs="?", type=Path, default=HERE)
    try:
        check(parser.parse_args(arguments).folder)
    except Failure as failure:
        print(failure, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
