"""The open lesson's caption, and the buttons that move through it."""

from collections.abc import Callable

from PySide6.QtCore import Qt

from quatviz.model.state import State
from quatviz.scene.caption_text import caption_of
from quatviz.ui.context import Context
from quatviz.ui.panel import Panel
from quatviz.ui.theme import px
from quatviz.ui.widgets.buttons import Button
from quatviz.ui.widgets.formula import CaptionView
from quatviz.ui.widgets.text import Readout, row


def place_in_lesson(state: State) -> str:
    if not (state.lesson and state.step):
        return ""
    return f"{state.step_index + 1} / {len(state.lesson.steps)}   {state.lesson.title}"


class LessonBar(Panel):
    def __init__(self, context: Context, write: Callable[[], object], close: Callable[[], object]) -> None:
        super().__init__(context, "Lesson")
        self.setObjectName("lesson")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        caption, place = CaptionView(18), Readout(ink="muted", size=14)
        caption.setFixedHeight(px(72))
        back = Button("Back", lambda: context.step_by(-1), "The step before (Page Up).")
        onward = Button("Next", lambda: context.step_by(1), "The next step (Page Down).", "primary")
        again = Button("As written", lambda: context.step_by(0), "Return to this step as it was written (F6).")
        self.column.setContentsMargins(px(14), px(6), px(14), px(8))
        self.column.addWidget(caption)
        buttons = Button("Close", close, "Close the lesson."), Button("Edit lesson", write), again, back, onward
        self.column.addLayout(row(place, *buttons))
        self.watch(caption_of, caption.set_pieces)
        self.watch(place_in_lesson, place.set_text)
        self.watch(lambda state: state.step_index > 0, back.setEnabled)
        self.watch(
            lambda state: bool(state.lesson and state.step_index + 1 < len(state.lesson.steps)), onward.setEnabled
        )
