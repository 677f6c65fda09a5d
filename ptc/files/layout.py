"""Find the table in a file, and match its columns to roles."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from pathlib import Path

from . import headings, numerals
from .grids import Cell, Grid, Row, read_grids
from .table import Table

Columns = Mapping[str, str | int]

HEADER_WITHIN = 200  # rows that are not empty


@dataclass(frozen=True)
class Layout:
    """What a kind of file holds."""

    kind: str
    keys: tuple[tuple[str, ...], ...]  # a header has all the roles of exactly one of these
    optional: tuple[str, ...]
    max_rows: int
    example: str  # of how to name the columns


def read_table(
    path: Path, layout: Layout, named: Columns | None, encoding: str | None, decimal: str | None
) -> Table:
    """The one table in the file that fits `layout`, with the `named` columns taken as given."""
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}")
    named = _checked_names(layout, {} if named is None else named)
    found = [f for grid in read_grids(path, encoding) if (f := _locate(path, grid, layout, named))]
    if not found:
        wanted = " or ".join(" and ".join(key) for key in layout.keys)
        raise ValueError(
            f"{path}: found no header row with {wanted}{f' as in {named}' if named else ''}. Add "
            f"one, or name the columns by heading or by number from 1, as in {layout.example}"
        )
    sheets = [pair for pair in found if pair[0].sheet]
    if len(sheets) > 1:
        found = [pair for pair in sheets if layout.kind in pair[0].sheet.casefold()]
        if len(found) != 1:
            titles = ", ".join(repr(grid.sheet) for grid, _ in sheets)
            raise ValueError(f"{path}: sheets {titles} all fit; put {layout.kind!r} in one's name")
    grid, table = min(found, key=lambda pair: _misfits(pair[1], layout))

    table.decimal, table.rows = decimal, table.rows + list(islice(grid.rows, layout.max_rows + 1))
    table.rows = [row for row in table.rows if not _is_comment(table, row)]
    if table.header and table.rows and _holds_units(table, table.rows[0]):
        pairs = zip_longest(table.header, table.rows.pop(0).cells, fillvalue="")
        table.header = [f"{name} ({unit})" if unit else name for name, unit in pairs]
    if len(table.rows) > layout.max_rows or next(grid.rows, None):
        raise ValueError(f"{table.source} is over the limit of {layout.max_rows:,} rows")
    if not table.rows:
        raise ValueError(f"{table.source} has a header but no rows below it")
    if table.header:
        table.columns = _assign(table, layout, named)
    for row in table.rows:
        if _is_ragged(table, row):
            raise ValueError(
                f"{table.source}, row {row.number} has {len(row.cells)} cells where the first row "
                f"has {_width(table)}. Put quotes around any cell that holds the separator"
            )
    return table


def _checked_names(layout: Layout, named: Columns) -> Columns:
    roles = (*chain(*layout.keys), *layout.optional)
    if not isinstance(named, Mapping):
        raise ValueError(f"name the columns as in {layout.example}, not as {named!r}")
    for role, column in named.items():
        if role not in roles:
            raise ValueError(f"a {layout.kind} file has no {role!r}; it has {', '.join(roles)}")
        if not isinstance(column, str | int) or (isinstance(column, int) and column < 1):
            raise ValueError(
                f"the column of {role} is a heading or a number from 1, not {column!r}"
            )
    return named


def _candidates(header: list[Cell], layout: Layout, named: Columns) -> dict[str, list[int]]:
    """For each role, the columns with the best claim to it."""
    folded = [str(cell).casefold() for cell in header]
    claims = {
        role: [c - 1]
        if isinstance(c, int)
        else [i for i, h in enumerate(folded) if h == c.casefold()]
        for role, c in named.items()
    }
    keys = [key for key in layout.keys if named.keys() & key] or layout.keys
    roles, ranked = tuple(r for r in (*chain(*keys), *layout.optional) if r not in named), []
    for i, heading in enumerate(header):
        if (sense := headings.meaning(heading, roles)) and i not in chain(*claims.values()):
            ranked.append((*sense, i))
    for role, rank, i in ranked:
        if rank == min(other for same, other, _ in ranked if same == role):
            claims.setdefault(role, []).append(i)
    return claims


def _locate(path: Path, grid: Grid, layout: Layout, named: Columns) -> tuple[Grid, Table] | None:
    """The table's first rows, below the last header that comes before any numbers."""
    source = f"{path}, sheet {grid.sheet!r}" if grid.sheet else str(path)
    rows, table = list(islice(grid.rows, HEADER_WITHIN)), None
    for r, row in enumerate(rows):
        cells = row.cells[grid.separator == " " and row.cells[0] == "#" :]
        if table and all(numerals.looks_numeric(table.cell(row, role)) for role in table.columns):
            break
        claims = _candidates(cells, layout, named)
        for key in layout.keys:
            if all(claims.get(role) and claims[role][0] < len(cells) for role in key):
                columns = {role: claims[role][0] for role in key}
                table = Table(source, cells, columns, rows[r + 1 :], grid.separator)
                if any(
                    numerals.looks_numeric(cells[c]) and named.get(k) == c + 1
                    for k, c in columns.items()
                ):
                    table.header, table.rows = [], rows[r:]  # numbers from the first row on
                    table.columns = _assign(table, layout, named)
                    return grid, table
    return (grid, table) if table else None


def _assign(table: Table, layout: Layout, named: Columns) -> dict[str, int]:
    claims = _candidates(table.header, layout, named)
    keys = [key for key in layout.keys if all(claims.get(role) for role in key)]
    advice = f"Say which to use, as in {layout.example}"
    if len(keys) > 1:
        raise ValueError(f"{table.source} has both {' and '.join(map('/'.join, keys))}. {advice}")
    claims = {role: at for role, at in claims.items() if role in (*keys[0], *layout.optional)}
    for role, at in claims.items():
        if not at or at[0] >= max(len(row.cells) for row in [*table.rows, Row(0, table.header)]):
            raise ValueError(f"{table.source} has no column {named[role]!r}")
        if len(at) > 1:
            rivals = " and ".join(f"{table.header[i]!r} (column {i + 1})" for i in at)
            raise ValueError(f"{table.source}: {rivals} could each be the {role}. {advice}")
    return {role: at[0] for role, at in claims.items()}


def _is_comment(table: Table, row: Row) -> bool:
    first = str(row.cells[0])
    if not first.startswith("#"):
        return False
    is_whole_row = all(numerals.looks_numeric(table.cell(row, role)) for role in table.columns)
    return not is_whole_row or first[1:2] in ("", " ")


def _holds_units(table: Table, row: Row) -> bool:
    units = (headings.unit(f"({table.cell(row, role)})") for role in table.columns)
    only_dashes = not "".join(map(str, row.cells)).strip("-–")
    return only_dashes or all(unit in headings.UNITS for unit in units)


def _width(table: Table) -> int:
    return len(table.header or table.rows[0].cells)


def _is_ragged(table: Table, row: Row) -> bool:
    """Whether the row's cells may have slid into the wrong columns."""
    if table.separator == " ":
        return len(row.cells) != _width(table)
    return bool(table.separator and table.header) and len(row.cells) > _width(table)


def _misfits(table: Table, layout: Layout) -> int:
    """How badly a reading fits its first rows, to choose between separators."""
    rows = [row for row in table.rows if not _is_comment(table, row)]
    roles = table.columns.keys() - set(layout.optional)
    texts = [table.text(row, role) for row in rows for role in roles]
    bad = sum(all(numerals.parse(text, mark) is None for mark in ".,") for text in texts)
    return bad + sum(_is_ragged(table, row) for row in rows)
