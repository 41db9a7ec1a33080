"""Splits a table file, text or workbook, into rows of cells with one way of writing numbers."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from cadgen.errors import SpecError
from cadgen.limits import LARGEST_LENGTH, TABLE_BYTES, TABLE_ROWS
from cadgen.spec.quantities import split_quantity
from cadgen.spec.text import decode, read_bytes

# In order of preference. The comma is late because it may be a decimal mark; a space stands for any run of them.
_DELIMITERS = "\t;|, "
_ROWS_TO_JUDGE_BY = 200
_MOST_COLUMNS = 64

# Titles and headers do not count against the limit on rows.
_SPARE_ROWS = 100

# A workbook's XML is about this many times the size of the same table as text.
_WORKBOOK_SWELL = 5

_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A)")  # but not a spreadsheet's error, such as #DIV/0!
_NUMERIC = re.compile(r"[-+]?[\d.,]*\d")
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}


class Row(NamedTuple):
    line: int
    cells: list[str]


def read_rows(path: Path) -> list[Row]:
    """The rows that are not empty. Raises `SpecError` without naming the file."""
    content = read_bytes(path, TABLE_BYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise SpecError.at("", "is an old .xls workbook, or has a password: save it as .xlsx or CSV")
    if content.startswith(b"PK\x03\x04"):
        return _with_decimal_points(_workbook_rows(content), delimiter="")
    lines = unicodedata.normalize("NFKC", decode(content).replace("º", "°")).split("\n")
    start = [line for line in lines[: 10 * _ROWS_TO_JUDGE_BY] if line.strip()][:_ROWS_TO_JUDGE_BY]
    delimiter = max(_DELIMITERS, key=lambda mark: sum(holds_numbers(row) for row in _text_rows(start, mark)))
    return _with_decimal_points(_text_rows(lines, delimiter), delimiter)


def is_number(cell: str) -> bool:
    try:
        split_quantity(cell)
    except ValueError:
        return False
    return True


def holds_numbers(row: Row) -> bool:
    """Whether at least two cells are numbers, with either decimal mark."""
    return sum(is_number(re.sub(r"(?<=\d)[.,](?=\d)", "", cell)) for cell in row.cells) >= 2


def _filled(rows: Iterable[Iterable[object]]) -> list[Row]:
    kept: list[Row] = []
    for number, row in enumerate(rows, 1):
        cells = ["" if cell is None else str(cell).replace("−", "-").strip(" \t\u00a0\u200b") for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not _COMMENT.match(cells[0]):
            kept.append(Row(number, [cell.removeprefix("'") for cell in cells[:_MOST_COLUMNS]]))
        elif cells and len(cells) > 1 and not any(map(is_number, cells[1:])):
            kept.append(Row(number, [cells[0].lstrip("# "), *cells[1:_MOST_COLUMNS]]))  # numpy writes its header so
        if len(kept) > TABLE_ROWS + _SPARE_ROWS or number > 11 * TABLE_ROWS:
            raise SpecError.at("", f"has more than the limit of {TABLE_ROWS:,} rows: keep every second or tenth one")
    return kept


def _text_rows(lines: list[str], delimiter: str) -> list[Row]:
    if delimiter == " ":
        # A unit stays with the number or the heading before it.
        return _filled(re.split(r"\s+(?!\s|[(\[]|(?:mm|in|deg|rad)\b)", line.strip()) for line in lines)
    try:
        return _filled(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise SpecError.at("", f"is not a table ({error}): save it as CSV") from None


def _workbook_rows(content: bytes) -> list[Row]:
    """Those of the sheet that was open, or else of the first with numbers on it."""
    import openpyxl  # slow to import, and rarely needed

    try:
        if sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(content)).infolist()) > (
            _WORKBOOK_SWELL * TABLE_BYTES
        ):
            raise SpecError.at("", "is too large a workbook: copy the table into one of its own")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            for sheet in sorted(book.worksheets, key=lambda sheet: sheet is not book.active):
                sheet.reset_dimensions()  # some programs write a wrong size
                rows = _filled(sheet.iter_rows(max_col=_MOST_COLUMNS, values_only=True))
                if sum(map(holds_numbers, rows[:_ROWS_TO_JUDGE_BY])) > 2:
                    return rows
    except SpecError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file
        raise SpecError.at("", f"cannot be read as a workbook ({error}): save it again as .xlsx or CSV") from None
    return []


def _numerals(rows: list[Row]) -> Iterator[tuple[Row, int, str]]:
    for row in rows:
        for column, cell in enumerate(row.cells):
            if match := _NUMERIC.match(cell):
                yield row, column, match[0]


def _with_decimal_points(rows: list[Row], delimiter: str) -> list[Row]:
    """Rewrites decimal commas as points and drops thousands marks. A comma that could be either is refused."""
    with_commas = [entry for entry in _numerals(rows) if "," in entry[2]]
    if not with_commas:
        return rows
    # A semicolon between cells is the sign of a decimal comma, and so is any comma that cannot mark thousands.
    comma_is_decimal = delimiter == ";" or any(
        not _GROUPED[","].fullmatch(numeral) or abs(int(numeral.replace(",", ""))) > LARGEST_LENGTH
        for _, _, numeral in with_commas
        if "." not in numeral
    )
    for row, column, numeral in with_commas:
        if "." in numeral:
            decimal, thousands = (",", ".") if numeral.rfind(",") > numeral.rfind(".") else (".", ",")
            if not _GROUPED[thousands].fullmatch(numeral.rpartition(decimal)[0]):
                continue  # no number in any style; it is reported if its column is used
            plain = numeral.replace(thousands, "").replace(decimal, ".")
        elif comma_is_decimal:
            plain = numeral.replace(",", ".")
        else:
            cure = f"write {numeral.replace(',', '.')} or {numeral.replace(',', '')}"
            raise SpecError.at(f"line {row.line}", f"{numeral} may have a decimal or a thousands comma: {cure}")
        row.cells[column] = plain + row.cells[column][len(numeral) :]
    return rows
