"""The open study: its undo history and its file."""

import time
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from resources.translation import _
from solvers.declare import Inputs
from study.document import Study
from ui.store import Store

_PAUSE = 2.0  # seconds without a keystroke, after which an edit starts a new undo step


class _Edit(QUndoCommand):
    """The study before and after. They share all that did not change, so a step costs little memory."""

    def __init__(self, session: "Session", after: Inputs, label: str, merge_key: str) -> None:
        super().__init__(label)
        self.session, self.before, self.after = session, session.value, after
        self.merge_key, self.time = merge_key, time.monotonic()

    def redo(self) -> None:
        self.session.show(self.after)

    def undo(self) -> None:
        self.session.show(self.before)
        self.session.announced.emit(_("Undone: {edit}").format(edit=self.text()))  # it may be on another tab


class Session(Store):
    announced = Signal(str)  # a line for the status bar

    def __init__(self, study: Study, parent: QObject | None = None) -> None:
        super().__init__(study, parent)
        self.path: Path | None = None
        self.history = QUndoStack(self)
        self.history.setUndoLimit(1000)
        self._last: _Edit | None = None

    @property
    def study(self) -> Study:
        return self.value

    @property
    def is_modified(self) -> bool:
        return not self.history.isClean()

    def replace(self, value: Inputs, label: str = "", merge_key: str = "") -> None:
        if value == self.value:
            return
        last, history = self._last, self.history
        # Merged here and not by Qt, since PySide never frees the Python side of a command that Qt has merged.
        is_open = not history.canRedo() and not history.isClean()
        if last and is_open and merge_key == last.merge_key != "" and time.monotonic() - last.time < _PAUSE:
            self._extend(last, value)
        else:
            self._last = _Edit(self, value, label, merge_key)
            history.push(self._last)

    def _extend(self, last: _Edit, value: Inputs) -> None:
        last.after, last.time = value, time.monotonic()
        self.show(value)
        if value == last.before:  # typed back to where it began, so there is nothing to undo
            self._last = None
            last.setObsolete(True)
            self.history.undo()

    def choose(self, station: int, engine: int) -> None:
        """Looking at another engine is not an edit."""
        self.show(self.study.choosing(station, engine))

    def open(self, study: Study, path: Path | None, *, modified: bool = False) -> None:
        self.path, self.value, self._last = path, study, None
        self.history.clear()
        if modified:
            self.history.resetClean()
        self.changed.emit()
