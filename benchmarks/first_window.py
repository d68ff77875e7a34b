"""quatviz at start-up, in the command's own order, as far as its first picture."""

from quatviz.ui.startup import hold_garbage_collection


def _start() -> object:
    hold_garbage_collection()
    from quatviz.model.settings import Settings
    from quatviz.render.opengl_probe import opengl_works
    from quatviz.ui.application import application, wait_until_drawn
    from quatviz.ui.window import Window

    application()
    window = Window(Settings(), opengl=opengl_works())
    window.setGeometry(0, 0, 1366, 768)
    window.show()
    wait_until_drawn(window)
    return window


window = _start()
