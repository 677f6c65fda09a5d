"""A table whose columns have roles, and the careful reading of its cells."""

from dataclasses import dataclass

import numpy as np

from ..inputs import Floats
from . import numerals
from .grids import Cell, Row

COMPASS = {"latitude": "NS", "longitude": "EW"}


@dataclass
class Table:
    """The rows below the header, and the column of each role."""

    source: str
    header: list[Cell]
    columns: dict[str, int]
    rows: list[Row]
    separator: str
    decimal: str | None = None

    def cell(self, row: Row, role: str) -> Cell:
        """Empty where the row is too short."""
        return row.cells[self.columns[role]] if self.columns[role] < len(row.cells) else ""

    def heading(self, role: str) -> Cell:
        """Empty where there is no header."""
        return self.cell(Row(0, self.header), role)

    def ignored_columns(self) -> list[int]:
        """Those with no role."""
        width = max(len(self.header), *(len(row.cells) for row in self.rows))
        return [c for c in range(width) if c not in self.columns.values()]

    def fault(self, row: Row, role: str, what: str) -> ValueError:
        """An error that says where a cell is."""
        column = f"column {self.columns[role] + 1} ({self.heading(role) or role})"
        return ValueError(f"{self.source}, row {row.number}, {column}: {what}")

    def numbers(self, role: str, lowest: float = -np.inf, highest: float = np.inf) -> Floats:
        """A column of numbers. Only `max_power` may be empty or inf."""
        marks = {self.decimal} if self.decimal else self._decimal_marks()
        values = np.empty(len(self.rows))
        for r, row in enumerate(self.rows):
            cell, text = self.cell(row, role), self.text(row, role)
            if role == "max_power" and text.casefold() in ("", "inf", "infinity", "∞"):
                values[r] = np.inf
                continue
            if isinstance(cell, float):
                value: float | None = cell
            elif numerals.EITHER_WAY.fullmatch(text):
                value = numerals.parse(text, self._choose_mark(row, role, text, marks))
            else:
                value = numerals.parse(text, ".")
                value = numerals.parse(text, ",") if value is None else value
            if value is None or not np.isfinite(value):
                what = f"{text[:40]!r} is not a number" if text else "the cell is empty"
                if text.startswith("="):
                    what += ": open and save the file in a spreadsheet, to compute its formulas"
                raise self.fault(row, role, what)
            if not lowest <= value <= highest:
                limit = f"below {lowest:g}" if value < lowest else f"above {highest:g}"
                raise self.fault(row, role, f"{text} is {limit}")
            values[r] = value
        return values

    def text(self, row: Row, role: str) -> str:
        """A cell that should hold a number, in plain characters."""
        text = numerals.tidy(self.cell(row, role))
        return numerals.signed_degrees(text, COMPASS[role]) if role in COMPASS else text

    def _decimal_marks(self) -> set[str]:
        roles = self.columns.keys() - {"name"}
        typed = ((row, r) for row in self.rows for r in roles if isinstance(self.cell(row, r), str))
        return numerals.decimal_marks({self.text(*place) for place in typed})

    def _choose_mark(self, row: Row, role: str, text: str, marks: set[str]) -> str:
        """For a number such as 1,234, follow the rest of the file, or stop."""
        written = "," if "," in text else "."
        usual = {";": ",", "": ""}.get(self.separator, ".")
        if marks == {written} or role in COMPASS or (not marks and written == usual):
            return written
        if self.decimal or (marks == {"."} and self.separator == ","):
            return self.decimal or "."
        raise self.fault(
            row, role, f"{text} could be decimals or thousands: give decimal='.' or ','"
        )
