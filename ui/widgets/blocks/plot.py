"""What charts and maps share: axes, legend, zoom and the cursor's read-out."""

import html
import math
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel

from reports.blocks import Axis
from resources.translation import _
from resources.units import localised
from ui import theme
from ui.widgets.basic import add_action, label
from ui.widgets.blocks.card import Card

_LEGEND_MARKS = {"line": "━━", "dashed": "╍╍", "points": "●", "marked": "━●━", "bars": "■"}


class _Ruler(pg.AxisItem):
    """Ticks with the language's decimal mark, and in quarter turns for crank angles."""

    in_degrees = False
    names: Sequence[str] = ()

    def tickValues(self, low: float, high: float, size: float) -> Any:
        if groups := self._groups(size):
            centres = [(places[0] + places[-1]) / 2 + 0.001 for places in groups]
            return [(1, [*range(len(self.names)), *centres])]
        if self.names:
            widest = max(map(self.getViewWidget().fontMetrics().horizontalAdvance, _lines(self.names))) + 6
            step = max(1, math.ceil(min(widest, 70) * (high - low) / max(size, 1)))
            return [(step, [place for place in range(0, len(self.names), step) if low <= place <= high])]
        if self.logMode and high - low > 0.9:
            multiples = (1, 2, 5) if size / (high - low) > 55 else (1,)
            powers = range(math.floor(max(low, -30)), math.ceil(min(high, 30)) + 1)
            marks = [power + math.log10(multiple) for power in powers for multiple in multiples]
            return [(1, [mark for mark in marks if low <= mark <= high])]
        rough = (high - low) / max(size / (70 if self.orientation == "bottom" else 26), 2)
        if not 0 < rough < math.inf:
            return []
        magnitude = 10.0 ** math.floor(math.log10(rough))
        steps = (30, 90, 180, 360) if self.in_degrees and 22 < rough < 360 else [m * magnitude for m in (1, 2, 5, 10)]
        spacing = next(each for each in steps if each >= rough * 0.85)
        return [(spacing, [n * spacing for n in range(math.ceil(low / spacing), math.floor(high / spacing) + 1)])]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        if self._groups(self.geometry().width()):
            heads = [self.names[int(value)].partition("\n") for value in values]
            return [
                f"\n{head[0]}" if value % 1 else head[2].rpartition(" ")[2][-3:]
                for value, head in zip(values, heads, strict=True)
            ]
        if self.names:
            room = spacing * self.geometry().width() / max(self.range[1] - self.range[0], 1e-9) - 4
            return [self._fitted(self.names[int(value)], int(room)) for value in values]
        if self.logMode:
            return [localised(f"{10**value:.3g}" if value < 3 else f"{10**value:.0f}") for value in values]
        places = max(0, -math.floor(math.log10(spacing) + 1e-9))
        return [localised(f"{value:z.{places}f}") for value in values]

    def _groups(self, size: float) -> list[list[int]]:
        """Many names such as "Baeza\\nALCO 3" are shown as 1 2 3… over one "Baeza"."""
        if not self.names or not 11 < size / len(self.names) < 60 or not all("\n" in name for name in self.names):
            return []
        return [
            list(places)
            for _head, places in groupby(range(len(self.names)), lambda i: self.names[i].partition("\n")[0])
        ]

    def boundingRect(self) -> Any:
        # pyqtgraph drops a label that sticks out, which the first and the last always do.
        return super().boundingRect().adjusted(-20, -9, 20, 9)

    def _fitted(self, name: str, room: int) -> str:
        """On two lines, and shortened only if that is not enough."""
        metrics = self.getViewWidget().fontMetrics()
        if metrics.horizontalAdvance(name) > room and "\n" not in name and " " in name:
            gaps = [index for index, letter in enumerate(name) if letter == " "]
            cut = min(gaps, key=lambda index: abs(index - len(name) / 2))
            name = f"{name[:cut]}\n{name[cut + 1 :]}"
        return "\n".join(metrics.elidedText(line, Qt.TextElideMode.ElideRight, room) for line in name.split("\n"))


def _lines(names: Sequence[str]) -> list[str]:
    return [word for name in names for word in name.split()] or [""]


class _Plot(pg.PlotWidget):
    def sizeHint(self) -> QSize:
        return QSize(260, 105)


