"""Tell a table's data from the other rows that people put below a header."""

import re
from itertools import zip_longest

from . import headings, numerals
from .grids import Row
from .table import Table

SHEET_ERROR = re.compile(r"#[A-Z/0_]+[!?]?")
SUMMARIES = ("total", "totals", "grand total", "sum", "average", "mean")


def keep_data_rows(table: Table) -> None:
    """Drop comments, and fold a row of units into the header."""
    table.rows = [row for row in table.rows if not _is_comment(row)]
    if table.header and table.rows and _holds_units(table, table.rows[0]):
        pairs = zip_longest(table.header, table.rows.pop(0).cells, fillvalue="")
        table.header = [f"{name} ({unit})" if unit else name for name, unit in pairs]


def check_rows(table: Table) -> None:
    """Refuse rows that would be read without complaint, but wrongly."""
    number, cells = table.rows[-1]
    for label in cells[0], cells[min(table.columns.get("name", 0), len(cells) - 1)]:
        if str(label).casefold().rstrip(":") in SUMMARIES:
            raise ValueError(f"{table.source}, row {number}: remove the summary row {label!r}")
    for row in table.rows:
        if _is_ragged(table, row):
            raise ValueError(
                f"{table.source}, row {row.number} has {len(row.cells)} cells where the first row "
                f"has {_width(table)}. Put quotes around any cell that holds the separator"
            )


def misfits(table: Table, optional: tuple[str, ...]) -> int:
    """How badly a reading fits its first rows, to choose between separators."""
    rows = [row for row in table.rows if not _is_comment(row)]
    roles = table.columns.keys() - set(optional)
    texts = [table.text(row, role) for row in rows for role in roles]
    bad = sum(all(numerals.parse(text, mark) is None for mark in ".,") for text in texts)
    return bad + sum(_is_ragged(table, row) for row in rows)


def _is_comment(row: Row) -> bool:
    """A # may also open a name, as in #12, or a spreadsheet's error, as in #N/A."""
    first = str(row.cells[0])
    if first[:2] in ("#", "# "):
        return True
    is_prose = not any(numerals.looks_numeric(cell) for cell in row.cells[1:])
    return (
        is_prose and bool(re.match(r"#+\s|#+[^\W\d_]", first)) and not SHEET_ERROR.fullmatch(first)
    )


def _holds_units(table: Table, row: Row) -> bool:
    units = (
        headings.unit(f"({table.cell(row, role)})").partition(" ")[0] for role in table.columns
    )
    only_dashes = not "".join(map(str, row.cells)).strip("-–")
    return only_dashes or all(unit in headings.UNITS for unit in units)


def _width(table: Table) -> int:
    return len(table.header or table.rows[0].cells)


def _is_ragged(table: Table, row: Row) -> bool:
    """Whether the row's cells may have slid into the wrong columns."""
    if table.separator == " ":
        return len(row.cells) != _width(table)
    return bool(table.separator and table.header) and len(row.cells) > _width(table)
