"""The tables of the evidence chapters, from the chapters and proofs as they are now."""

import json
import re
from pathlib import Path

from IPython.display import Markdown

from qpp import paper

from . import claims
from .mentions import link_mentions
from .tables import table

BOOK = Path(__file__).parents[1]


def _proved(anchor: str) -> str:
    return f"[Proved for every n](checks-3-proofs.md#{anchor})"


# In the paper's order: what each says, and the evidence for it. A cell that runs a statement
# carries its name as a tag.
STATEMENTS = {
    "Definition 1": ("The companion form $A_c$, and its polynomial $a$", "A definition"),
    "Theorem 1": ("A controllable pair has exactly one companion form", _proved("theorem-1")),
    "Remark 1": ("The polynomial is read off the form", "Describes Theorem 1"),
    "Theorem 2": ("The polynomial annihilates $A_c$", _proved("theorem-2")),
    "Remark 2": ("It does so on one side only", "Our counterexample"),
    "Theorem 3": ("Its zeros give the spectrum of $A_c$", _proved("theorem-3")),
    "Definition 2": ("The polynomial of a controllable pair", "Sound by Theorem 1"),
    "Remark 3": (
        "Other companion forms have the same spectrum",
        "They are similar; see [our note](checks-1-report.ipynb#the-other-orientations)",
    ),
    "Theorem 4": ("The zeros give the spectrum of $A$", _proved("theorem-4")),
    "Remark 4": ("The polynomial need not annihilate $A$", "Our counterexample"),
    "Remark 5": ("The polynomial depends on $B$", "Our example"),
    "Problem formulation": ("Give $A - BK$ a wanted spectrum", "Solved by Theorem 5"),
    "Theorem 5": ("Each monic target $a_d$ has exactly one gain $K$", _proved("theorem-5")),
    "Remark 6": ("A real target has the same value from either side", "Real numbers commute"),
    "Theorem 6": ("For a real target, Ackermann's formula gives $K$", _proved("theorem-6")),
    "Remark 7": ("What a real target can ask for", "Follows from Theorem 6"),
    "Lemma 1": ("A similarity passes through a real polynomial", _proved("lemma-1")),
    "Remark 8": ("With a non-real coefficient it need not", "The paper's counterexample, above"),
}
_OURS = [
    f"Ours: [{claims.EVERY_TARGET}](more-1-every-target.ipynb#move-the-coefficients-to-the-front)",
    r"$K = \sum d_k\, (tA^k)$ needs no real target",
    _proved("beyond-the-paper"),
]
# A gap below this is round-off. It is the tolerance of `qpp verify` for an exact result.
_EXACT = 1e-12


def links() -> dict[str, str]:
    """For each checked id and each cell tag in part one, a link that names its chapter."""
    found: dict[str, str] = {}
    for path in sorted(BOOK.glob("[0-9]*.ipynb")):
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        numeral = cells[0]["source"][0].removeprefix("# ").partition(".")[0]
        for cell in cells:
            anchors = {tag: tag for tag in cell["metadata"].get("tags", [])}
            for id in re.findall(r'^paper\.check\("([\w.]+)"', "".join(cell["source"]), re.M):
                anchors[id] = f"result-{id.replace('.', '-')}"  # made by book/_site/anchors/
            for key, anchor in anchors.items():
                found.setdefault(key, f"[{numeral}]({path.name}#{anchor})")
    return found


def results_table(comparisons: list[paper.Comparison]) -> Markdown:
    where = links()
    return _table(
        ["In the paper", "Quantity", "Largest gap", "Cell, in chapter"],
        [
            [c.result.place, _typeset(c.result.quantity), _gap(c), where[c.result.id]]
            for c in comparisons
        ],
    )


def statements_table() -> Markdown:
    rows = [[name, says, evidence] for name, (says, evidence) in STATEMENTS.items()]
    return _table(["Statement", "What it says", "Evidence"], [*rows, _OURS])


def terms_table(*statements: str) -> Markdown:
    """Runs these statements' proofs, and counts the terms that each leaves over."""
    rows = []
    for statement in statements:
        for claim in claims.PROOFS[statement]:
            terms, control_terms = claims.prove(claim)
            rows.append([f"**{statement}:** {claim.name}", *map(str, terms)])
            rows.append([f"*Control:* {claim.control}", *map(str, control_terms)])
    return _table(["Terms left, for $n =$", *map(str, claims.SIZES)], rows)


def _gap(comparison: paper.Comparison) -> str:
    if not comparison.ok:
        return f"**{comparison.verdict}**"
    gap = abs(comparison.computed - comparison.result.components).max()
    return "< 10⁻¹²" if gap < _EXACT else f"{gap:.2g}, rounded"


def _typeset(quantity: str) -> str:
    special = {
        "spectrum": r"\sigma_r(A_{\mathrm{cl}})",
        "A_cl": r"A_{\mathrm{cl}}",
    }
    latex = quantity.replace("^-1", "^{-1}").replace("C", r"\mathcal{C}")
    return f"${special.get(quantity, latex)}$"


def _table(names: list[str], rows: list[list[str]]) -> Markdown:
    return table(names, [[link_mentions(entry) for entry in row] for row in rows])