class PlotCard(Card):
    def __init__(self) -> None:
        self.rulers = {
            side: _Ruler(side, pen=theme.colour("faint"), textPen=theme.colour("ink")) for side in ("left", "bottom")
        }
        self.plot = _Plot(background=theme.colour("paper"), axisItems=self.rulers, enableMenu=False)
        self.plot.setMinimumSize(200, 105)
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.legend = QLabel()
        self.legend.setTextFormat(Qt.TextFormat.RichText)
        self.legend.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.legend.setWordWrap(True)
        super().__init__(self.plot, self.legend)
        self.readout = label(wrap=False)
        self.readout.setParent(self.plot)
        self.readout.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        inks = theme.palette().inks
        self.readout.setStyleSheet(f"background: {inks['ground']}; border: 1px solid {inks['rule']}; padding: 3px;")
        self.readout.hide()
        self.view = self.plot.getViewBox()
        self.view.disableAutoRange()
        self.plot.hideButtons()
        self.plot.getPlotItem().layout.setContentsMargins(0, 8, 16, 0)
        for ruler in self.rulers.values():
            ruler.enableAutoSIPrefix(False)  # or kPa becomes kkPa
            ruler.setTickPen(theme.colour("rule"))
            ruler.setStyle(tickAlpha=255, hideOverlappingLabels=False)
            ruler.setGrid(255)
            ruler.setZValue(-1000)
        self.is_zoomed = False
        self._legend_width = 0
        self._home: tuple[Any, Any] | None = None
        self._axes: object = None
        self.view.sigRangeChangedManually.connect(self._note_zoom)
        self.plot.scene().sigMouseMoved.connect(self._hover)
        self.plot.scene().sigMouseClicked.connect(self._click)
        add_action(self.menu, _("Show all (double click)"), self.show_all)
        self.offer_image()

    def set_axes(self, x: Axis, y: Axis, categories: Sequence[str] = ()) -> None:
        axes = (x.title, y.title, x.log, y.log, tuple(categories))
        if axes == self._axes:
            return
        self._axes, self.is_zoomed, self._home = axes, False, None
        self.rulers["bottom"].names = categories
        self.rulers["bottom"].setHeight(
            self.fontMetrics().height() * (3 if x.title else 2) + 12 if categories else None
        )
        for ruler, axis in ((self.rulers["bottom"], x), (self.rulers["left"], y)):
            ruler.in_degrees, ruler.logMode, ruler.picture = axis.kind.unit.symbol == "°", axis.log, None
            ruler.setLabel(html.escape(axis.title), color=theme.palette().inks["ink"])
            ruler.update()

    def set_home(self, x_range: tuple[float, float], y_range: tuple[float, float]) -> None:
        """The whole picture. It is left alone while the user has zoomed in."""
        if (x_range, y_range) != self._home:
            self._home = (x_range, y_range)
            if not self.is_zoomed:
                self.show_all()

    def show_all(self) -> None:
        self.is_zoomed = False
        if self._home:
            self.view.setRange(xRange=self._home[0], yRange=self._home[1], padding=0)

    def set_legend(self, entries: Sequence[tuple[str, str, str]]) -> None:
        """(name, style, ink) for each entry."""
        parts = [
            f'<span style="color:{theme.colour(ink).name()}">{_LEGEND_MARKS[style]}</span>&nbsp;'
            + html.escape(name).replace(" ", "&nbsp;")
            for name, style, ink in entries
            if name
        ]
        if (text := " &nbsp; ".join(parts)) != self.legend.text() or not parts:
            self.legend.setText(text)
            self.legend.setVisible(bool(parts))
            self._legend_width = sum(
                self.fontMetrics().horizontalAdvance(name) + 42 for name, _style, _ink in entries if name
            )
            self._place_legend()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_legend()

    def _place_legend(self) -> None:
        """Beside the title where it fits, since height is what a small screen lacks."""
        fits = self._legend_width + self.title.fontMetrics().horizontalAdvance(self.title.text()) + 60 < self.width()
        if fits == self.legend.wordWrap():
            self.legend.setWordWrap(not fits)
            for layout in (self.header, self.column):
                layout.removeWidget(self.legend)
            self.header.insertWidget(1, self.legend) if fits else self.column.addWidget(self.legend)

    def read_at(self, x: float, y: float) -> list[str]:
        """The read-out's lines for a point in plot coordinates."""
        raise NotImplementedError

    def hide_cursor(self) -> None:
        self.readout.hide()

    def leaveEvent(self, event: QEvent) -> None:
        self.hide_cursor()

    def _hover(self, position: QPointF) -> None:
        area, point = self.view.sceneBoundingRect(), self.view.mapSceneToView(position)
        lines = self.read_at(point.x(), point.y()) if self.block and area.contains(position) else []
        if not lines:
            self.hide_cursor()
            return
        self.readout.setText("\n".join(lines))
        self.readout.adjustSize()
        on_left = position.x() > area.center().x()
        self.readout.move(int(area.left() + 4 if on_left else area.right() - self.readout.width() - 4), int(area.top()))
        self.readout.show()

    def _click(self, event: Any) -> None:
        if event.double():
            self.show_all()

    def _note_zoom(self, *changed: Any) -> None:
        self.is_zoomed = True
