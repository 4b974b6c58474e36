"""Pieces of plain text that know their place in it, so that any error can name that place."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

CLOSING = {"(": ")", "{": "}", "“": "”"}


class Piece(str):
    """A string that starts at the position ``start`` of the whole text."""

    start = 0

    def cut(self, start: int, end: int | None = None) -> "Piece":
        piece = Piece(self[start:end])
        piece.start = self.start + start
        return piece

    def blanked(self, pattern: str) -> "Piece":
        r"""With each character of each match turned into \v, a blank that no source has."""
        piece = Piece(re.sub(pattern, lambda match: "\v" * len(match[0]), self))
        piece.start = self.start
        return piece

    def trim(self) -> "Piece":
        return self.cut(len(self) - len(self.lstrip()), len(self.rstrip()))


@dataclass
class TextError(Exception):
    """Why text is refused. The complaint follows the argument's name and the entry's indices."""

    complaint: str
    place: Piece
    entry: str = ""


def refuse(pattern: str, text: Piece, complaint: str) -> None:
    """Raise the complaint if the pattern is found. A {} in it stands for what was found."""
    if found := re.search(pattern, text):
        raise TextError(complaint.format(found[0].strip()), text.cut(found.start()))


def outside_groups(pattern: str, text: str) -> Iterator[re.Match[str]]:
    """The matches that are in no group, and the marks that open and close the outermost groups."""
    depth = 0
    for match in re.finditer(pattern + r"|\(|\)|\{|\}|“|”", text):
        if depth and match[0] in ")}”":
            depth -= 1
        if not depth:
            yield match
        if match[0] in CLOSING:
            depth += 1


def split(text: Piece, marks: str) -> list[Piece]:
    """Cut at each of these characters that is in no group, as str.split does."""
    cuts = [mark.start() for mark in outside_groups("|".join(marks), text) if mark[0] in marks]
    return [text.cut(start + 1, end) for start, end in pairwise([-1, *cuts, len(text)])]


def excerpt(text: str, length: int = 40) -> str:
    """Quote user text in a message, without echoing a huge input."""
    text = " ".join(text.split())
    return repr(text if len(text) <= length else text[: length - 3] + "...")
