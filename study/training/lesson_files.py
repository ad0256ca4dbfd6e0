"""Lessons from their TOML files. docs/writing-lessons.md gives the format."""

import difflib
import math
import re
import tomllib
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NoReturn

from resources import FOLDER, kinds, user_folder
from resources.translation import N_
from resources.units import Kind
from solvers.declare import Declaration, Inputs, walk
from solvers.notices import InputError, Notice, Refusal, notice
from study.files import read_bytes
from study.training.lessons import Lesson, Plot, Words
from study.training.models import MODELS, Model
from study.typing_in import from_text

SHIPPED = FOLDER / "lessons"
_MOST_PLOTS, _MOST_FIGURES, _MOST_CHOICES = 3, 5, 5


def own_folder() -> Path:
    return user_folder("data") / "lessons"


@dataclass(frozen=True)
class Course:
    """`problems` name each file that was left out, and why."""

    lessons: tuple[Lesson, ...]
    problems: tuple[Notice, ...] = ()


def read_course(folders: Iterable[Path] | None = None) -> Course:
    """In the order of the files' names. A lesson in a later folder replaces one of the same name."""
    lessons, problems = {}, []
    for folder in folders or (SHIPPED, own_folder()):
        for path in sorted(folder.glob("[!.~]*")):
            if path.name.lower().endswith((".toml", ".toml.txt")):  # Notepad adds the .txt unasked
                try:
                    lesson = read_lesson(path)
                    lessons[lesson.name] = lesson
                except Refusal as refusal:
                    message = N_("The lesson “{name}” was left out. {cause}")
                    problems.append(notice("bad_lesson", message, name=path.name, cause=refusal.notice))
    return Course(tuple(lessons[name] for name in sorted(lessons, key=str.casefold)), tuple(problems))


class _Table:
    """A TOML table whose every refusal names the key."""

    def __init__(self, values: dict[str, Any], keys: Collection[str], prefix: str = "") -> None:
        self.values, self._prefix = values, prefix
        for key in values:
            if key not in keys:
                self.refuse(key, N_("this name is not known. Use one of: {options}."), options=_listed(keys, key))

    def refuse(self, key: str, template: str, **values: object) -> NoReturn:
        cause = notice("cause", template, **values)
        raise Refusal(notice("bad_key", "{key}: {cause}", key=self._prefix + key, cause=cause))

    def need(self, key: str) -> Any:
        if key not in self.values:
            self.refuse(key, N_("it is missing."))
        return self.values[key]

    def table(self, key: str, keys: Collection[str], values: Any = None) -> "_Table":
        values = self.need(key) if values is None else values
        if not isinstance(values, dict):
            self.refuse(key, N_("it must be a table, under a heading in square brackets."))
        return _Table(values, keys, f"{self._prefix}{key}.")

    def items(self, key: str, fewest: int, most: int) -> list[Any]:
        values = self.need(key)
        if not isinstance(values, list) or not fewest <= len(values) <= most:
            count = fewest if fewest == most else f"{fewest}–{most}"
            self.refuse(key, N_("it must be a list of {count} items."), count=count)
        return values

    def one_of(self, key: str, options: Collection[str], value: Any = None) -> str:
        value = self.need(key) if value is None else value
        if not isinstance(value, str) or value.strip().lower() not in options:
            message = N_("“{value}” is not known. Use one of: {options}.")
            self.refuse(key, message, value=str(value)[:60], options=_listed(options, str(value)))
        return value.strip().lower()

    def words(self, key: str, value: Any = None, *, optional: bool = False) -> Words:
        if optional and key not in self.values:
            return Words()
        value = self.need(key) if value is None else value
        texts = self.table(key, ("en", "es"), value).values if isinstance(value, dict) else {"en": value}
        if not all(isinstance(text, str) for text in texts.values()) or not "".join(texts.values()).strip():
            self.refuse(key, N_("it must be text, between quotation marks."))
        return Words(**{language: _unwrapped(text) for language, text in texts.items()})

    def quantity(self, key: str, kind: Kind, value: Any = None) -> float:
        """A unit is required, since a bare 351 could be degrees or radians."""
        text = str(self.need(key) if value is None else value).strip()
        try:
            if kind.metric and re.fullmatch(r"[-+\d.,eE]+", text):
                self.refuse(
                    key, N_("give the number with its unit, such as {example}."), example=f'"{text} {kind.metric}"'
                )
            number = kind.parse(text)
        except Refusal:
            raise
        except ValueError as error:
            self.refuse(key, "{error}.", error=str(error))
        if not math.isfinite(number):
            self.refuse(key, N_("the number is too large."))
        return number


def _listed(options: Collection[str], given: str) -> str:
    """Of a long list, only the nearest."""
    if len(options) > 12:
        return ", ".join(difflib.get_close_matches(given[:60], options, 4, 0)) + "…"
    return ", ".join(options) or "—"


def _unwrapped(text: str) -> str:
    """Line breaks are the file's; a blank line starts a paragraph."""
    return "\n\n".join(" ".join(each.split()) for each in re.split(r"\n\s*\n", text.strip())).replace(" %", "\xa0%")


