"""The existing and the modified line, edited as lists of components."""

from functools import partial
from typing import get_args

from PySide6.QtWidgets import QListWidget, QMenu, QPushButton

from reports.exhaust import views
from reports.exhaust.tables import names_of
from resources.translation import N_, _
from resources.units import INCH
from solvers.declare import Inputs, choice
from solvers.design.sizing import STANDARD_SIZES
from solvers.exhaust import Line, Pipe, Silencer
from solvers.exhaust.components import Component
from solvers.exhaust.resizing import silencer_area
from study.cases import DUTIES, LINES
from study.stations import shipped_station
from ui.dialogs import refusals_shown
from ui.exporting import Export
from ui.store import Store
from ui.tab import Tab
from ui.widgets.basic import Picker, add_action, button, fill_list, label, row
from ui.widgets.form import Form


class _Looking(Inputs):
    which: str = choice("modified", N_("Line"), LINES)
    duty: str = choice("surveyed", N_("Duty point"), DUTIES)


class ExhaustTab(Tab):
    def build(self) -> None:
        self.looking = Store(_Looking(), self)
        self.choices = self.add_input(Form(self.looking, ""))
        self.owner = self.add_input(label(role="faint"))
        self.components = self.add_input(QListWidget())
        self.components.setAccessibleName(_("Components"))
        self.components.setFixedHeight(self.fontMetrics().height() * 6)
        self.add = QPushButton(f"{_('Add')} ▾")
        self.add.setMenu(menu := QMenu(self))
        for kind in get_args(Component):
            add_action(menu, _(kind.title), partial(self.add_component, kind))
        up = button("↑", self.move_up, help=_("Move towards the engine"))
        down = button("↓", self.move_down, help=_("Move towards the mouth"))
        self.add_input(row(self.add, button(_("Remove"), self.remove_component), up, down))
        self.sizes = Picker(_("Silencer size"))
        self.sizes.activated.connect(self._set_size)
        self._size_row = self.add_input(row(label(_("Silencer size")), self.sizes))
        self.form = self.add_form(self._component_path, applies=views.applies, defaults=self._shipped)
        self.add_input(button(_("Copy from the other line"), self.copy_other))
        self.add_page(_("Line"), views.line_page)
        self.add_page(_("Checks"), views.checks_page)
        self.add_page(_("Growth and resonance"), views.mechanical_page)
        self.looking.changed.connect(self.refresh)
        self.components.currentRowChanged.connect(self.refresh)

    @property
    def line_path(self) -> str:
        return f"{self.session.study.equipment_path}.{self.looking.value.which}"

    @property
    def line(self) -> Line:
        return self.session.study.value_at(self.line_path)

    @property
    def index(self) -> int:
        last, chosen = len(self.line.components) - 1, self.components.currentRow()
        return min(chosen, last) if chosen >= 0 else last

    def case(self) -> views.Shown:
        return views.Shown(self.session.study.case(), self.looking.value.which, self.looking.value.duty, self.index)

    def exports(self) -> list[Export]:
        study = self.session.study
        stem = f"{_('Exhaust')} {study.case().name}"
        return [Export(_("Exhaust line report"), stem, partial(views.exhaust_report, study.case(), study.company))]

    def follow_study(self) -> None:
        study = self.session.study
        shared = _("These lines are shared by the engines of {station}.").format(station=study.station.name)
        self.owner.setText(_("This engine has lines of its own.") if study.engine.equipment else shared)
        fill_list(self.components, names_of(self.line), self.index)
        self.form.refresh()
        component = self.line.components[self.index]
        self._size_row.setVisible(isinstance(component, Silencer))
        if isinstance(component, Silencer):
            near = (n for n, size in enumerate(STANDARD_SIZES) if abs(silencer_area(size) / component.area - 1) < 0.01)
            self.sizes.offer([f"{size / INCH:.0f} in" for size in STANDARD_SIZES], next(near, -1))

    def _set_size(self, position: int) -> None:
        self.session.edit(
            {f"{self._component_path()}.area": silencer_area(STANDARD_SIZES[position])}, _("Silencer size")
        )

    def add_component(self, kind: type[Component]) -> None:
        """After the chosen one, and sized to suit it."""
        index, bore = self.index, self.line.bores()[self.index][1]
        sizes = {Pipe: {"bore": bore}, Silencer: {"area": max(round(silencer_area(bore), 4), 0.002)}}
        components = list(self.line.components)
        components.insert(index + 1, kind().with_values(sizes.get(kind, {})))
        self._set(components, index + 1, _("Add component"))

    def remove_component(self) -> None:
        components = list(self.line.components)
        del components[self.index]
        self._set(components, self.index, _("Remove component"))

    def move_up(self) -> None:
        self._move(self.index - 1)

    def move_down(self) -> None:
        self._move(self.index + 1)

    def copy_other(self) -> None:
        other = next(which for which in LINES if which != self.looking.value.which)
        self._set(list(self.session.study.case().line(other).components), self.index, _("Copy from the other line"))

    def _move(self, target: int) -> None:
        components = list(self.line.components)
        if 0 <= target < len(components):
            components.insert(target, components.pop(self.index))
            self._set(components, target, _("Move component"))

    def _set(self, components: list[Component], chosen: int, edit: str) -> None:
        with refusals_shown(self):
            self.session.edit({f"{self.line_path}.components": tuple(components)}, edit)
            self.components.setCurrentRow(min(chosen, len(components) - 1))

    def _component_path(self) -> str:
        return f"{self.line_path}.components.{self.index}"

    def _shipped(self) -> Component | None:
        station, kind = shipped_station(self.session.study.station.name), type(self.line.components[self.index])
        return (
            next((each for each in station.equipment.existing.components if type(each) is kind), None)
            if station and kind is Silencer
            else None
        )
