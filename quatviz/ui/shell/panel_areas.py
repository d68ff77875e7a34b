"""The scrolling areas around the 3D view that hold a workspace's panels."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QVBoxLayout, QWidget

from quatviz.ui.widgets.basic_widgets import as_widget, separator
from quatviz.ui.widgets.panel import Panel
from quatviz.ui.widgets.scroll_area import ScrollArea
from quatviz.ui.widgets.theme import pause_scaling


class PanelArea(ScrollArea):
    """Shows one set of panels at a time, and takes no room for an empty set."""

    def __init__(self, style: str = "below") -> None:
        self._layout = QVBoxLayout()
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(0)
        super().__init__(self._layout)
        self._style = style
        self._pages: dict[object, QWidget] = {}
        self._resume_scaling: dict[object, Callable[[], None]] = {}
        self.panels: Sequence[Panel] = ()

    def hold_ready(self, key: object, panels: Sequence[Panel]) -> None:
        """Add a set of panels that stays hidden until `show_panels` asks for it."""
        self._add_page(key, panels)
        self._resume_scaling[key] = pause_scaling(self._pages[key])

    def _add_page(self, key: object, panels: Sequence[Panel]) -> None:
        page = self._pages[key] = as_widget(self._column(panels))
        page.setObjectName(self._style)
        page.hide()
        self._layout.addWidget(page)

    def show_panels(self, key: object, panels: Sequence[Panel]) -> None:
        self.panels = panels
        if panels and key not in self._pages:
            self._add_page(key, panels)
        if key in self._resume_scaling:
            self._resume_scaling.pop(key)()
        for name, page in sorted(self._pages.items(), key=lambda entry: entry[0] == key):
            page.setVisible(name == key and bool(panels))

    def _column(self, panels: Sequence[Panel]) -> QVBoxLayout:
        column = QVBoxLayout()
        column.setSpacing(0)
        for panel in panels:
            column.addWidget(panel)
        return column


class SideArea(PanelArea):
    """A column beside the view, with a separator between its panels."""

    def __init__(self) -> None:
        super().__init__(style="")  # The window's own background is the colour of a card.

    def _column(self, panels: Sequence[Panel]) -> QVBoxLayout:
        column = QVBoxLayout()
        column.setSpacing(0)
        for panel in panels:
            if column.count():
                column.addWidget(separator())
            column.addWidget(panel, int(panel.stretches))
        if not any(panel.stretches for panel in panels):
            column.addStretch()
        return column


class CornerArea(PanelArea):
    """The area in the lower right corner. Its panels stay at the bottom, however tall the area is."""

    def __init__(self) -> None:
        super().__init__("lesson")

    def _column(self, panels: Sequence[Panel]) -> QVBoxLayout:
        column = super()._column(panels)
        if not any(panel.stretches for panel in panels):
            column.insertStretch(0, 1)
        return column
