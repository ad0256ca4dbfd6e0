"""Every rejected cell. They are worded as they scroll into view, since a long log may have many."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QTableView

from resources.translation import _
from study.importing.fields import Rejection
from ui.widgets.basic import tooltip

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class _Model(QAbstractTableModel):
    rejections: list[Rejection] = []  # noqa: RUF012 - replaced, never changed

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.rejections)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 5

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignLeft
        heads = (_("Sheet"), _("Row"), _("Column"), _("Heading in the file"), _("Reason"))
        return (
            heads[section] if role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal else None
        )

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        rejection = self.rejections[index.row()]
        place = rejection.place
        text = str((place.sheet, place.row, place.column, place.heading, rejection.why())[index.column()])
        return text if role == Qt.ItemDataRole.DisplayRole else tooltip(text)


class RejectionList(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(self)
        self.setModel(self._model)
        self.setAccessibleName(_("Rejected cells"))
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setStretchLastSection(True)
        for index, letters in enumerate((18, 9, 11, 36)):
            self.setColumnWidth(index, letters * self.fontMetrics().averageCharWidth())

    def show_rejections(self, rejections: list[Rejection]) -> None:
        self._model.beginResetModel()
        self._model.rejections = rejections
        self._model.endResetModel()
        self.setColumnHidden(0, not any(each.place.sheet for each in rejections[:1]))
