"""The one table of commands. The menus, the shortcuts and the help page are all made from it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, get_args

from quatviz.model import animation, camera, edits
from quatviz.model.settings import Theme
from quatviz.model.state import Edit
from quatviz.scene.bodies import BODIES
from quatviz.ui import workspaces

if TYPE_CHECKING:
    from quatviz.ui.window import Window

Question = Callable[["Window"], bool]


@dataclass(frozen=True)
class Command:
    """`title` marks its menu key with &. Ctrl is Cmd on macOS."""

    title: str
    run: Callable[["Window"], object]
    shortcut: str = ""
    checked: Question | None = None
    enabled: Question | None = None


@dataclass(frozen=True)
class Menu:
    title: str
    entries: list["Command | Menu | None"]
    """None is a separator."""


def _editing(title: str, edit: Edit, shortcut: str = "", checked: Question | None = None) -> Command:
    return Command(title, lambda window: window.store.apply(edit), shortcut, checked)


def _choice(title: str, setting: str, value: Any, shortcut: str = "") -> Command:
    edit = edits.display(**{setting: value})
    return _editing(title, edit, shortcut, lambda window: getattr(window.store.state.display, setting) == value)


def _switch(title: str, setting: str, shortcut: str = "") -> Command:
    def is_on(window: "Window") -> bool:
        return bool(getattr(window.store.state.display, setting))

    return Command(
        title, lambda window: window.store.apply(edits.display(**{setting: not is_on(window)})), shortcut, is_on
    )


def _workspace(number: int, name: str) -> Command:
    title, edit = f"&{workspaces.TITLES[name]}", edits.open_workspace(name)
    return Command(
        title,
        lambda window: window.context.go(edit),
        f"Ctrl+{number}",
        lambda window: window.store.state.workspace == name,
    )


def _theme(theme: Theme) -> Command:
    title = "Follow the &system" if theme == "system" else f"&{theme.title()}"
    return Command(title, lambda window: window.set_theme(theme), checked=lambda window: window.theme == theme)


def _spin(window: "Window") -> None:
    window.player.toggle(animation.spin(window.store.state))


MENUS = [
    Menu("&File", [Command("&Quit", lambda window: window.close(), "Ctrl+Q")]),
    Menu(
        "&Edit",
        [
            Command("&Undo", lambda window: window.undo(), "Ctrl+Z", enabled=lambda window: window.store.can_undo),
            Command(
                "&Redo", lambda window: window.redo(), "Ctrl+Shift+Z", enabled=lambda window: window.store.can_redo
            ),
            None,
            _editing("Edit &P", edits.choose("p"), "Alt+P", lambda window: window.store.state.editing == "p"),
            _editing("Edit &Q", edits.choose("q"), "Alt+Q", lambda window: window.store.state.editing == "q"),
            None,
            _editing("&Identity", edits.to_identity, "Ctrl+I"),
            _editing("&Negate (−q)", edits.negate),
            _editing("Con&jugate (q*)", edits.conjugate),
            _editing("Ran&dom", edits.randomise, "Ctrl+R"),
            None,
            _editing("&Swap P and Q", edits.swap, "Ctrl+T"),
            _editing("C&opy P to Q", edits.copy_p_to_q),
        ],
    ),
    Menu(
        "&View",
        [
            Menu("&Workspace", [_workspace(number, name) for number, name in enumerate(workspaces.TITLES, 1)]),
            None,
            Command("&Play or pause", lambda window: window.play(), "Ctrl+Return"),
            Command("Spi&n", _spin, "Ctrl+Shift+Return", lambda window: window.player.playing == "spin"),
            None,
            _editing("&Reset the view", edits.look_from(camera.Camera()), "Ctrl+0"),
            _editing("From the front (+&x)", edits.look_from(camera.FROM_X), "Alt+X"),
            _editing("From the side (+&y)", edits.look_from(camera.FROM_Y), "Alt+Y"),
            _editing("From above (+&z)", edits.look_from(camera.FROM_Z), "Alt+Z"),
            None,
            Menu(
                "&Show",
                [
                    _switch("&World axes", "world_axes"),
                    _switch("&Body axes", "body_axes"),
                    _switch("&Rotation axis", "rotation_axis"),
                    _switch("&Arc of the angle", "arc"),
                    _switch("&Ghost at the identity", "ghost"),
                    _switch("Axis and arc of the &misorientation", "difference"),
                ],
            ),
            Menu(
                "&Layout",
                [
                    _choice("&One orientation", "layout", "single"),
                    _choice("O&verlay", "layout", "overlay"),
                    _choice("&Side by side", "layout", "side-by-side"),
                ],
            ),
            Menu("&Object", [_choice(body.title, "body", name) for name, body in BODIES.items()]),
            Menu("&Angles", [_choice("&Degrees", "degrees", True), _choice("&Radians", "degrees", False)]),
            Menu("&Theme", [_theme(theme) for theme in get_args(Theme)]),
        ],
    ),
    Menu(
        "&Help",
        [
            Command("&Shortcuts", lambda window: window.show_help("shortcuts"), "F1"),
            Command("&Conventions", lambda window: window.show_help("conventions")),
            Command("&About quatviz", lambda window: window.show_help("about")),
        ],
    ),
]
