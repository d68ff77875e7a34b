"""The 3D view in the main window, with its handling of the mouse, the touchpad and the keyboard."""

import math
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import (
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QSinglePointEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QSizePolicy, QWidget

from quatviz import topics
from quatviz.model import edits
from quatviz.scene import dragging, hover
from quatviz.scene.items import DragFollower, DragModifiers
from quatviz.scene.projection import Pixel
from quatviz.ui.context import Context
from quatviz.ui.shell.scene_view import SceneView
from quatviz.ui.widgets.basic_widgets import set_name_and_tooltip
from quatviz.ui.widgets.theme import colour, set_scaled

_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
_ZOOM_KEYS = {Qt.Key.Key_Plus: 1, Qt.Key.Key_Equal: 1, Qt.Key.Key_Minus: -1}
_PIXELS_PER_KEY = 15
_ZOOM_PER_NOTCH = 1.12
_CURSORS = {
    None: Qt.CursorShape.ArrowCursor,
    "grab": Qt.CursorShape.OpenHandCursor,
    "point": Qt.CursorShape.PointingHandCursor,
}
_FOCUS_RING = 2
_RESTING_MS = 4000


class InteractiveView(SceneView):
    """A `SceneView` in which the user drags bodies and handles, orbits and zooms the camera, and draws with the pen."""

    def __init__(self, context: Context, *, opengl: bool) -> None:
        super().__init__(context, opengl=opengl, margin=_FOCUS_RING)
        set_name_and_tooltip(self, "3D view")
        self.setAccessibleDescription(
            "Arrows turn the object, and orbit with Shift. X, Y and Z turn it by 15°. + and − zoom. Space plays."
        )
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        set_scaled(self.setMinimumSize, 240, 200)
        self._drag: tuple[DragFollower, Qt.MouseButton] | None = None
        self._gesture = self._zoom_gesture = object()
        self.focused_by_keyboard = False
        self.first_field: Callable[[], QWidget | None] = lambda: None
        """Returns the field where Tab starts."""
        self._hovered = "", ""
        self._resting = QTimer(self, singleShot=True, interval=_RESTING_MS)
        self._resting.timeout.connect(self._stop_pointing)

        self.setMouseTracking(True)

    def _annotates(self, event: QMouseEvent) -> bool:
        """Pass a mouse event to the pen or the laser pointer.

        Return true if the tool used it, so that nothing else does. A tool that only moves brings out no handles.
        """
        if not (box := self.annotations):
            return False
        spot = event.position().x() / max(self.surface.width(), 1), event.position().y() / max(self.surface.height(), 1)
        if box.tool == "pen" and event.buttons() & Qt.MouseButton.LeftButton:
            box.draw_to(spot, self._context.state, begins=event.type() != QEvent.Type.MouseMove)
            return True
        box.move_to(spot)
        return box.tool is not None and not (self._drag or event.buttons())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._drag:
            return
        # Windows does not activate the window for a click on a surface that takes no focus.
        self.activateWindow()
        self.setFocus(Qt.FocusReason.MouseFocusReason)
        start, left, camera = _pixel(event), event.button() == Qt.MouseButton.LeftButton, self._context.state.camera
        found, handle = hover.hit_test(self.scene, start), self.scene.handle_at(start) if left else None
        grab = found.mark.grab if found.mark and left else None
        drag = handle.drag if handle else partial(dragging.orbit, camera)
        self._drag = grab(start) if grab else lambda now, _hold: drag(start, now), event.button()
        self._gesture = object()
        # Only a grabbed mark stays highlighted, so that a free drag or an orbit has a clear view.
        self._context.store.amend(edits.set_hovered(*found.names) if grab else edits.set_hovered())
        if grab or handle:
            self._context.player.stop()
        if grab or not (handle and handle.cursor == "point"):
            self.pointer_target.setCursor(
                Qt.CursorShape.ClosedHandCursor if grab or handle else Qt.CursorShape.SizeAllCursor
            )
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag and event.buttons() & self._drag[1]:
            keys = event.modifiers()
            hold = DragModifiers(
                bool(keys & Qt.KeyboardModifier.ControlModifier), bool(keys & Qt.KeyboardModifier.ShiftModifier)
            )
            self._context.store.apply(self._drag[0](_pixel(event), hold), self._gesture)
        else:
            self._drag = None
            self._point_at(_pixel(event))

    def _point_at(self, pixel: Pixel) -> None:
        for _ in range(2):  # pointing may bring out more marks, such as rings
            before, found = self._context.state, hover.hit_test(self.scene, pixel)
            self._context.store.amend(edits.set_hovered(*found.names))
            if self._context.state is before:
                break
        self._hovered = found.names
        if self.legible_height:  # in a lecture, a pointer left lying on the picture must not mark every slide
            self._resting.start()
        handle = self.scene.handle_at(pixel)
        self.pointer_target.setCursor(
            _CURSORS["grab" if found.mark and found.mark.grab else handle.cursor if handle else None]
        )

    def leaveEvent(self, _event: QEvent) -> None:
        self._stop_pointing()

    def _stop_pointing(self) -> None:
        """Clear the hover highlight, unless a panel has since highlighted another mark."""
        transient = self._context.state.transient
        if not self._drag and (transient.hovered, transient.hovered_area) == self._hovered:
            self._context.store.amend(edits.set_hovered())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent) and self._annotates(event):
            self._stop_pointing()
            return True
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            if not self._drag:
                self._zoom(math.log(max(1 + event.value(), 0.1), _ZOOM_PER_NOTCH), _pixel(event))
            return True
        return super().event(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        handle = self.scene.handle_at(_pixel(event))
        figure = next((name for name, title in self.scene.titles.items() if title.contains(_pixel(event))), None)
        if not (handle and handle.cursor == "point"):
            self._drag, state = None, self._context.state
            is_one_of_several = figure and (len(self.scene.titles) > 1 or state.parts.only)
            topic = topics.of(state)
            self._context.store.apply(topic.alone(figure) if figure and is_one_of_several else topic.usual_view)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A wheel zooms. Two fingers orbit, where the system tells them from a wheel, and zoom with Ctrl."""
        if self._drag:
            return
        pixel, notches = _pixel(event), event.angleDelta().toPointF() / 120
        moved = notches * _PIXELS_PER_KEY if event.pixelDelta().isNull() else event.pixelDelta().toPointF()
        by_fingers = event.phase() != Qt.ScrollPhase.NoScrollPhase or abs(notches.x()) > abs(notches.y())
        takes_wheel = any(pane.wheel and pane.clip.contains(pixel) for pane in self.scene.panes)
        if takes_wheel or not by_fingers or event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._zoom(notches.y(), pixel)
        elif not moved.isNull():
            orbit = dragging.orbit(self._context.state.camera, (0, 0), (moved.x(), moved.y()))
            self._context.store.apply(orbit, self._zoom_gesture)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _ARROWS:
            self._nudge(_ARROWS[key], orbit=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        elif key in _ZOOM_KEYS:
            self._zoom(_ZOOM_KEYS[key])
        elif key == Qt.Key.Key_Space:
            self._context.play()
        elif edit := next((pane.keys(_character(event)) for pane in self.scene.panes if pane.keys), None):
            self._context.player.stop()
            self._context.store.apply(edit)
        else:
            super().keyPressEvent(event)

    def _nudge(self, direction: tuple[int, int], *, orbit: bool) -> None:
        """Treat an arrow key as a short drag from the middle of the pane that is being edited."""
        state = self._context.state
        handles = [(pane, handle) for pane in self.scene.panes for handle in pane.handles if handle.keys]
        pane, handle = handles[-1 if state.editing == "q" else 0] if handles else (None, None)
        drag = handle.drag if handle and not orbit else partial(dragging.orbit, state.camera)
        x, y = pane.clip.centre if pane else (0, 0)
        self._context.store.apply(
            drag((x, y), (x + _PIXELS_PER_KEY * direction[0], y + _PIXELS_PER_KEY * direction[1]))
        )

    def _zoom(self, notches: float, pixel: Pixel | None = None) -> None:
        notches = min(max(notches, -20), 20)
        for pane in self.scene.panes:
            if pane.wheel and (pixel is None or pane.clip.contains(pixel)):
                self._context.store.apply(pane.wheel(pixel, notches), self._zoom_gesture)
                return
        camera = self._context.state.camera.zoomed(math.pow(_ZOOM_PER_NOTCH, notches))
        self._context.store.apply(edits.look_from(camera), self._zoom_gesture)

    def take_focus(self) -> None:
        """Take the keyboard focus without showing the focus ring, which is only for someone who came here with Tab."""
        self.setFocus()
        self.focused_by_keyboard = False
        self.update()

    def focusNextPrevChild(self, forward: bool) -> bool:
        """The view holds the keyboard by default, so the first Tab starts at the first field, not after the view."""
        if forward and not self.focused_by_keyboard and (field := self.first_field()):
            field.setFocus(Qt.FocusReason.TabFocusReason)
            return True
        return super().focusNextPrevChild(forward)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.focused_by_keyboard = event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
        super().focusInEvent(event)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour("accent" if self.hasFocus() and self.focused_by_keyboard else "stage"))


def _pixel(event: QSinglePointEvent) -> Pixel:
    return event.position().x(), event.position().y()


def _character(event: QKeyEvent) -> str:
    """Return the typed character. It is a capital only if Shift is held, whatever the state of Caps Lock."""
    shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
    return event.text().upper() if shifted else event.text().lower()
