"""Fields for text and numbers.

A number field keeps its exact value beside the rounded text, so no precision is lost.
"""

import math
import re
from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QGuiApplication, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QApplication

from quatviz.core.errors import RotationError
from quatviz.formats.expression import ExpressionError
from quatviz.formats.number_text import angle_text, fixed, sentence
from quatviz.formats.typed_number import read_angle, read_number
from quatviz.model.display import Display
from quatviz.model.state import Edit, OrientationName, State
from quatviz.reading.paste import Ambiguous, NeedsForm, parse_rotation
from quatviz.ui.widgets.basic_widgets import set_name_and_tooltip, set_style_property
from quatviz.ui.widgets.drag_and_drop import TextLine
from quatviz.ui.widgets.message_bubble import MessageBubble
from quatviz.ui.widgets.panel import Panel
from quatviz.ui.widgets.theme import set_scaled, set_scaled_font

_TYPING_HELP = (
    "Type a number, or an expression such as 1/sqrt(2) or pi/3. ↑ and ↓ change it by one step, or by ten with Shift."
)
# As arithmetic, “0.5 -0.5 0.5” would be a subtraction.
_LIST = re.compile(r"\s*[-+−]?[0-9.][0-9.,eE]*(?:\s+[-+−]?[0-9.][0-9.,eE]*){2,}\s*")


def is_whole_rotation(text: str) -> bool:
    """Return whether the text is a whole rotation rather than one number.

    A mistyped sum has several numbers too, but no separator between them.
    """
    try:
        parse_rotation(text)
    except RotationError as error:
        return isinstance(error, NeedsForm | Ambiguous) and bool(re.search(r"[,;]|[0-9.°]\s+[-−]?[0-9.]", text))
    return True


class TextField(TextLine):
    """A line of text whose edits reach the state at once, and are undone by the window's undo history."""

    def __init__(self, name: str, meaning: str = "") -> None:
        super().__init__()
        set_name_and_tooltip(self, name, meaning)
        set_scaled(self.setFixedHeight, 26)
        set_scaled_font(self)
        self.bubble = MessageBubble(self)
        self.gesture = object()
        self.is_wrong = False
        self.event_listeners: list[Callable[[QObject, QEvent], object]] = []
        """Called when the pointer or the focus comes or goes. An event filter would cost a call for every event."""

    def show_text(self, text: str) -> None:
        """Set the text, and leave the cursor where it is if the text is unchanged."""
        if text != self.text():  # setting it would move the cursor
            self.setText(text)

    def mark_wrong(self, wrong: bool) -> None:
        """Turn the error colour on or off."""
        if wrong != self.is_wrong:
            # Reading the property from Qt instead would cost time for every field in every frame.
            self.is_wrong = wrong
            set_style_property(self, "wrong", wrong)

    def report_error(self, error: RotationError) -> None:
        """Mark the field as wrong, and show the error in a bubble beside it."""
        self.mark_wrong(True)
        self.bubble.say(sentence(error), wrong=True)

    def clear_message(self) -> None:
        self.mark_wrong(False)
        self.bubble.clear()

    def passes_to_window(self, event: QKeyEvent) -> bool:
        """Return whether this key is left for the window's shortcuts, as Undo and Redo are."""
        return is_undo_or_redo(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.gesture = object()
        self._tell(event)
        super().focusInEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._tell(event)
        super().focusOutEvent(event)

    def _tell(self, event: QEvent) -> None:
        for onlooker in self.event_listeners:
            onlooker(self, event)

    enterEvent = leaveEvent = moveEvent = _tell


def is_undo_or_redo(event: QKeyEvent) -> bool:
    """Return whether the key event is the system's shortcut for Undo or Redo."""
    return event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)


