"""From a file's bytes to rows of cells, in each of the ways that the file might be meant."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

MAX_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_COLUMNS = 1000

Cell = str | float


class Row(NamedTuple):
    """A row that is not empty, and its number as an editor or a spreadsheet shows it."""

    number: int
    cells: list[Cell]


class Grid(NamedTuple):
    """One reading of a file: a sheet of a workbook, or text split at one separator."""

    rows: Iterator[Row]
    separator: str = ""
    sheet: str = ""


def read_grids(path: Path, encoding: str | None) -> list[Grid]:
    """The candidate readings. Their rows are produced on demand."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(f"{path} cannot be read: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise ValueError(f"{path} is over the limit of {MAX_BYTES // 10**6} MB")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError(f"{path} is an old or locked Excel file: save it as plain .xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        return _sheets(path, data)
    text = _decode(path, data, encoding).replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        raise ValueError(f"{path} is not text: save it as CSV or .xlsx")
    grids = [Grid(_rows(_split(path, text, separator)), separator) for separator in "\t;,|"]
    # A unit in brackets stays with its heading. Where columns are lined up, names may hold spaces.
    for word in (r"(?:\"[^\"]*\"|\S+)(?: +[(\[][^()\[\]]{0,20}[)\]])?", r"\S+(?: \S+)*"):
        grids.append(Grid(_rows(_words(text, word)), " "))
    return grids


def _decode(path: Path, data: bytes, encoding: str | None) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif data.startswith(codecs.BOM_UTF8):
        encoding = "utf-8"
    elif (head := data[:1000]).count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    for candidate in [encoding] if encoding else ["utf-8", "cp1252"]:
        try:
            text = data.decode(candidate)
        except UnicodeDecodeError:
            continue
        except LookupError:
            raise ValueError(f"encoding={encoding!r} is not one that Python knows") from None
        if candidate == "cp1252" and not encoding:
            advice = "If names look wrong, give encoding=, such as 'cp1250' or 'cp1251'"
            warnings.warn(f"{path} is not UTF-8 and was read as cp1252. {advice}", stacklevel=2)
        return text
    raise ValueError(
        f"{path} is not {encoding or 'UTF-8'} text: save it as UTF-8 or give encoding="
    )


def _split(path: Path, text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    lines = io.StringIO(text, newline=None)
    reader, number = csv.reader(lines, delimiter=separator, skipinitialspace=True), 1
    try:
        for cells in reader:
            if reader.line_num > number and cells[-1].endswith("\n") and not lines.read(1):
                raise csv.Error("a quotation mark is never closed")
            yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"{path}, row {number}: {error}") from None


def _words(text: str, word: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        yield (
            number,
            [match[0].strip('"') for match in islice(re.finditer(word, line), MAX_COLUMNS)],
        )


def _sheets(path: Path, data: bytes) -> list[Grid]:
    import openpyxl

    def unreadable(error: Exception) -> ValueError:
        return ValueError(f"{path} cannot be read as .xlsx ({error}): save it as .xlsx or CSV")

    def values(sheet: Any) -> Iterator[tuple[int, Any]]:
        sheet.reset_dimensions()  # some programs record a wrong size
        try:
            yield from enumerate(sheet.iter_rows(values_only=True), 1)
        except Exception as error:  # a damaged workbook fails in many ways
            raise unreadable(error) from None

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise ValueError(f"unpacked, it is over the limit of {MAX_UNPACKED_BYTES // 10**6} MB")
        # Scripts save a formula's value as empty or 0, and mark the workbook as yet to be computed.
        settings = (archive.read(name) for name in archive.namelist() if "workbook" in name)
        computed = not any(re.search(rb'fullCalcOnLoad="(1|true)"', part) for part in settings)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
    except Exception as error:
        raise unreadable(error) from None
    return [Grid(_rows(values(sheet)), sheet=sheet.title) for sheet in book.worksheets]


def _rows(numbered: Iterable[tuple[int, Any]]) -> Iterator[Row]:
    for number, values in numbered:
        cells = [_cell(value) for value in values[:MAX_COLUMNS]]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            yield Row(number, cells)


def _cell(value: Any) -> Cell:
    if isinstance(value, float):
        return value
    return "" if value is None else str(value).replace("\u200b", "").strip()
