"""A grid of cells, held as one block of UTF-8 and the offsets that cut it, so that columns convert in bulk."""

import csv
import io
import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from resources.translation import N_
from solvers.notices import Refusal, notice
from study.importing.decoding import find_separator, to_utf8

MOST_ROWS = 200_000
TITLE_ROWS = 200  # how far down the headings may stand
LONGEST_VALUE = 48  # bytes; a longer cell is no number and no date
Array = np.ndarray[Any, Any]
_QUOTE, _SPACE, _LINE_END, _ZERO = b'" \n0'
_FIRST_BYTES = np.array([256**count - 1 for count in range(9)], "<u8")


def too_many_rows(name: str) -> Refusal:
    return Refusal(notice("too_many_rows", N_("“{name}” is over the limit of 200,000 rows."), name=name))


def column_letter(index: int) -> str:
    """
    >>> column_letter(0), column_letter(26)
    ('A', 'AA')
    """
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


@dataclass(frozen=True)
class Cells:
    """Some cells of a sheet, trimmed. `stored` is the value of each that a workbook holds as a number, else NaN."""

    sheet: "Sheet"
    starts: Array
    lengths: Array
    stored: Array | None

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, chosen: Any) -> "Cells":
        stored = None if self.stored is None else self.stored[chosen]
        return Cells(self.sheet, self.starts[chosen], self.lengths[chosen], stored)

    def raw(self, index: int) -> bytes:
        start = self.starts[index]
        return self.sheet.data[start : start + self.lengths[index]]

    def text(self, index: int) -> str:
        text = self.raw(index).decode(errors="replace")
        return " ".join((text.replace('""', '"') if self.sheet.quoted else text).split())

    def first_bytes(self) -> Array:
        return np.frombuffer(self.sheet.data, np.uint8)[self.starts]

    def _words(self, count: int) -> Array:
        """The first 8 × `count` bytes of each cell, padded with zeros."""
        data = self.sheet.data
        at_every_byte = np.ndarray(len(data) - 7, "<u8", data, strides=(1,))
        words = np.empty((len(self), count), "<u8")
        for word in range(count):
            words[:, word] = (
                at_every_byte[self.starts + 8 * word] & _FIRST_BYTES[np.clip(self.lengths - 8 * word, 0, 8)]
            )
        return words

    def texts(self) -> tuple[list[str], Array]:
        """The distinct texts, the first of them empty, and which one each cell holds."""
        words = self._words(-(-min(int(self.lengths.max(initial=1)), LONGEST_VALUE) // 8))
        changes = self.lengths > LONGEST_VALUE
        changes[:1] = True
        changes[1:] |= (words[1:] != words[:-1]).any(axis=1) | (self.lengths[1:] != self.lengths[:-1])
        known = {"": 0}
        codes = [known.setdefault(self.text(index), len(known)) for index in np.flatnonzero(changes).tolist()]
        return list(known), np.array(codes, int)[np.cumsum(changes) - 1]

    def shapes(self) -> Iterator[tuple[Array, bytes, Array]]:
        """Groups of cells that differ only in their digits: their indices, the first of them, and a row of digits each.

        A column of any length has a handful of shapes, so each is parsed once and its digits weighed in one product.
        Cells that are empty, stored as numbers or longer than `LONGEST_VALUE` are left out.
        """
        lengths = self.lengths if self.stored is None else np.where(np.isnan(self.stored), self.lengths, 0)
        for shortest, longest in itertools.pairwise((0, 8, 24, LONGEST_VALUE)):
            band = np.flatnonzero((lengths > shortest) & (lengths <= longest))
            if not len(band):
                continue
            characters = (self if len(band) == len(self) else self[band])._words(longest // 8).view(np.uint8)
            digits = characters - _ZERO
            digits *= digits < 10
            for group in _equal_rows((characters - digits).view("<u8")):
                whole = len(group) == len(band)
                yield band[group], self.raw(band[group[0]]), digits if whole else digits.take(group, axis=0)


def _equal_rows(keys: Array) -> Iterator[Array]:
    left = np.arange(len(keys))
    for _common in range(8):  # peeling off the first few is quicker than sorting
        same = keys[:, 0] == keys[0, 0]
        for word in range(1, keys.shape[1]):
            same &= keys[:, word] == keys[0, word]
        yield left[same]
        others = np.flatnonzero(~same)
        if not len(others):
            return
        left, keys = left[others], keys.take(others, axis=0)
    order = np.lexsort(keys.T)
    yield from np.split(left[order], np.flatnonzero((keys[order][1:] != keys[order][:-1]).any(axis=1)) + 1)


@dataclass(frozen=True, eq=False)
class Sheet:
    """Cell k lies between `edges[k]` and `edges[k + 1]`, and row r holds the cells `first[r]` to `first[r + 1]`."""

    name: str
    data: bytes = field(repr=False)
    edges: Array = field(repr=False)
    first: Array = field(repr=False)
    stored: Array | None = field(default=None, repr=False)
    merges: Sequence[tuple[int, int, int, int]] = ()  # top, left, bottom, right
    separator: str = ""  # empty for a workbook
    quoted: bool = False
    turned: bool = False  # its rows are the file's columns

    @property
    def height(self) -> int:
        return len(self.first) - 1

    def widths(self, rows: Array) -> Array:
        return self.first[rows + 1] - self.first[rows]

    def row_cells(self, row: int) -> Cells:
        return self._cells(np.arange(self.first[row], self.first[row + 1]))

    def row(self, row: int, most: int = 1000) -> list[str]:
        if not 0 <= row < self.height:
            return []
        cells = self.row_cells(row)
        return [cells.text(index) if length else "" for index, length in enumerate(cells.lengths[:most].tolist())]

    def column(self, rows: Array, column: int) -> Cells:
        """A cell merged down several rows counts in each."""
        if spans := sorted((top, bottom) for top, left, bottom, _right in self.merges if left == column):
            tops, bottoms = np.array(spans).T
            span = np.searchsorted(tops, rows, "right") - 1
            rows = np.where((span >= 0) & (rows <= bottoms[span]), tops[span], rows)
        index = self.first[rows] + column
        index[index >= self.first[rows + 1]] = len(self.edges) - 2  # the spare empty cell
        return self._cells(index)

    def _cells(self, index: Array) -> Cells:
        characters = np.frombuffer(self.data, np.uint8)
        starts, ends = self.edges[index] + 1, self.edges[1:][index]
        if self.quoted:
            quoted = characters[starts] == _QUOTE
            starts, ends = starts + quoted, ends - quoted
        for edge, look, step in ((starts, 0, 1), (ends, -1, -1)):
            padded = np.flatnonzero(characters[edge + look] == _SPACE)
            for _space in range(200):
                padded = padded[(starts[padded] < ends[padded]) & (characters[edge[padded] + look] == _SPACE)]
                if not len(padded):
                    break
                edge[padded] += step
        return Cells(self, starts, ends - starts, None if self.stored is None else self.stored[index])

    def transposed(self, top: int) -> "Sheet":
        """Rows for columns, without the rows above `top`."""
        rows = [self.row(row) if row >= top else [] for row in range(self.height)]
        columns = list(itertools.zip_longest(*rows, fillvalue=""))
        stored = np.full((len(columns), len(rows)), np.nan)
        if self.stored is not None:
            for index, row in enumerate(rows):
                stored[: len(row), index] = self.stored[self.first[index] :][: len(row)]
        merges = [(left, upper, right, lower) for upper, left, lower, right in self.merges if left < len(columns)]
        return replace(from_rows(self.name, columns, stored.ravel()), merges=merges, turned=True)


def _cut(name: str, data: bytes, separator: int, line_end: int, quotes: Array | None = None) -> Sheet:
    data = bytes([line_end]) + data + bytes([line_end, separator]) + bytes(LONGEST_VALUE + 8)
    characters = np.frombuffer(data, np.uint8)
    breaks = characters == separator
    breaks |= characters == line_end
    if quotes is not None:
        stretches = np.diff(quotes + 1, prepend=0, append=len(data))  # by turns outside and inside quotes
        breaks &= np.repeat(np.arange(len(stretches)) & 1 == 0, stretches)
    edges = np.flatnonzero(breaks)
    return Sheet(name, data, edges, np.flatnonzero(characters[edges] == line_end), quoted=quotes is not None)


def from_rows(name: str, rows: Sequence[Sequence[str]], stored: Any = None) -> Sheet:
    """`stored` has a value for every cell, row by row; an empty row counts as one cell."""
    sheet = _cut(name, "\x1e".join(map("\x1f".join, rows)).encode(errors="replace"), 0x1F, 0x1E)
    return sheet if stored is None else replace(sheet, stored=np.append(stored, [np.nan, np.nan]))


def from_text(data: bytes, name: str, encoding: str = "") -> Sheet:
    data, separator = find_separator(to_utf8(data, name, encoding))
    if len(filled := data.rstrip(b"\n " + separator.encode())) < len(data):
        data = data[: end if (end := data.find(b"\n", len(filled))) >= 0 else None]
    most = MOST_ROWS + TITLE_ROWS
    if data.count(b"\n") > most and any(itertools.islice(re.finditer(rb"\w[^\n]*", data), most, None)):
        raise too_many_rows(name)
    if b'"' not in data:
        return replace(_cut("", data, ord(separator), _LINE_END), separator=separator)
    characters = np.frombuffer(b"\n" + data + b"\n", np.uint8)
    at = np.flatnonzero(characters[1:-1] == _QUOTE)
    outside = np.concatenate([characters[at[::2]], characters[at[1::2] + 2]])
    if len(at) % 2 == 0 and ((outside == ord(separator)) | (outside == _LINE_END) | (outside == _QUOTE)).all():
        sheet = _cut("", data, ord(separator), _LINE_END, at)
    else:
        sheet = _with_stray_quotes(data, name, separator)
    _refuse_swallowed_rows(sheet, name, separator)
    return replace(sheet, separator=separator)


def _with_stray_quotes(data: bytes, name: str, separator: str) -> Sheet:
    """Inch marks and spaces round quotes need the csv module's rules."""
    reader = csv.reader(io.StringIO(data.decode()), delimiter=separator, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        rows.extend(reader)
    except csv.Error:
        raise _unclosed(name, len(rows)) from None
    return from_rows("", rows)


def _refuse_swallowed_rows(sheet: Sheet, name: str, separator: str) -> None:
    """A quote left open takes the next rows into its cell, where nobody would miss them."""
    line_ends = np.flatnonzero(np.frombuffer(sheet.data, np.uint8) == _LINE_END)
    if sheet.quoted and len(line_ends) == len(sheet.first):
        return
    after = np.searchsorted(sheet.edges, line_ends)
    width = int(np.median(np.diff(sheet.first)))
    for cell in np.unique(after[sheet.edges[after] != line_ends]) - 1:
        text = sheet.data[sheet.edges[cell] + 1 : sheet.edges[cell + 1]]
        if text.count(separator.encode()) >= max(width - 1, 1) and re.search(rb"\n.*\d", text):
            raise _unclosed(name, int(np.searchsorted(sheet.first, cell, "right")) - 1)


def _unclosed(name: str, row: int) -> Refusal:
    message = N_("Row {row} of “{name}” opens a quotation mark and does not close it. Remove the mark or close it.")
    return Refusal(notice("open_quote", message, row=row + 1, name=name))