def _parsed(path: Path) -> dict[str, Any]:
    from study.importing.decoding import to_utf8

    text = to_utf8(read_bytes(path), path.name).decode().lstrip("\ufeff")
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        place = re.search(r"line (\d+)", str(error))
        line = int(place[1]) if place else text.rstrip().count("\n") + 1
        message = N_("Line {line} is not valid TOML. Check its quotation marks and brackets, and that no name repeats.")
        raise Refusal(notice("not_toml", message, line=line)) from None


def read_lesson(path: Path) -> Lesson:
    """Raises `Refusal`. No solver runs here, so a course opens at once."""
    texts = ("title", "summary", "introduction", "why", "in_practice")
    top = _Table(_parsed(path), ("model", *texts, "figures", "inputs", "move", "prediction", "plots"))
    name = top.one_of("model", MODELS)
    model = MODELS[name]
    declared = {path: declaration for path, declaration, _value in walk(model.rig())}
    move = top.table("move", ("input", "from", "to"))
    moved = move.one_of("input", [path for path, declaration in declared.items() if declaration.kind])
    start, end = (_input(move, key, declared[moved]) for key in ("from", "to"))
    if math.isclose(start, end, rel_tol=1e-4, abs_tol=1e-12):
        move.refuse("to", N_("it must differ from “from”."))
    fixed = _fixed_inputs(top, declared)
    rig = _rig(top, model, fixed | {moved: start}, moved, "move.from")
    _rig(top, model, fixed | {moved: end}, moved, "move.to")
    prediction = _prediction(
        top.table("prediction", ("question", "choices", "answer", "output", "ratio", "change")), model
    )
    figures = top.items("figures", 1, _MOST_FIGURES) if "figures" in top.values else [prediction["output"]]
    plots = top.items("plots", 1, _MOST_PLOTS)
    words: dict[str, Any] = {key: top.words(key, optional=key in ("summary", "in_practice")) for key in texts}
    return Lesson(
        name=re.sub(r"(?i)\.toml(\.txt)?$", "", path.name), model=name, rig=rig, input=moved,
        declaration=declared[moved], start=start, end=end,
        figures=tuple(top.one_of("figures", model.outputs, each) for each in figures),
        plots=tuple(_plot(top, each, model) for each in plots),
        **words, **prediction,
    )  # fmt: skip


def _input(table: _Table, key: str, declaration: Declaration) -> Any:
    if declaration.kind:
        value = table.quantity(key, declaration.kind)
        return int(value) if declaration.editor == "integer" and value.is_integer() else value
    try:
        return from_text(declaration, str(table.need(key)))
    except ValueError as error:
        table.refuse(key, "{error}", error=str(error))


def _flattened(values: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """TOML reads `model.bore = …` as a table within a table."""
    flat: dict[str, Any] = {}
    for key, value in values.items():
        flat |= _flattened(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
    return flat


def _fixed_inputs(top: _Table, declared: dict[str, Declaration]) -> dict[str, Any]:
    given = top.values.get("inputs", {})
    table = top.table("inputs", declared, _flattened(given) if isinstance(given, dict) else given)
    return {path: _input(table, path, declared[path]) for path in table.values}


def _rig(top: _Table, model: Model, values: dict[str, Any], moved: str, end: str) -> Inputs:
    try:
        return model.rig().with_values(values)
    except InputError as error:
        top.refuse(end if error.field == moved else f"inputs.{error.field}", "{error}", error=error.notice)


def _prediction(table: _Table, model: Model) -> dict[str, Any]:
    choices = tuple(table.words("choices", each) for each in table.items("choices", 2, _MOST_CHOICES))
    answer = table.one_of("answer", [str(number + 1) for number in range(len(choices))], str(table.need("answer")))
    output = table.one_of("output", model.outputs)
    if ("ratio" in table.values) == ("change" in table.values):
        table.refuse("ratio", N_("give either “{first}” or “{second}”."), first="ratio", second="change")
    measure = "ratio" if "ratio" in table.values else "change"
    kind = replace(_kind(model, output), difference=True) if measure == "change" else kinds.NUMBER
    bounds = sorted(table.quantity(measure, kind, each) for each in table.items(measure, 2, 2))
    return {
        "question": table.words("question"), "choices": choices, "answer": int(answer) - 1, "output": output,
        "measure": measure, "bounds": tuple(bounds),
    }  # fmt: skip


def _kind(model: Model, output: str) -> Kind:
    return model.outputs[output].kind or kinds.NUMBER


def _plot(top: _Table, values: Any, model: Model) -> Plot:
    table = top.table("plots", ("picture", "outputs", "title", "line", "line_name"), values)
    if ("picture" in table.values) == ("outputs" in table.values):
        table.refuse("picture", N_("give either “{first}” or “{second}”."), first="picture", second="outputs")
    title = table.words("title", optional=True)
    if "picture" in table.values:
        return Plot(picture=table.one_of("picture", model.pictures), title=title)
    names = tuple(table.one_of("outputs", model.outputs, each) for each in table.items("outputs", 1, 4))
    if len({_kind(model, name).si for name in names}) > 1:
        table.refuse("outputs", N_("the outputs of one plot must be the same kind of quantity."))
    line = table.quantity("line", _kind(model, names[0])) if "line" in table.values else None
    return Plot("", names, title, line, table.words("line_name", optional=True))
