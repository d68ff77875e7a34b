"""The native OpenGL window that shows a scene.

It is pyqtgraph's view on a QOpenGLWindow, not on a QOpenGLWidget: a widget would make Qt compose the whole main
window through OpenGL in every frame, which on a software renderer costs more than drawing the scene.
"""

import sys
from collections.abc import Callable

from OpenGL import GL
from pyqtgraph.opengl.GLGraphicsItem import GLGraphicsItem
from pyqtgraph.opengl.GLViewWidget import GLViewMixin
from PySide6.QtCore import QCoreApplication, QEvent, QObject, QSize, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtOpenGL import QOpenGLFramebufferObject, QOpenGLFramebufferObjectFormat, QOpenGLWindow

from quatviz.render.gl.renderer import Renderer
from quatviz.scene.items import Canvas, Scene
from quatviz.scene.mesh import Detail
from quatviz.scene.palette import LIGHT, Palette

_SOFTWARE_RENDERERS = ("llvmpipe", "softpipe", "swiftshader", "software", "basic render")
_STILL_AFTER_MS = 180
_POINTER_EVENTS = {
    QEvent.Type.MouseButtonPress,
    QEvent.Type.MouseButtonDblClick,
    QEvent.Type.MouseButtonRelease,
    QEvent.Type.MouseMove,
    QEvent.Type.Wheel,
}


class _SceneItem(GLGraphicsItem):  # type: ignore[misc]
    def __init__(self, draw: Callable[[], None]) -> None:
        super().__init__()
        self._draw = draw

    def paint(self) -> None:
        try:
            self._draw()
        except Exception as error:  # pyqtgraph would print it and carry on
            sys.excepthook(type(error), error, error.__traceback__)


class GLSurface(GLViewMixin, QOpenGLWindow):  # type: ignore[misc]
    """On a software renderer it draws a quick draft while the picture moves, and a smooth one once it is still."""

    def __init__(self, scene_for: Callable[[Canvas], Scene], pointer_events: QObject) -> None:
        super().__init__()
        # The host widget keeps the keyboard, so that Tab and the shortcuts work as everywhere else.
        self.setFlag(Qt.WindowType.WindowDoesNotAcceptFocus)
        self._scene_for = scene_for
        self._pointer_events = pointer_events
        self._palette = LIGHT
        self._software = False
        self._moving = False
        self._buffers: tuple[QOpenGLFramebufferObject, QOpenGLFramebufferObject] | None = None
        self._stillness = QTimer(self, singleShot=True, interval=_STILL_AFTER_MS)
        self._stillness.timeout.connect(self.settle)
        self.renderer: Renderer | None = None
        self.frames_drawn = 0
        self.addItem(_SceneItem(self._draw))

    def redraw(self, palette: Palette) -> None:
        self._palette = palette
        self._moving = self._software
        if self._moving:
            self._stillness.start()
        self._draw_now()

    def settle(self) -> None:
        self._stillness.stop()
        self._moving = False
        self._draw_now()

    def picture(self) -> QImage:
        """The smooth picture, in device pixels."""
        self.makeCurrent()
        image = self._draw_smoothly().toImage()
        self.doneCurrent()
        return image

    def release(self) -> None:
        """Free what OpenGL holds while there is still a context to do it with."""
        self._stillness.stop()
        if self.isValid():
            self.makeCurrent()
            self.renderer = self._buffers = None
            self.clear()
            self.doneCurrent()

    def event(self, event: QEvent) -> bool:
        if event.type() in _POINTER_EVENTS:
            return self._pointer_events.event(event)
        return bool(super().event(event))

    def initializeGL(self) -> None:
        super().initializeGL()
        name = (GL.glGetString(GL.GL_RENDERER) or b"").decode(errors="replace").lower()
        self._software = any(word in name for word in _SOFTWARE_RENDERERS)
        self.renderer, self._buffers = Renderer(), None

    def paintGL(self) -> None:
        self.opts["bgcolor"] = (*self._palette.rgb("stage"), 1.0)
        super().paintGL()

    def _draw_now(self) -> None:
        # update() alone would wait for a timer of Qt's, a few milliseconds after the panels have changed.
        self.update()
        if self.isExposed():
            QCoreApplication.sendEvent(self, QEvent(QEvent.Type.UpdateRequest))

    def _draw(self) -> None:
        self.frames_drawn += 1
        if self._moving:
            self._draw_scene(Detail.COARSE)
        else:
            QOpenGLFramebufferObject.blitFramebuffer(None, self._draw_smoothly())  # type: ignore[call-overload]

    def _draw_smoothly(self) -> QOpenGLFramebufferObject:
        size = self._device_size()
        if self._buffers is None or self._buffers[0].size() != size:
            multisampled = QOpenGLFramebufferObjectFormat()
            multisampled.setSamples(4 if self._software else 8)
            multisampled.setAttachment(QOpenGLFramebufferObject.Attachment.Depth)
            self._buffers = QOpenGLFramebufferObject(size, multisampled), QOpenGLFramebufferObject(size)
        samples, resolved = self._buffers
        samples.bind()
        GL.glClearColor(*self._palette.rgb("stage"), 1.0)
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
        self._draw_scene(Detail.FINE)
        samples.release()
        # Resolving straight to the window would need its pixel format to match, which drivers do not promise.
        QOpenGLFramebufferObject.blitFramebuffer(resolved, samples)
        return resolved

    def _draw_scene(self, detail: Detail) -> None:
        if self.renderer:
            size = self._device_size()
            scene = self._scene_for(Canvas.fitted(max(self.width(), 1), max(self.height(), 1)))
            self.renderer.draw(scene, self._palette, (size.width(), size.height()), detail)

    def _device_size(self) -> QSize:
        size: QSize = self.size() * self.devicePixelRatio()
        return size.expandedTo(QSize(1, 1))
