"""One row of a form: label, editor, unit, and the error that stands beneath them."""

import html
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from resources.translation import _
from solvers.declare import Declaration
from solvers.notices import InputError
from ui import theme
from ui.store import Store
from ui.widgets.basic import label, tooltip
from ui.widgets.editors import LineEditor, SliderEditor, editor_for


class Field(QWidget):
    validity_changed = Signal()

    def __init__(self, store: Store, declaration: Declaration) -> None:
        super().__init__()
        self.store, self.declaration = store, declaration
        self.path = ""
        self.is_invalid = False
        self._value: Any = None
        self._settled: Any = None  # the value before the typing began
        self._note = ""
        self._writing = False
        self.editor = editor_for(declaration)
        self.slider = SliderEditor(declaration) if declaration.slider else None
        self.caption, self.error = QLabel(), label(role="error")
        self.caption.setTextFormat(Qt.TextFormat.RichText)
        self.caption.setWordWrap(True)
        self._write_caption()
        self._lay_out()
        self.error.hide()
        origin = _("Default: {origin}").format(origin=_(declaration.origin.value)) if declaration.origin else ""
        self.setToolTip(tooltip(_(declaration.help), declaration.range_text(), origin))
        self.editor.edited.connect(self._write)
        if self.slider:
            self.slider.setAccessibleName(_(declaration.label))
            self.slider.edited.connect(self._slide)
        if isinstance(self.editor, LineEditor):
            self.editor.rejected.connect(self.mark)
            self.editor.abandoned.connect(self.reset)
            self.editor.editingFinished.connect(self._settle)

    def _lay_out(self) -> None:
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(5)
        grid.setVerticalSpacing(1)
        kind, editor = self.declaration.kind, self.declaration.editor
        longest = max((len(_(name)) for name in self.declaration.options.values()), default=0)
        digit = self.fontMetrics().horizontalAdvance("0")
        if editor == "flag":
            grid.addWidget(self.editor, 0, 0)
            grid.addWidget(self.caption, 0, 1, 1, 2)
        elif editor in ("text", "paragraph") or longest > 15:
            grid.addWidget(self.caption, 0, 0, 1, 3)
            grid.addWidget(self.editor, 1, 0, 1, 3)
        else:
            grid.addWidget(self.caption, 0, 0)
            grid.addWidget(self.editor, 0, 1, 1, 1 if kind else 2)
            self.editor.setFixedWidth(digit * 10 if kind else digit * 17 + 5)
            if kind:
                unit = label(kind.unit.symbol, "faint", wrap=False)
                unit.setFixedWidth(max(digit * 7, unit.sizeHint().width()))
                grid.addWidget(unit, 0, 2)
        grid.setColumnStretch(int(editor == "flag"), 1)
        if self.slider:
            grid.addWidget(self.slider, 2, 0, 1, 3)
        grid.addWidget(self.error, 3, 0, 1, 3)

    def show_value(self, path: str, value: Any) -> None:
        """Leaves alone what the user is typing, unless the value has changed under it."""
        if path != self.path or value != self._value:
            self.path, self._value = path, value
            if not self._writing:
                self.reset()
            elif self.slider:
                self.slider.show_value(value)

    def reset(self) -> None:
        for editor in filter(None, (self.editor, self.slider)):
            editor.show_value(self._value)
        self._settle()
        self.mark("")

    def show_note(self, note: str) -> None:
        """A quiet word after the label, such as where the value came from."""
        if note != self._note:
            self._note = note
            self._write_caption()

    def show_fallback(self, value: float | None) -> None:
        """What an empty optional number stands for."""
        if isinstance(self.editor, LineEditor) and self.declaration.kind:
            self.editor.setPlaceholderText("" if value is None else self.declaration.kind.number(value))

    def _write_caption(self) -> None:
        note = f' <small style="color:{theme.palette().inks["faint"]}"><i>{html.escape(self._note)}</i></small>'
        self.caption.setText(html.escape(_(self.declaration.label)) + (note if self._note else ""))

    def _settle(self) -> None:
        self._settled = self._value

    def _slide(self, value: Any) -> None:
        self.editor.show_value(value)
        self._write(value)
        self._settle()

    def _write(self, value: Any) -> None:
        is_typed = self.declaration.editor not in ("choice", "flag")
        self._writing = True
        try:
            self.store.edit({self.path: value}, _(self.declaration.label), merge=is_typed)
            self.mark("")
        except InputError as error:
            if not is_typed:
                self.editor.show_value(self._value)
            elif self.declaration.kind and self._settled != self._value:
                # On the way to 5000 the user typed 500, which was never meant.
                self._restore_settled()
            self.mark(str(error))
        finally:
            self._writing = False

    def _restore_settled(self) -> None:
        try:
            self.store.edit({self.path: self._settled}, _(self.declaration.label), merge=True)
        except InputError:  # other inputs have moved since
            self._settle()

    def mark(self, reason: str) -> None:
        """Show why the text is not accepted; the empty reason clears the mark."""
        if reason and self.declaration.kind and self._value is not None:
            reason += " " + _("Still using {value}.").format(value=self.declaration.kind.exact_text(self._value))
        self.show_problem(reason)
        if bool(reason) != self.is_invalid:
            self.is_invalid = bool(reason)
            self.validity_changed.emit()

    def show_problem(self, reason: str) -> None:
        """As `mark`, for an accepted value that a solver then refuses."""
        self.error.setText(reason)
        self.error.setVisible(bool(reason))
        if bool(self.editor.property("invalid")) != bool(reason):
            self.editor.setProperty("invalid", bool(reason))
            self.editor.style().unpolish(self.editor)
            self.editor.style().polish(self.editor)
