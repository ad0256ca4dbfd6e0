"""The sheets of an .xlsx file."""

import array
import datetime
import io
import math
import re
import warnings
import zipfile
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from resources.translation import N_
from solvers.notices import Cancelled, Progress, Refusal, notice
from study.importing.decoding import clean
from study.importing.sheets import MOST_ROWS, TITLE_ROWS, Sheet, from_rows, too_many_rows

LARGEST_UNPACKED = 500 * 1024**2
_LAST_ROW, _MOST_COLUMNS = 1_048_576, 1000
_ROW_WITH_VALUE = re.compile(rb"</(?:\w+:)?(?:v|is)>")
_MERGE = re.compile(rb"mergeCell\s+ref=[\"']([A-Z]+\d+:[A-Z]+\d+)[\"']")


def from_workbook(data: bytes, name: str, progress: Progress) -> list[Sheet]:
    """Every visible worksheet that holds something."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > LARGEST_UNPACKED:
                message = N_("“{name}” unpacks to more than the limit of 500 MB.")
                raise Refusal(notice("unpacks_too_large", message, name=name))
            parts = [part for part in archive.namelist() if re.search(r"worksheets/[^/]+\.xml$", part)]
            surveyed = {part: _survey(archive, part, name, progress) for part in parts}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that we do not read
            return _read(data, name, surveyed, progress)
    except (Refusal, Cancelled):
        raise
    except Exception:  # a damaged archive or its XML can fail in any way inside openpyxl
        raise not_a_workbook(name) from None


def not_a_workbook(name: str) -> Refusal:
    message = N_(
        "“{name}” is damaged, has a password or is not an .xlsx workbook. Save it from Excel as .xlsx or .csv."
    )
    return Refusal(notice("not_a_workbook", message, name=name))


def _survey(archive: zipfile.ZipFile, part: str, name: str, progress: Progress) -> tuple[int, set[bytes]]:
    """Count the rows that hold values, to refuse at once, and find the merges, which openpyxl's streaming omits."""
    rows, rest = 0, b""
    merges: set[bytes] = set()
    with archive.open(part) as file:
        while chunk := file.read(1 << 20):
            progress(0)
            *whole, rest = (rest[-4096:] + chunk).split(b"row>")
            rows += sum(1 for row in whole if _ROW_WITH_VALUE.search(row))
            if rows > MOST_ROWS + TITLE_ROWS:
                raise too_many_rows(name)
            merges.update(_MERGE.findall(rest))
    return rows, merges


class _Watched(io.BytesIO):
    def __init__(self, data: bytes, on_read: Callable[[], None] | None) -> None:
        super().__init__(data)
        self.on_read = on_read

    def read(self, size: int | None = -1) -> bytes:
        if self.on_read:
            self.on_read()
        return super().read(size)


def _read(data: bytes, name: str, surveyed: dict[str, tuple[int, set[bytes]]], progress: Progress) -> list[Sheet]:
    from openpyxl import load_workbook
    from openpyxl.utils import range_boundaries

    file = _Watched(data, lambda: progress(0))  # opening parses the whole of a sheet that does not state its size
    book: Any = load_workbook(file, read_only=True, data_only=True, keep_links=False)
    file.on_read = None
    total, done = max(sum(rows for rows, _merges in surveyed.values()), 1), 0
    sheets = []
    for worksheet in book.worksheets:
        if worksheet.sheet_state != "visible":
            continue
        worksheet.reset_dimensions()  # some programs state too small a size, and openpyxl would stop there
        lines: list[list[str]] = []
        stored = array.array("d")
        for row in worksheet.iter_rows():
            texts = _row(row[:_MOST_COLUMNS], stored)
            lines.append(["\x1f".join(texts)])
            done += len(texts) > 1
            if len(lines) % 200 == 0:
                progress(min(done / total, 1))
            if len(lines) > _LAST_ROW:
                raise too_many_rows(name)
        while lines and not lines[-1][0]:
            lines.pop()
            stored.pop()
        if lines:
            ranges: Any = [
                range_boundaries(each.decode()) for each in surveyed.get(worksheet._worksheet_path, (0, ()))[1]
            ]
            merges = [(top - 1, left - 1, bottom - 1, right - 1) for left, top, right, bottom in ranges]
            inside = [merge for merge in merges if merge[0] < len(lines)]
            sheets.append(replace(from_rows(worksheet.title, lines, stored), merges=inside))
    return sheets


def _row(cells: Any, stored: "array.array[float]") -> list[str]:
    """The texts of a row, at least one. Its numbers, or NaN, go to `stored`."""
    last = len(cells)
    while last and cells[last - 1].value is None:
        last -= 1
    texts = []
    for cell in cells[:last]:
        value, number = cell.value, math.nan
        if type(value) in (int, float) and abs(value) < 1e300:
            if "%" in cell.number_format and "%" in re.sub(r'"[^"]*"|[\\_*].', "", cell.number_format):
                number = value * 100  # Excel stores 14.49 % as 0.1449
                text = f"{number:.15g}%"
            else:
                number, text = value, f"{value:.15g}"
        elif isinstance(value, datetime.datetime):
            text = (value + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds").removesuffix(" 00:00:00")
        else:
            text = "" if value is None else re.sub(r"[\x00-\x1f]|_x00[01][0-9A-F]_", " ", clean(str(value)))
        texts.append(text)
        stored.append(number)
    if not texts:
        stored.append(math.nan)
    return texts or [""]
