"""The strip along the top: workspaces, notices, and the unit of angle."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QSizePolicy

from quatviz.model import edits
from quatviz.ui import workspaces
from quatviz.ui.context import Context
from quatviz.ui.panel import Panel
from quatviz.ui.theme import px
from quatviz.ui.widgets.buttons import Segments
from quatviz.ui.widgets.text import label, row

_NOTICE_MS = 12_000


class Header(Panel):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Workspaces")
        self.setObjectName("header")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.tabs = Segments(
            "Workspace", workspaces.TITLES, lambda name: context.go(edits.open_workspace(name)), "", "tab"
        )
        self.watch(lambda state: state.workspace, self.tabs.set_value)

        self.notice = label(ink="accent", size=13)
        self.notice.setWordWrap(True)
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.notice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._expiry = QTimer(self, singleShot=True, interval=_NOTICE_MS)
        self._expiry.timeout.connect(self.notice.clear)

        self.unit = Segments(
            "Unit of angles",
            {True: "deg", False: "rad"},
            lambda degrees: self.send(edits.display(degrees=degrees)),
            "Show angles in degrees or in radians.",
        )
        self.watch(lambda state: state.display.degrees, self.unit.set_value)
        self.bar = row(self.tabs, self.notice, self.unit, spacing=12)
        self.bar.setStretch(1, 1)
        self.column.setContentsMargins(px(2), 0, px(14), 1)
        self.column.addLayout(self.bar)

    def notify(self, text: str) -> None:
        self.notice.setText(text)
        self._expiry.start()