class NumberField(TextField):
    """A field for a number or an arithmetic expression. An `angle` is held in radians.

    `changed` is emitted after each keystroke that leaves a valid number, and `withdrawn` when the text is not valid.
    """

    touched = Signal()
    changed = Signal()
    withdrawn = Signal()
    cancelled = Signal()
    left = Signal()
    rotation_typed = Signal(str, bool)
    """Emitted with text that is a whole rotation, and with whether Enter was pressed on it."""

    def __init__(
        self, name: str, step: float = 0.01, *, angle: bool = False, limit: float = math.inf, most_decimals: int = 4
    ) -> None:
        super().__init__(name, f"{name}. {_TYPING_HELP}")
        self.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        set_scaled(self.setMinimumWidth, 40)
        set_scaled_font(self, face="number")
        self._step, self._is_angle, self._limit = step, angle, limit
        self._most_decimals = most_decimals
        self._display = Display()
        self._select_on_click = self._holds_a_rotation = self._is_undefined = False
        self.value = 0.0
        self.readable = True
        self.textEdited.connect(lambda: self._read(finished=False))
        self.editingFinished.connect(self._finish)

    def rename(self, name: str) -> None:
        """Change the name that screen readers and the tooltip give the field."""
        set_name_and_tooltip(self, name, f"{name}. {_TYPING_HELP}")

    def set_kind(self, step: float, *, angle: bool, most_decimals: int) -> None:
        """Make the field hold another kind of number. The text follows at the next `show_value`."""
        self._step, self._is_angle, self._most_decimals = step, angle, most_decimals

    def show_value(self, value: float, display: Display) -> None:
        """Set the value, and show it with the decimals and the unit of angle that `display` asks for."""
        self.value, self._display, self.readable = value, display, True
        self._holds_a_rotation = False
        self.clear_message()
        if self._is_undefined:
            self._is_undefined = False
            self.setPlaceholderText("")
        decimals = min(display.decimals, self._most_decimals)
        text = angle_text(value, degrees=display.degrees, decimals=decimals) if self._is_angle else None
        text = text or fixed(value, decimals)
        if text != self.text():
            selected = self.hasSelectedText()
            self.setText(text)
            if selected:
                self.selectAll()
            elif not self.hasFocus():
                self._show_the_start()

    def show_undefined(self, display: Display) -> None:
        """Show that there is no value. If a number is typed into a neighbouring field, this one counts as 0."""
        self.show_value(0.0, display)
        self._is_undefined = True
        self.setPlaceholderText("undefined")
        self.clear()

    def _show_the_start(self) -> None:
        """Scroll to the start of the text. Qt shows the end of a number that is too long, which would hide its sign."""
        self.setCursorPosition(0)

    def passes_to_window(self, event: QKeyEvent) -> bool:
        """Also leave Paste to the window when the clipboard holds a whole rotation."""
        if not event.matches(QKeySequence.StandardKey.Paste):
            return is_undo_or_redo(event)
        return is_whole_rotation(QGuiApplication.clipboard().text())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.touched.emit()
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            steps = 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self._step_by(steps if event.key() == Qt.Key.Key_Up else -steps)
        elif event.key() == Qt.Key.Key_Escape:
            self.cancelled.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self._holds_a_rotation:
            self._hand_over(at_once=True)
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._select_on_click = event.reason() == Qt.FocusReason.MouseFocusReason
        super().focusInEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        gone = event.reason() not in (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason)
        if gone and self._holds_a_rotation:
            self._hand_over(at_once=False)
        super().focusOutEvent(event)
        if gone:
            self._show_the_start()
            self.left.emit()

    def _hand_over(self, *, at_once: bool) -> None:
        text, self._holds_a_rotation = self.text(), False
        self.rotation_typed.emit(text, at_once)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if self._select_on_click:
            self._select_on_click = False
            self.selectAll()

    def _step_by(self, steps: int) -> None:
        step = math.radians(1) if self._is_angle and self._display.degrees else self._step
        value = min(max(self.value + steps * step, -self._limit), self._limit)
        whole_steps = round(value / step) * step if abs(value) < 1e9 else value
        self.show_value(whole_steps if abs(value - whole_steps) < 1e-12 else value, self._display)
        self.selectAll()
        self.changed.emit()

    def _finish(self) -> None:
        if not self.readable:
            self._read(finished=True)
        self.gesture = object()
        if self.hasFocus():
            self.selectAll()

    def _read(self, *, finished: bool) -> None:
        self.clear_message()
        self._holds_a_rotation = False
        try:
            if _LIST.fullmatch(self.text()):
                raise ExpressionError("a field takes one number", 0)
            self.value = self._parsed()
        except ExpressionError as error:
            self.readable, self._holds_a_rotation = False, is_whole_rotation(self.text())
            if self._holds_a_rotation:
                self.bubble.say("This is more than one number. Press Enter to read it all.", wrong=False)
                self.withdrawn.emit()
            elif finished or not error.unfinished:
                self.report_error(error)
                self.withdrawn.emit()
        else:
            self.readable = True
            self.changed.emit()

    def _parsed(self) -> float:
        if not self._is_angle:
            return read_number(self.text())
        radians, implied = read_angle(self.text(), degrees=self._display.degrees)
        if implied:
            self.bubble.say(f"Read as radians: {angle_text(radians, degrees=True)}", wrong=False)
        return radians


