"""Find the table in a file, and match its columns to roles."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from . import headings, numerals
from .grids import Cell, Grid, Row, read_grids
from .rows import check_rows, keep_data_rows, misfits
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
    grids = _likely_sheets(read_grids(path, encoding), layout)
    found = [pair for grid in grids if (pair := _locate(path, grid, layout, named))]
    if not found:
        wanted = " or ".join(" and ".join(key) for key in layout.keys)
        wanted += f" as in {named}" if named else ""
        raise ValueError(
            f"{path}: found no {layout.kind} header row with {wanted}. Add "
            f"one, or name the columns by heading or by number from 1, as in {layout.example}"
        )
    if len(found) > 1 and grids[0].sheet:
        titles = ", ".join(repr(grid.sheet) for grid, _ in found)
        raise ValueError(f"{path}: sheets {titles} all fit; put {layout.kind!r} in just one name")
    grid, table = min(found, key=lambda pair: misfits(pair[1], layout.optional))

    table.decimal, table.rows = decimal, table.rows + list(islice(grid.rows, layout.max_rows + 1))
    keep_data_rows(table)
    if len(table.rows) > layout.max_rows or next(grid.rows, None):
        raise ValueError(f"{table.source} is over the limit of {layout.max_rows:,} rows")
    if not table.rows:
        raise ValueError(f"{table.source} has a header but no rows below it")
    if table.header:
        table.columns = _assign(table, layout, named)
    check_rows(table)
    return table


def _likely_sheets(grids: list[Grid], layout: Layout) -> list[Grid]:
    """Go by the sheets' names, so that the sensors are never taken for the targets."""
    ours = [grid for grid in grids if layout.kind in grid.sheet.casefold()]
    unclaimed = [grid for grid in grids if not re.search("sensor|target", grid.sheet.casefold())]
    return ours or (unclaimed if len(grids) > 1 else grids)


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
    numbered = [c for role, c in named.items() if isinstance(c, int) and role != "name"]
    for r, row in enumerate(rows):
        cells = row.cells[grid.separator == " " and row.cells[0] == "#" :]
        if table and all(numerals.looks_numeric(table.cell(row, role)) for role in table.columns):
            break
        claims = _candidates(cells, layout, named)
        for key in layout.keys:
            if all(claims.get(role) and claims[role][0] < len(cells) for role in key):
                columns = {role: claims[role][0] for role in key}
                table = Table(source, cells, columns, rows[r + 1 :], grid.separator)
                if any(numerals.looks_numeric(cell) for c in numbered for cell in cells[c - 1 : c]):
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
    if len({at[0] for at in claims.values()}) < len(claims):
        raise ValueError(f"{table.source}: {named} gives one column two roles")
    return {role: at[0] for role, at in claims.items()}
