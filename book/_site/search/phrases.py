"""What a reader would type to find a statement, an example or an equation of the paper."""

from ..anchors.extension import NUMBERED

BEFORE_AN_EQUATION = ["", "equation ", "eq. ", "eq.", "eq ", "formula "]
NAMES = {
    "definition-1": ["companion form"],
    "definition-2": ["companion polynomial"],
    "theorem-5": ["coefficient matching"],
    "theorem-6": ["ackermann", "ackermann formula", "ackermann's formula", "ackermann’s formula"],
}


def phrases(anchor: str) -> list[str]:
    """The search ignores case, so these are in lower case."""
    numbered = NUMBERED.fullmatch(anchor)
    if not numbered:
        return []
    kind, number, part = numbered.groups()
    if kind == "equation":
        return [word + label for word in BEFORE_AN_EQUATION for label in (number, f"({number})")]
    if part:
        return [f"{kind} {number}{part}", f"{kind} {number}({part})"]
    return [f"{kind} {number}", *NAMES.get(anchor, [])]
