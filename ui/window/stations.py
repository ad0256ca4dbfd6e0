"""Adding, copying, editing and removing stations, engines and engine models. Every change can be undone."""

from collections.abc import Callable
from typing import Any

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QListWidget,
    QTabWidget,
    QWidget,
)

from resources.translation import _
from solvers.flue_gas import Reading
from solvers.notices import InputError
from study import editing
from study.document import Study
from study.engine_models import shipped_model
from study.stations import shipped_station
from ui.dialogs import ask, refusals_shown
from ui.session import Session
from ui.widgets.basic import Picker, Scroller, Slot, button, column, fill_list, label, row, stack_in
from ui.widgets.form import Form


class _Name(QWidget):
    """A name is changed when the typing ends, since other things refer to it."""

    def __init__(self, session: Session, title: str, rename: Callable[[Study, str], Study]) -> None:
        super().__init__()
        self.session, self._rename = session, rename
        self.editor, self.error = QLineEdit(), label(role="error")
        self.editor.setAccessibleName(title)
        stack_in(self, row(label(title, wrap=False), self.editor), self.error, spacing=1)
        self.error.hide()
        self.editor.editingFinished.connect(self._finish)

    def show_name(self, name: str) -> None:
        self.editor.setText(name)
        self.error.hide()

    def _finish(self) -> None:
        if self.editor.isModified():
            self.editor.setModified(False)
            try:
                self.session.replace(self._rename(self.session.study, self.editor.text().strip()), _("Rename"))
            except InputError as error:
                self.error.setText(str(error))
                self.error.show()


def _scrolled(*widgets: QWidget) -> Scroller:
    area, sheet = Scroller(), QWidget()
    sheet.setObjectName("sheet")
    stack_in(sheet, *widgets, None, margin=10)
    area.setWidget(sheet)
    return area


def _buttons(add: Slot, copy: Slot, remove: Slot) -> QWidget:
    return row(button(_("Add"), add), button(_("Copy"), copy), button(_("Remove"), remove))


