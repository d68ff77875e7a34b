"""For whichever page the state has open: its picture, its formulas, and its controls."""

from collections.abc import Sequence

from quatviz.model import animation
from quatviz.model.knobs import PANELS, PLAYABLE
from quatviz.model.state import Name, State
from quatviz.model.topics import TOPICS
from quatviz.scene.difference_readout import difference_readout
from quatviz.scene.explore import explore_scene
from quatviz.scene.items import Canvas, Scene
from quatviz.scene.readouts import matrix_formula
from quatviz.scene.tex import Numbers, P, Q, live
from quatviz.scene.topics import open_topic
from quatviz.scene.topics.base import Formulas

_EXPLORE_CONTROLS = ("p-angle", "matrix", "q-angle", "identity-share", "turn-share")


def scene_of(state: State, canvas: Canvas) -> Scene:
    if state.workspace == "recording":
        from quatviz.scene.recording import recording_scene

        return recording_scene(state, canvas)
    return open_topic(state).scene(state, canvas) if state.workspace in TOPICS else explore_scene(state, canvas)


def controls_of(state: State) -> Sequence[str]:
    """All that a step of this page may usefully name, the most useful first."""
    if state.workspace == "recording":
        return ()
    if state.workspace not in TOPICS:
        return (*dict.fromkeys((*_EXPLORE_CONTROLS, *PANELS)), "symmetry", "equivalent")
    topic = open_topic(state)
    return tuple(dict.fromkeys((*topic.knobs, *(f"{name}-angle" for name in topic.edits))))


def presented_controls(state: State) -> Sequence[str]:
    """Those that the step names, unless a question from the room has led to another page."""
    if state.step and state.step.state.page == state.page:
        return state.step.controls
    if state.workspace in TOPICS:
        return open_topic(state).knobs[:4]
    if state.workspace == "explore" and state.display.layout == "single":
        return f"{state.editing}-angle", "matrix"
    return controls_of(state)[:3]


def main_animation(state: State) -> animation.Animation | None:
    """What the Play command plays."""
    if state.workspace == "recording":
        from quatviz.model.data_edits import playing

        return playing(state)
    if state.workspace not in TOPICS:
        return animation.play(state, state.playback.motion)
    return next((animation.named(state, key) for key in open_topic(state).knobs if key in PLAYABLE), None)


def formulas_of(state: State, panels: Sequence[str] = ()) -> tuple[Formulas, int]:
    """With their height. In Explore they stand in for the named panels, where there are none to show."""
    if not state.display.formulas or state.workspace == "recording":
        return [], 0
    if state.workspace in TOPICS:
        return open_topic(state).formulas(state), open_topic(state).formula_height
    numbers, letters = Numbers(state.display), {"p": P, "q": Q}
    names: tuple[Name, ...] = (state.editing,) if state.display.layout == "single" else ("p", "q")
    columns = [[f"{letters[name]}&={numbers.quaternion(state.shown(name).wxyz)}" for name in names]]
    if "misorientation" in panels:
        readout = difference_readout(state)
        columns[0].append(rf"\theta&=2\arccos|{readout.dot_name}|={live(readout.angle, 'delta')}")
    if "matrix" in panels:
        columns.append(["&", f"R=&{matrix_formula(state)}", "&"])  # it is three lines tall
    return columns, 10 + 31 * max(map(len, columns)) + 14 * ("matrix" in panels)
