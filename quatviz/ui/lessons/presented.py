"""What stands around the picture while presenting: the named controls and the caption."""

from collections.abc import Callable, Sequence
from typing import Literal

from PySide6.QtCore import Qt

from quatviz.model.knobs import KNOBS, PANELS, Expression, Pairs
from quatviz.model.state import State
from quatviz.scene.caption_text import Piece, caption_of
from quatviz.ui.context import Context
from quatviz.ui.knobs import Knobs
from quatviz.ui.lessons.bar import place_in_lesson
from quatviz.ui.panel import Panel
from quatviz.ui.panels.axis_angle import AxisAnglePanel
from quatviz.ui.panels.euler import EulerPanel
from quatviz.ui.panels.matrix import MatrixPanel
from quatviz.ui.panels.misorientation import MisorientationPanel
from quatviz.ui.panels.quaternion import QuaternionPanel
from quatviz.ui.theme import px
from quatviz.ui.widgets.formula import CaptionView
from quatviz.ui.widgets.text import Readout

_PANELS: dict[str, Callable[[Context], Panel]] = {
    "axis-angle": AxisAnglePanel,
    "quaternion": QuaternionPanel,
    "euler": lambda context: EulerPanel(context, foldable=False),
    "matrix": lambda context: MatrixPanel(context, plain=True),
    "misorientation": lambda context: MisorientationPanel(context, plain=True),
}
_MOST_IN_A_ROW = 3
Place = Literal["caption", "below", "side"]


def place_for(keys: Sequence[str], *, has_caption: bool) -> Place:
    """Wherever the controls take the least from the picture."""
    if len(keys) > _MOST_IN_A_ROW or any(key in PANELS or isinstance(KNOBS[key], Pairs) for key in keys):
        return "side"
    return "caption" if has_caption and len(keys) == 1 and not isinstance(KNOBS[keys[0]], Expression) else "below"


def control_panels(context: Context, keys: Sequence[str], place: Place) -> list[Panel]:
    panels = [_PANELS[key](context) for key in keys if key in PANELS]
    if knobs := [key for key in keys if key not in PANELS]:
        panels.insert(0, Knobs(context, knobs, in_a_row=place == "below"))
        panels[0].column.setContentsMargins(px(14), px(2 if place == "below" else 12), px(14), px(6))
        panels[0].column.setAlignment(Qt.AlignmentFlag.AlignVCenter)
    return panels


def presented_caption(state: State) -> list[Piece]:
    """On a visit to another page, the step's words would be about a picture that is not there."""
    if state.step and state.step.state.page != state.page:
        return [Piece(f"R returns to step {state.step_index + 1}.")]
    return caption_of(state)


class PresentedCaption(Panel):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Lesson")
        self.setObjectName("lesson")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        caption, place = CaptionView(25), Readout(ink="muted", size=12, right=True)
        caption.setFixedHeight(px(80))
        self.column.setContentsMargins(px(28), px(6), px(28), px(2))
        self.column.setSpacing(0)
        self.column.addWidget(caption)
        self.column.addWidget(place)
        self.watch(presented_caption, caption.set_pieces)
        self.watch(place_in_lesson, place.set_text)
