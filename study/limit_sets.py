"""Limit sets as a file that people can edit: JSON in which each figure is written with its unit."""

import json
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

from resources import FOLDER, display
from resources.translation import N_
from solvers.declare import walk
from solvers.notices import InputError, Refusal, notice
from solvers.stack import LimitSet
from study.files import read_bytes, write_bytes
from study.typing_in import from_text

# The classes in the shipped file, marked here so that they are translated.
_CLASSES = (
    N_("Crude, running before 2003"), N_("Crude, 2003 to 2015"), N_("Liquid, bore under 400 mm"),
    N_("Liquid, bore under 400 mm, if justified"), N_("Liquid, bore from 400 mm"),
)  # fmt: skip


def read_limit_sets(path: Path) -> tuple[LimitSet, ...]:
    def refusal(cause: object) -> Refusal:
        return Refusal(
            notice("bad_limit_sets", N_("“{name}” is not a file of limit sets: {cause}"), name=path.name, cause=cause)
        )

    data, blank = read_bytes(path), LimitSet()
    declared = {name: declaration for name, declaration, _value in walk(blank)}
    with suppress(UnicodeDecodeError):  # as older Notepad saves it
        if json.detect_encoding(data) == "utf-8" and data.decode("utf-8", "ignore").encode() != data:
            data = data.decode("cp1252").encode()
    try:
        entries = [dict(entry) for entry in json.loads(data)["limit_sets"]]
    except json.JSONDecodeError as error:
        raise refusal(notice("not_json", N_("it cannot be read as JSON at line {line}."), line=error.lineno)) from None
    except (ValueError, KeyError, TypeError, RecursionError):
        raise refusal(notice("no_limit_sets", N_("it must be JSON in UTF-8, with a list named limit_sets."))) from None
    sets = []
    for entry in entries:
        values = {}
        for name, text in entry.items():
            if name not in declared:
                raise refusal(notice("unknown_field", N_("There is no input named “{field}”."), field=name))
            try:
                values[name] = from_text(declared[name], "" if text is None else str(text))
            except ValueError as error:
                raise refusal(f"{name}: {error}") from None
        try:
            sets.append(blank.with_values(values))
        except InputError as error:
            raise refusal(error.notice) from None
    return tuple(sets)


def write_limit_sets(sets: Sequence[LimitSet], path: Path) -> None:
    with display.using(language="en"):
        entries = [
            {
                name: each.kind.exact_text(value, 9).replace("\N{NO-BREAK SPACE}", " ") if each.kind else value
                for name, each, value in walk(limits)
                if value is not None
            }
            for limits in sets
        ]
    write_bytes(path, json.dumps({"limit_sets": entries}, ensure_ascii=False, indent=1).encode())


@cache
def shipped_limit_sets() -> tuple[LimitSet, ...]:
    return read_limit_sets(FOLDER / "data" / "limit-sets.json")
