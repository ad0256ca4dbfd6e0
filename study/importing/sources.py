"""A file or a pasted block, loaded once so that it can be read again with other choices."""

from dataclasses import dataclass
from pathlib import Path

from resources.translation import N_, _
from solvers.notices import Progress, Refusal, no_progress, notice
from study.files import LARGEST_FILE, read_bytes
from study.importing.sheets import Sheet, from_text
from study.importing.workbooks import from_workbook, not_a_workbook

_OTHER_FORMATS = (b"\xd0\xcf\x11\xe0", b"%PDF", b"\x89PNG", b"\xff\xd8\xff")  # the first is .xls, or a locked .xlsx


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    sheets: list[Sheet]


def load(path: Path, encoding: str = "", progress: Progress = no_progress) -> Source:
    """The contents decide the format, since exports often carry the wrong extension."""
    data = read_bytes(path)
    if data.startswith(_OTHER_FORMATS):
        raise not_a_workbook(path.name)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _source(path.name, from_workbook(data, path.name, progress))
    return _source(path.name, [from_text(data, path.name, encoding)])


def pasted(text: str) -> Source:
    name = _("Pasted cells")
    if len(text) > LARGEST_FILE:
        raise Refusal(notice("file_too_large", N_("“{name}” is over the limit of 50 MB."), name=name))
    return _source(name, [from_text(text.encode(errors="replace"), name, "utf-8")])


def _source(name: str, sheets: list[Sheet]) -> Source:
    if not any(sheet.data.strip(b"\0\x1e\x1f\n\t ,;|") for sheet in sheets):
        raise Refusal(notice("empty", N_("“{name}” is empty."), name=name))
    return Source(name, sheets)
