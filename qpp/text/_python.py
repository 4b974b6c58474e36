"""Python prints the unit i as j. Its print is refused, unless people type the very same text."""

import re

from qpp.text._pieces import Piece, refuse
from qpp.text._spelling import NUMBER, plain

ADVICE = "write i for it, or 2*j if the unit j is meant"

_COMPLEX = rf"(?<![0-9.]){NUMBER}\s*[-+]{NUMBER}j"
# As in (1+2j), but not as in (1+2j)/2.
_IN_PARENTHESES = rf"(?<![-+*/0-9])\([-+]?{_COMPLEX}\)(?=\s*(?:$|[],;(\n]))"
# One flat line such as [-0.5+1.5j -0.5-1.5j] is how people type poles, and it keeps its j.
_DECIMAL = r"[0-9]+\.[0-9]+"
_TYPED_POLES = rf"[^[]*\[\s*(?:[ \t]*[-+]?{_DECIMAL}[-+]{_DECIMAL}j)+\s*\][^]]*"
# Python prints no i or k, no j without a number, and no quotes, braces or LaTeX.
_NOT_PYTHON = r"(?<![a-z])[ik](?![a-z])|(?<![0-9.])j|[“{¶]"
# For 0j, either unit gives the same value.
_NONZERO_J = rf"(?<![0-9.])(?<![e^][-+])(?=[0.]*[1-9]){NUMBER}j"


def may_be_python_complex(source: str) -> bool:
    """Whether the text has a (1+2j), which is read as typed but deserves a warning."""
    text = plain(source) if "j" in source else ""
    return _has_only_pythons_unit(text) and bool(re.search(_IN_PARENTHESES, text))


def refuse_numpy_complex(text: Piece) -> None:
    """NumPy's repr, its print of an array, and the rows that np.savetxt writes."""
    if not _has_only_pythons_unit(text):
        return
    is_repr = re.match(r"\s*(?:array|matrix|polynomial)\(", text)
    is_saved = len(re.findall(_IN_PARENTHESES, text)) > 1 and not re.search(r"[\[;]", text)
    # NumPy prints every entry as a sum of two numbers with points, and prints no commas.
    numbers = len(re.findall(NUMBER, text))
    has_points = numbers == text.count(".") == 2 * len(re.findall(_COMPLEX, text))
    has_bare_point = re.search(r"[0-9]\.(?![0-9])", text)  # nobody types 1.+2.j
    is_print = "[" in text and not re.search(f"[,;]|^{_TYPED_POLES}$", text)
    if is_repr or is_saved or (has_points and (has_bare_point or is_print)):
        refuse("j", text, f"has Python's complex numbers, whose j is i; {ADVICE}")


def _has_only_pythons_unit(text: str) -> bool:
    return "j" in text and bool(re.search(_NONZERO_J, text)) and not re.search(_NOT_PYTHON, text)
