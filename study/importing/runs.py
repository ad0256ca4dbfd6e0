"""From a table's records to runs: a row each, the points of a traverse, or the mean of a log."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import isnan
from typing import Any

import numpy as np

from resources.translation import N_, _
from solvers.declare import declarations
from solvers.notices import notice
from solvers.stack import Bounds, Point, Run
from solvers.stack.readings import GASES
from study.importing.fields import Choices, Question
from study.importing.headings import key
from study.importing.numbers import State
from study.importing.quantities import Quantity
from study.importing.sheets import Array
from study.importing.tables import NO_VALUE, Table
from study.stations import name_key

_LONGEST_LOG_STEP = 600  # s
_LONGEST_POINT, _SHORTEST_RUN = 15 * 60, 20 * 60  # s; they tell a time per point from the run's total
_ONE_FOR_THE_RUN = (
    "bore", "pitot_coefficient", "meter_volume", "meter_factor", "nozzle_diameter", "condensate_volume", "gel_gain",
    "filter_mass", "rinse_mass", "blank_mass", "acetone_mass", "leak_rate", "laboratory_temperature",
    "laboratory_oxygen", "duration",
)  # fmt: skip
_WORDS = {
    "fuel": {
        "crude": "crud|bunker|fueloil|residual|hfo|petrol",
        "diesel": "diesel|gasoil",
        "gas": "gas(?!ol)|glp|lpg|gn",
    },
    "gas_basis": {"dry": "(base)?(dry|sec)", "wet": "(base)?(wet|humed)"},
}


@dataclass
class Group:
    """The records of one run. `shape` is means, points or log."""

    station: str
    engine: str
    label: str
    records: Array
    shape: str


def find_groups(table: Table, choices: Choices, station: str) -> Iterator[Group]:
    """`station` stands in where the table has no such column."""
    if not table.quantities:
        return
    columns = [table.texts.get(name, ([fallback], np.zeros(1, int))) for name, fallback in
               (("station", station), ("engine", choices.engine), ("run", ""))]  # fmt: skip
    codes = [table.spread(each) for _texts, each in columns]
    starts = np.flatnonzero(np.any([np.diff(each, prepend=-1) != 0 for each in codes], axis=0))
    stretches: dict[tuple[str, ...], tuple[list[str], list[Array]]] = {}
    for start, records in zip(starts.tolist(), np.split(np.arange(table.size), starts[1:]), strict=True):
        names = [texts[each[start]] for (texts, _codes), each in zip(columns, codes, strict=True)]
        if all(name or field not in table.texts for name, field in zip(names, ("station", "engine"), strict=False)):
            stretches.setdefault(tuple(map(name_key, names)), (names, []))[1].append(records)
    asked = False
    for (station_name, engine, label), parts in stretches.values():
        records = parts[0] if len(parts) == 1 else np.concatenate(parts)
        shape = _shape(table, records)
        if not shape:
            answer = (
                choices.rows if asked else table.ask(_about_rows(table, records, f"{station_name} {engine}"), choices)
            )
            asked, shape = True, "points" if answer == "points" else "means"
            if not answer:
                continue
        for each in _split(table, records, shape):
            yield Group(station_name, engine, label, each, shape)


def _shape(table: Table, records: Array) -> str:
    """Empty if the file does not say."""
    if (point := table.column("point")) and not point.single:
        return "points"
    if len(records) == 1:
        return "means"
    if table.clock is not None:
        steps = np.abs(np.diff(table.clock[records[:1000]]))
        steps = steps[~np.isnan(steps)]
        if len(steps) and steps.max() > 0 and np.median(steps) <= _LONGEST_LOG_STEP:
            return "log"
    if table.days is not None and len(set(table.days[records].tolist())) == len(records):
        return "" if np.isnan(table.days[records]).any() else "means"
    if "engine" not in table.texts and "run" not in table.texts:
        fixed = [table.quantities.get(name) for name in ("barometric_pressure", "bore", "filter_mass", "particulate")]
        values = [table.spread(each.values)[records] for each in fixed if each]
        if any(len(set(each[~np.isnan(each)].tolist())) > 1 for each in values):
            return "means"
    return ""


def _about_rows(table: Table, records: Array, engine: str) -> Question:
    column = next(column for column in table.columns if not column.single)
    places = [column.place(record) for record in records[:2].tolist()]
    first, second = (place.column if table.sheet.turned else place.row for place in places)
    if engine.strip():
        message = N_("{engine} is in lines {first} and {second}. Are these the points of one run, or separate runs?")
    else:
        message = N_("Are lines {first}, {second} and the rest the points of one run, or separate runs?")
    text = notice("points_or_runs", message, engine=engine.strip(), first=first, second=second)
    return Question("rows", text, {"points": _("Points of one run"), "runs": _("Separate runs")})


def _split(table: Table, records: Array, shape: str) -> list[Array]:
    if shape == "means":
        return list(records[:, None])
    if shape == "points" and table.days is not None and table.clock is None:  # a traverse on each day
        dated = np.flatnonzero(~np.isnan(table.days[records]))
        return np.split(records, dated[1:][np.diff(table.days[records[dated]]) != 0])
    return [records]


class RunBuilder:
    """Rejects, in its table, the cells that do not make a run. `shared` are values for every run."""

    def __init__(self, table: Table, shared: dict[str, Any]) -> None:
        self._table, self._shared = table, dict(shared)
        self._quantities = {name: each for name, each in table.quantities.items() if name in Run.model_fields}
        self._values = {name: table.spread(each.values) for name, each in table.quantities.items()}
        self._bounded = {
            name: table.spread(each.states) for name, each in self._quantities.items()
            if each.field.bounded and ((each.states == State.BELOW) | (each.states == State.ABOVE)).any()
        }  # fmt: skip
        gaps = {name: each.states == State.MISSING for name, each in self._quantities.items()}
        self._gaps = {name: table.spread(each) for name, each in gaps.items() if each.any()}
        self._words = {name: self._options(name) for name in _WORDS if name in table.texts}
        gases = [each.column for name, each in self._quantities.items() if name in GASES and not each.is_empty]
        if wet := [column for column in gases if column.meaning.wet]:
            self._shared["gas_basis"] = "wet"
            if len(wet) < len(gases):
                reason = notice("mixed_basis", N_("This gas is wet and others are not. Give them all on one basis."))
                for quantity in (each for each in self._quantities.values() if each.column in wet):
                    quantity.reject(~np.isnan(quantity.values), reason, table)
                del self._shared["gas_basis"]

    def _options(self, name: str) -> list[str | None]:
        """The option of a `Run` that each distinct text means."""
        (texts, codes), column = self._table.texts[name], self._table.column(name)
        patterns = _WORDS[name].items()
        options = [next((option for option, words in patterns if re.match(words, key(text))), None) for text in texts]
        unknown = [code for code, option in enumerate(options) if code and not option]
        if unknown and column:
            known = ", ".join(map(_, declarations(Run)[name].options.values()))
            reason = notice("not_a_choice", N_("“{text}” is none of: {options}."), options=known)
            self._table.reject(column, np.flatnonzero(np.isin(codes, unknown)), reason)
        return options

    def run(self, group: Group) -> Run | None:
        """None if the records hold no reading."""
        records = group.records
        if group.shape == "means":
            values: dict[str, Any] = {name: float(self._values[name][records[0]]) for name in self._quantities}
        else:
            values = {name: self._one_value(each, records) for name, each in self._quantities.items()}
        values = {name: value for name, value in values.items() if not isnan(value)}
        if not values:
            return None
        if group.shape == "points":
            values |= self._traverse(records)
        if group.shape != "means" and "duration" not in values:
            values |= self._duration(group)
        for name, options in self._words.items():
            if option := options[self._table.spread(self._table.texts[name][1])[records].max()]:
                values[name] = option
        if bounds := {name: sign for name in self._bounded if (sign := self._bound(name, records))}:
            values["bounds"] = Bounds(**bounds)
        return Run(**self._shared | values)

    def _one_value(self, quantity: Quantity, records: Array) -> float:
        name = quantity.field.name
        values = self._values[name] if len(records) == self._table.size else self._values[name][records]
        if (absent := np.isnan(values)).any():
            records, values = records[~absent], values[~absent]
        if not len(values):
            return float("nan")
        if name == "duration" and len(values) > 1 and not quantity.column.single:
            if np.allclose(np.diff(values), values[0]):  # the clock at the end of each point
                return float(values[-1])
            if values.max() <= _LONGEST_POINT:
                self._table.note_once(notice("times_added", N_("The times of the points were added up for each run.")))
                return min(float(values.sum()), quantity.field.high or 0)
        low, high = float(values.min()), float(values.max())
        if low == high and (name != "duration" or len(values) == 1 or quantity.column.single or low >= _SHORTEST_RUN):
            return low
        if name in _ONE_FOR_THE_RUN:
            reason = notice("differs", N_("A run has one value of this. Write it once, in the run's first row."))
            self._table.reject(quantity.column, records[1:], reason)
            return float("nan")
        if name == "velocity_head":
            return min(float(np.sqrt(values).mean() ** 2), high)
        return float(np.abs(values).mean()) if name == "yaw_angle" else min(max(float(values.mean()), low), high)

    def _traverse(self, records: Array) -> dict[str, Any]:
        """A reading in every point of the traverse, or in just one, which then stands for the run."""
        table = self._table
        columns = {name: self._values[name][records] for name in Point.model_fields
                   if name in self._quantities and not self._quantities[name].column.single}  # fmt: skip
        used = np.any([~np.isnan(values) for values in columns.values()], axis=0) if columns else np.zeros(0, bool)
        for name in list(columns):
            count = np.count_nonzero(~np.isnan(columns[name]))
            if (name == "velocity_head" and count) or (name == "stack_temperature" and count > 1):
                table.require(name, records[used] if table.clock is None else records[:0])
            elif count <= 1:
                del columns[name]
        if not columns:
            return {}
        table.require("point", records[used])
        labels = table.spread(table.texts["point"][1])[records[used]] if "point" in table.texts else records
        if table.clock is None and len(np.unique(labels)) < len(labels):
            message = N_("Point numbers repeat within a run; they were taken as those of another port.")
            table.note_once(notice("points_repeat", message))
        columns = {name: values[used] for name, values in columns.items()}
        if table.clock is not None and "point" in table.texts:  # a log that dwells at each point
            starts = np.flatnonzero(np.diff(labels, prepend=-1))
            columns = {name: _means(name, values, starts) for name, values in columns.items()}
        rows = zip(*(values.tolist() for values in columns.values()), strict=True)
        points = [{name: value for name, value in zip(columns, row, strict=True) if not isnan(value)} for row in rows]
        return dict.fromkeys(columns) | {"points": tuple(Point(**point) for point in points)}

    def _duration(self, group: Group) -> dict[str, float]:
        duration, clock = 0.0, self._table.clock
        if "point_duration" in self._values:
            duration = float(self._values["point_duration"][group.records].sum())
        elif group.shape == "log" and clock is not None:
            times = clock[group.records]
            duration = float(np.nanmax(times) - np.nanmin(times) + np.nanmedian(np.abs(np.diff(times[:1000]))))
        return {"duration": duration} if 1 <= duration <= (declarations(Run)["duration"].high or 0) else {}

    def _bound(self, name: str, records: Array) -> str:
        states = self._bounded[name][records]
        below, above = (states == State.BELOW).any(), states == State.ABOVE
        if below and above.any():
            reason = notice("both_bounds", N_("“{text}” is a lower bound, in a run that also has an upper bound."))
            self._table.reject(self._quantities[name].column, records[above], reason)
        return ">" if above.any() and not below else "<" if below else ""

    def require(self, name: str, group: Group) -> None:
        """Reject a run's first cell of a field if none of its cells holds anything."""
        quantity = self._quantities.get(name)
        if quantity and name in self._gaps and self._gaps[name][group.records].all():
            self._table.reject(quantity.column, group.records[:1], NO_VALUE)


def _means(name: str, values: Array, starts: Array) -> Array:
    if len(starts) == len(values):
        return values
    power, given = 2 if name == "velocity_head" else 1, ~np.isnan(values)
    with np.errstate(invalid="ignore"):
        terms = np.where(given, np.sqrt(values) if power == 2 else values, 0)
        return (np.add.reduceat(terms, starts) / np.add.reduceat(given, starts, dtype=int)) ** power
