"""Numbers as people type them: decimal commas, grouped thousands, compass letters."""

import re
import unicodedata
from collections.abc import Iterable

from .grids import Cell

EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 and 1.234


def tidy(cell: Cell) -> str:
    """The cell in plain characters."""
    text = re.sub("(?=[⁰¹²³⁴-⁹])", "^", str(cell))  # or 10² would become 102
    return re.sub("[−–‑]", "-", unicodedata.normalize("NFKC", text)).lstrip("'")


def looks_numeric(cell: Cell) -> bool:
    """Whether the cell starts as a number does."""
    return bool(re.match(r"[+-]?[.,]?\d", tidy(cell)))


def parse(text: str, decimal: str) -> float | None:
    """The number, given the decimal mark; None if it is not one."""
    point, group = re.escape(decimal), "[ '’" + ("," if decimal == "." else ".") + "]"
    whole = rf"(\d+|[1-9]\d{{0,2}}({group}\d{{3}})+)"
    if not re.fullmatch(rf"[+-]?({whole}({point}\d*)?|{point}\d+)([eE][+-]?\d+)?", text):
        return None
    return float(re.sub(group, "", text).replace(",", "."))


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that some of the numbers can only be read with."""
    marks = set()
    for text in texts:
        readable = [mark for mark in ".," if parse(text, mark) is not None]
        marks |= set(readable) if len(readable) == 1 else set()
    return marks


def signed_degrees(text: str, letters: str) -> str:
    """ "118.3° W" as "-118.3", where `letters` are the positive and the negative direction."""
    match = re.fullmatch(rf"([\d.,]+) ?°? ?([{letters}])", text, re.IGNORECASE)
    return "-" * (match[2].upper() == letters[1]) + match[1] if match else text.rstrip("° ")
