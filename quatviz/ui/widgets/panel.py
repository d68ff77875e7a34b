"""The base class of every panel."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QAbstractButton, QLabel, QVBoxLayout, QWidget

from quatviz import topics
from quatviz.formats.wording import Wording
from quatviz.model.notation import Notation
from quatviz.model.state import Edit, State
from quatviz.scene.spelling import worded
from quatviz.ui.context import Context
from quatviz.ui.widgets.basic_widgets import set_name_and_tooltip
from quatviz.ui.widgets.rewordable import Rewordable
from quatviz.ui.widgets.theme import set_scaled

Value = TypeVar("Value")
Named = TypeVar("Named", bound=QWidget)
_NEVER_SHOWN = object()


class Panel(QWidget):
    """Shows the state and sends edits. Subclasses fill `column`, and say with `watch` what each widget shows."""

    stretches = False
    """Whether it takes the spare height of its column."""
    wraps = False
    """Whether it sets itself in several columns when it is wide, and so can go under the picture."""
    can_be_plain = False
    """Whether its constructor takes `plain`, which leaves out what a lecture does not need."""
    follows_the_topic = False
    """Whether its texts depend on the open topic's symbols, so that `watch_notation` calls back for a new topic too."""
    focus_target: QWidget | None = None
    """The widget that gets the keyboard focus when a shortcut goes to this panel."""

    def __init__(self, context: Context, name: str) -> None:
        super().__init__()
        self.context = context
        self.setAccessibleName(name)
        self.column = QVBoxLayout(self)
        set_scaled(self.column.setContentsMargins, 14, 8, 14, 10)
        set_scaled(self.column.setSpacing, 5)
        self._watched: list[tuple[Callable[[State], Any], Callable[[Any], object]]] = []
        self._shown: dict[int, object] = {}
        self._notation_watchers: list[Callable[[Notation], object]] = []
        self._notation_shown: tuple[Notation, str] | None = None

    def open(self, state: State) -> None:
        """Prepare for a workspace or topic that is coming into view. This runs before the tab order is worked out."""

    def watch(self, read: Callable[[State], Value], show: Callable[[Value], object]) -> None:
        """Call `show` with the value that `read` takes from the state, whenever that value changes."""
        self._watched.append((read, show))

    def watch_notation(self, show: Callable[[Notation], object]) -> None:
        """Call `show` with the notation on screen, now and whenever it changes."""
        if not self._notation_watchers:  # They share one watch, so that a frame compares the notation only once.
            self.watch(self._notation_and_topic, self._show_notation)
        shown = topics.as_shown(self.context.state)
        self._show_notation(self._notation_and_topic(shown))
        self._notation_watchers.append(show)
        show(shown.display.notation)

    def _notation_and_topic(self, state: State) -> tuple[Notation, str]:
        return state.display.notation, state.topic if self.follows_the_topic else ""

    def _show_notation(self, notation_and_topic: tuple[Notation, str]) -> None:
        if notation_and_topic != self._notation_shown:
            self._notation_shown = notation_and_topic
            notation, _ = notation_and_topic
            for show in self._notation_watchers:
                show(notation)

    def worded(self, widget: Named, *, text: str = "", name: str = "", meaning: str = "") -> Named:
        """Keep a widget's text, accessible name and tooltip in the notation's symbols, and return the widget.

        Each is written in the standard symbols, such as "Copy P to Q". The text is for a label or a button.
        """

        def show(notation: Notation) -> None:
            words = partial(worded, notation=notation)
            set_name_and_tooltip(widget, words(name) or widget.accessibleName(), words(meaning))
            if text and isinstance(widget, QLabel | QAbstractButton):
                widget.setText(words(text))

        self.watch_notation(show)
        return widget

    def follow_the_lessons_words(self) -> None:
        """Show the texts of the panel's widgets in the open lesson's `words`. This is for panels that the hall sees."""

        def show(wording: Wording) -> None:
            for widget in self.findChildren(QWidget):
                if isinstance(widget, Rewordable):
                    widget.set_wording(wording)

        self.watch(lambda state: state.wording, show)

    def show_state(self, state: State) -> None:
        """Update the widgets whose watched values have changed."""
        for index, (read, show) in enumerate(self._watched):
            value, shown = read(state), self._shown.get(index, _NEVER_SHOWN)
            if value is not shown and value != shown:
                self._shown[index] = value
                show(value)

    def showEvent(self, _event: QShowEvent) -> None:
        # Refresh every widget. A control that the user moved just before it was hidden may not match the state.
        self._shown.clear()

    def send(self, edit: Edit, gesture: object | None = None) -> None:
        """Apply an edit to the store. Edits that share a `gesture` make one undo step."""
        self.context.store.apply(edit, gesture)

    def edit_callback(self, edit: Edit) -> Callable[[], None]:
        """Return a function that sends this edit, for a button to call."""
        return lambda: self.send(edit)