class FieldGroup:
    """Binds several number fields to the state, so that their numbers make one edit together.

    `read` gives the numbers for a state, or None where they do not exist, and `edit` turns typed numbers into an edit.
    The fields keep what was typed, even if it is refused, while the focus stays among them. So (1, 0, 0) can be retyped
    as (0, 1, 0) field by field, although it passes through zero.

    A whole rotation typed into one field goes to the orientation `of`, or else to the one being edited. If the group is
    a `vector`, three numbers typed into one field fill all three.
    """

    def __init__(
        self,
        panel: Panel,
        fields: Sequence[NumberField],
        read: Callable[[State], Sequence[float] | None],
        edit: Callable[[list[float]], Edit],
        *,
        of: OrientationName | None = None,
        vector: bool = False,
    ) -> None:
        self._of, self._vector = of, vector
        self._panel, self._fields, self._read, self._edit = panel, fields, read, edit
        self._shown: tuple[object, ...] = ()
        self._own_state: State | None = None
        panel.watch(self._source, self._follow)
        for field in fields:
            field.touched.connect(panel.context.player.stop)
            field.changed.connect(lambda field=field: self._submit(field))
            field.withdrawn.connect(lambda field=field: self._withdraw(field))
            field.cancelled.connect(lambda field=field: self._cancel(field))
            field.left.connect(self._take_back_refused)
            field.rotation_typed.connect(lambda text, at_once, field=field: self._read_whole(field, text, at_once))

    def _read_whole(self, source: NumberField, text: str, at_once: bool) -> None:
        self._cancel(source)
        try:
            parse_rotation(text)
        except NeedsForm as three:
            if self._vector and len(self._fields) == 3:
                for field, value in zip(self._fields, three.values, strict=True):
                    field.show_value(value, self._panel.context.state.display)
                self._submit(source)
                return
        except RotationError:
            # The paste strip, called below, offers the possible readings or reports the error.
            pass
        self._panel.context.paste(text, self._of, at_once)

    def _take_back_refused(self) -> None:
        """Replace refused text once the focus has left the group, so that no field disagrees with the picture."""
        refused = next((field for field in self._fields if field.is_wrong), None)
        if refused and QApplication.focusWidget() not in self._fields:
            typed, cause = refused.text(), refused.bubble.text
            self._show()
            refused.bubble.say(f"“{typed[:40]}” was not used. {cause}", wrong=True)

    def _source(self, state: State) -> tuple[object, ...]:
        return (
            tuple(self._read(state) or ()),
            state.editing,
            state.p,
            state.q,
            state.display.degrees,
            state.display.decimals,
        )

    def _follow(self, source: object) -> None:
        if source != self._shown and not self._would_disturb_typing():
            self._show()

    def _would_disturb_typing(self) -> bool:
        """Return whether only a live sample has changed, while these fields hold text that the user is working on."""
        store = self._panel.context.store
        if (
            not store.samples
            or store.own_state is not self._own_state
            or QApplication.focusWidget() not in self._fields
        ):
            return False
        is_unfinished = any(field.is_wrong or not field.readable for field in self._fields)
        return is_unfinished or self._shown[0] == tuple(self._read(store.state) or ())

    def _note_what_is_shown(self) -> None:
        store = self._panel.context.store
        self._shown, self._own_state = self._source(store.state), store.own_state

    def _show(self) -> None:
        state = self._panel.context.state
        self._note_what_is_shown()
        values = self._read(state)
        for index, field in enumerate(self._fields):
            if values is None:
                field.show_undefined(state.display)
            else:
                field.show_value(values[index], state.display)

    def _submit(self, source: NumberField) -> None:
        state = self._panel.context.state
        for field, value in zip(self._fields, self._read(state) or [0.0] * len(self._fields), strict=True):
            if not (field.readable and field.text()):
                field.show_value(value, state.display)
            elif field is not source:
                field.clear_message()
        try:
            self._send(self._edit([field.value for field in self._fields]), source)
        except RotationError as error:
            source.report_error(error)
            self._withdraw(source)

    def _withdraw(self, source: NumberField) -> None:
        """Go back to the state from before the typing, not to what its first few characters made."""
        self._send(lambda state: state, source)

    def _cancel(self, source: NumberField) -> None:
        self._withdraw(source)
        self._show()
        source.selectAll()

    def _send(self, edit: Edit, source: NumberField) -> None:
        self._panel.send(edit, source.gesture)
        self._note_what_is_shown()