class StationsDialog(QDialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self.session = session
        self._model_index = 0
        self.setWindowTitle(_("Stations and engines"))
        self.resize(1040, 600)
        self.pages = QTabWidget()
        self.pages.addTab(self._fleet_page(), _("Stations and engines"))
        self.pages.addTab(self._models_page(), _("Engine models"))
        self.pages.addTab(
            _scrolled(Form(session, "", only=["company"]), label(_("Fuel"), "heading"), Form(session, "fuel")),
            _("Company and fuel"),
        )
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.button(QDialogButtonBox.StandardButton.Close).setAutoDefault(False)
        buttons.rejected.connect(self.accept)
        stack_in(self, self.pages, buttons, margin=8)
        QShortcut(QKeySequence.StandardKey.Undo, self).activated.connect(session.history.undo)
        QShortcut(QKeySequence.StandardKey.Redo, self).activated.connect(session.history.redo)
        session.changed.connect(self._follow)
        self._follow()

    def _fleet_page(self) -> QWidget:
        session = self.session
        self.stations, self.engines = QListWidget(), QListWidget()
        self.station_name = _Name(session, _("Name"), editing.rename_station)
        self.engine_name = _Name(session, _("Name"), editing.rename_engine)
        self.model = Picker(_("Engine model"))
        self.own_equipment = QCheckBox(_("This engine has its own equipment and lines"))
        self.own_reading = QCheckBox(_("Use typed readings instead of the survey's"))
        self.equipment_heading = label(role="heading")
        lists = column(
            label(_("Stations"), "heading"), self.stations,
            _buttons(self.add_station, self.copy_station, self.remove_station),
            label(_("Engines"), "heading"), self.engines,
            _buttons(self.add_engine, self.copy_engine, self.remove_engine),
        )  # fmt: skip
        lists.setFixedWidth(250)
        station = _scrolled(
            label(_("Station"), "heading"), self.station_name,
            Form(session, lambda: f"stations.{session.study.chosen_station}", without=["name"], defaults=self._shipped),
            self.equipment_heading, row(label(_("Engine model"), wrap=False), self.model),
            Form(session, lambda: session.study.equipment_path, fold=False, defaults=self._shipped_equipment),
            label(_("The exhaust lines are edited on the Exhaust tab."), "faint"),
        )  # fmt: skip
        engine = _scrolled(
            label(_("Engine"), "heading"), self.engine_name, self.own_equipment, self.own_reading,
            Form(session, lambda: f"{session.study.engine_path}.reading", fold=False),
        )  # fmt: skip
        self.stations.currentRowChanged.connect(self._choose_station)
        self.engines.currentRowChanged.connect(self._choose_engine)
        self.model.activated.connect(self._use_model)
        self.own_equipment.clicked.connect(self._set_own_equipment)
        self.own_reading.clicked.connect(self._set_own_reading)
        return row(lists, station, engine)

    def _models_page(self) -> QWidget:
        self.models = QListWidget()
        self.model_name = _Name(
            self.session, _("Name"), lambda study, name: editing.rename_model(study, self._index(), name)
        )
        buttons = row(button(_("Copy"), self.copy_model), button(_("Remove"), self.remove_model))
        listing = column(label(_("Engine models"), "heading"), self.models, buttons)
        listing.setFixedWidth(250)
        form = Form(
            self.session, lambda: f"models.{self._index()}", without=["name"], fold=False, defaults=self._shipped_model
        )
        hint = label(
            _("For another engine, copy a model, enter its geometry and rated point, and calibrate it."), "faint"
        )
        self.models.currentRowChanged.connect(self._choose_model)
        return row(listing, _scrolled(self.model_name, hint, form))

    def _index(self) -> int:
        return min(self._model_index, len(self.session.study.models) - 1)

    def _shipped(self) -> Any:
        return shipped_station(self.session.study.station.name)

    def _shipped_equipment(self) -> Any:
        return station.equipment if (station := self._shipped()) else None

    def _shipped_model(self) -> Any:
        return shipped_model(self.session.study.models[self._index()].name)

    def _follow(self) -> None:
        study = self.session.study
        models = [model.name for model in study.models]
        fill_list(self.stations, [station.name for station in study.stations], study.chosen_station)
        fill_list(self.engines, [engine.name for engine in study.station.engines], study.chosen_engine)
        fill_list(self.models, models, self._index())
        self.station_name.show_name(study.station.name)
        self.engine_name.show_name(study.engine.name)
        self.model_name.show_name(models[self._index()])
        self.model.offer(models, models.index(study.value_at(study.equipment_path).model))
        self.own_equipment.setChecked(study.engine.equipment is not None)
        self.own_reading.setChecked(study.engine.reading is not None)
        owner = study.engine.name if study.engine.equipment else study.station.name
        self.equipment_heading.setText(_("Equipment of {name}").format(name=owner))

    def _change(self, label: str, change: Callable[[Study], Study], name: _Name | None = None) -> None:
        with refusals_shown(self):
            self.session.replace(change(self.session.study), label)
            if name:
                name.editor.setFocus()
                name.editor.selectAll()

    def _confirmed(self, name: str) -> bool:
        question = _("Remove {name}, with its readings and recorded cases? Undo brings them back.").format(name=name)
        return ask(self, question, [_("Remove")]) == 0

    def add_station(self) -> None:
        self._change(_("Add station"), lambda study: editing.add_station(study, _("New station")), self.station_name)

    def copy_station(self) -> None:
        name = self.session.study.station.name
        self._change(
            _("Copy station"), lambda study: editing.add_station(study, name, copy_engines=True), self.station_name
        )

    def remove_station(self) -> None:
        if self._confirmed(self.session.study.station.name):
            self._change(_("Remove station"), editing.remove_station)

    def add_engine(self) -> None:
        self._change(_("Add engine"), editing.add_engine, self.engine_name)

    def copy_engine(self) -> None:
        self._change(_("Copy engine"), lambda study: editing.add_engine(study, copy=True), self.engine_name)

    def remove_engine(self) -> None:
        if self._confirmed(self.session.study.engine.name):
            self._change(_("Remove engine"), editing.remove_engine)

    def copy_model(self) -> None:
        source, self._model_index = self._index(), len(self.session.study.models)
        self._change(_("Copy engine model"), lambda study: editing.copy_model(study, source), self.model_name)

    def remove_model(self) -> None:
        self._change(_("Remove engine model"), lambda study: editing.remove_model(study, self._index()))

    def _choose_station(self, index: int) -> None:
        self.session.choose(index, 0)

    def _choose_engine(self, index: int) -> None:
        self.session.choose(self.session.study.chosen_station, index)

    def _choose_model(self, index: int) -> None:
        self._model_index = index
        self.session.changed.emit()

    def _use_model(self, index: int) -> None:
        study = self.session.study
        path = study.equipment_path
        if study.models[index].name != study.value_at(path).model:
            self.session.edit(
                {f"{path}.model": study.models[index].name, f"{path}.rated_power": None}, _("Engine model")
            )

    def _set_own_equipment(self) -> None:
        study = self.session.study
        own = study.station.equipment if self.own_equipment.isChecked() else None
        self.session.edit({f"{study.engine_path}.equipment": own}, _("Equipment"))

    def _set_own_reading(self) -> None:
        study = self.session.study
        start = study.case().reading or Reading(barometric_pressure=study.station.barometric_pressure)
        self.session.edit(
            {f"{study.engine_path}.reading": start if self.own_reading.isChecked() else None}, _("Readings")
        )
