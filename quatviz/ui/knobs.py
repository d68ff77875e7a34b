"""The widgets for each kind of control in model.knobs."""

import math
from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QLayout, QVBoxLayout

from quatviz.core.errors import RotationError
from quatviz.formats.expression import MAX_LENGTH, ExpressionError
from quatviz.formats.number_text import angle_text, fixed, round_angle_text, sentence
from quatviz.model import animation, edits
from quatviz.model.knobs import KNOBS, Choice, Expression, Point, Range, calculation
from quatviz.model.state import Name, State
from quatviz.scene.palette import AXIS_ROLES
from quatviz.ui.context import Context
from quatviz.ui.panel import Panel
from quatviz.ui.theme import px
from quatviz.ui.widgets.buttons import Button, Dropdown, Segments
from quatviz.ui.widgets.fields import Field, FieldGroup, NumberField
from quatviz.ui.widgets.slider import Slider
from quatviz.ui.widgets.text import STRETCH, Readout, label, paragraph, restyle, row, symbol

_MOST_SEGMENTS = 4


class Knobs(Panel):
    """The named controls, one above the other."""

    def __init__(self, context: Context, keys: Sequence[str]) -> None:
        super().__init__(context, "Controls")
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(px(4))
        for key in keys:
            self.column.addLayout(self._build(key))

    def _build(self, key: str) -> QLayout:
        knob = KNOBS[key]
        if isinstance(knob, Range):
            return self._range(key, knob)
        if isinstance(knob, Choice):
            return self._choice(knob)
        if isinstance(knob, Point):
            return self._point(knob)
        assert isinstance(knob, Expression)
        return self._expression(knob)

    def _range(self, key: str, knob: Range) -> QLayout:
        def moved(value: float, gesture: object) -> None:
            # Steps are decimal fractions, which would miss a stage's whole number by a rounding error.
            self.send(knob.write(min(max(value if knob.is_angle else round(value, 12), knob.low), knob.high)), gesture)

        snap = math.pi / 2 if knob.is_angle else 1.0
        slider = Slider(knob.title, (knob.low, knob.high), knob.step, moved, knob.ink, snap)
        self.watch(knob.read, slider.set_value)
        value = Readout(face="bold", right=True)
        if knob.is_angle:
            low, high = round(math.degrees(knob.low)), round(math.degrees(knob.high))
            ticks = range(low, high + 1, (high - low) // 4)
            self.watch(
                lambda state: state.display.degrees,
                lambda degrees: slider.set_ticks(
                    {math.radians(at): round_angle_text(at, degrees=degrees) for at in ticks}
                ),
            )
            self.watch(lambda state: angle_text(knob.read(state), degrees=state.display.degrees), value.set_text)
        elif knob.ticks:
            slider.set_ticks(knob.ticks)
        else:
            self.watch(lambda state: fixed(knob.read(state), 2), value.set_text)

        top = row(label(knob.title), value, spacing=8)
        if knob.seconds:
            player = self.context.player
            play = Button("", lambda: player.toggle(animation.sweep(self.context.state, key)), kind="chip")
            play.setAccessibleName(f"Play: {knob.title}")
            play.setFixedWidth(px(30))
            self.watch(lambda _: "pause" if player.playing == key else "play", play.set_glyph)
            top.addWidget(play)
        return _stacked(top, row(slider), spacing=0)

    def _choice(self, knob: Choice) -> QLayout:
        kind = Segments if len(knob.options) <= _MOST_SEGMENTS else Dropdown
        choice: Segments[str] | Dropdown[str] = kind(
            knob.title, knob.options, lambda value: self.send(knob.write(value))
        )
        choice.setFixedWidth(px(204))
        self.watch(knob.read, choice.set_value)
        return row(label(knob.title), STRETCH, choice, spacing=0)

    def _point(self, knob: Point) -> QLayout:
        fields = [NumberField(f"{knob.title}: {letter}", 0.1) for letter in knob.letters]
        FieldGroup(self, fields, knob.read, knob.write)
        pairs = (
            row(symbol(letter, letter if letter in AXIS_ROLES else "ink"), field, spacing=1)
            for letter, field in zip(knob.letters, fields, strict=True)
        )
        return _stacked(row(label(knob.title)), row(*pairs, spacing=10), spacing=2)

    def _expression(self, knob: Expression) -> QLayout:
        field, problem = Field(knob.title), paragraph(ink="error", lines=2)
        field.setFixedHeight(px(32))
        field.setMaxLength(20 * MAX_LENGTH)
        field.textEdited.connect(lambda text: self.send(knob.write(text), field.gesture))
        self.watch(knob.read, field.show_text)
        examples = Dropdown(
            "Examples", {text: text for text in knob.examples}, lambda text: self.send(knob.write(text))
        )
        examples.setPlaceholderText("Examples")
        self.watch(knob.read, examples.set_value)

        def send_to(name: Name) -> None:
            try:
                self.send(edits.assign(name, calculation(self.context.state).value.wxyz))
            except RotationError as error:
                problem.setText(sentence(error))

        def show_problem(message: str) -> None:
            problem.setText(message)
            restyle(field, "wrong", bool(message))

        self.watch(lambda state: (_problem(state), knob.read(state)), lambda found: show_problem(found[0]))
        meaning = "Make the result, divided by its norm, this orientation."
        buttons = [Button(f"Send to {name.upper()}", partial(send_to, name), meaning) for name in ("p", "q")]
        return _stacked(row(field), row(examples, *buttons), row(problem), spacing=5)


def _problem(state: State) -> str:
    try:
        calculation(state)
    except ExpressionError as error:
        return "" if error.unfinished else f"At character {error.position + 1}: {error}."
    return ""


def _stacked(*rows: QLayout, spacing: int) -> QLayout:
    layout = QVBoxLayout()
    layout.setSpacing(px(spacing))
    for each in rows:
        layout.addLayout(each)
    return layout
