"""Takes the pictures in docs/ from the real window. scripts/pictures runs it."""

from pathlib import Path

from quatviz.model import edits
from quatviz.model.knobs import KNOBS
from quatviz.model.settings import Settings
from quatviz.model.state import State
from quatviz.scene.topics import topic
from quatviz.ui.application import application, save_screenshot
from quatviz.ui.window import Window

FOLDER = Path(__file__).parents[1] / "docs/pictures"
SCREENSHOTS = {
    "explore": ("light", edits.in_turn()),
    "algebra": ("light", edits.in_turn(edits.open_topic("algebra", "sandwich"), topic("sandwich").example)),
    "distribution": ("dark", edits.in_turn(edits.open_topic("distribution", "crowd"), edits.controls(pairs=1000))),
    "paths": ("dark", edits.in_turn(edits.open_topic("paths", "double-cover"), KNOBS["untwist"].write(0.75))),
}

application()
FOLDER.mkdir(exist_ok=True)
window = Window(Settings())
window.open_on_screen()
for name, (theme, edit) in SCREENSHOTS.items():
    window.set_theme(theme)
    window.store.apply(lambda _, edit=edit: edit(State()))
    save_screenshot(window, FOLDER / f"{name}.png")
window.close()
