"""A state as the table of a lesson file, and back. docs/lessons.md describes the keys, which stay for ever."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from quatviz.core.errors import RotationError
from quatviz.core.euler import CONVENTIONS
from quatviz.core.symmetry import group_named
from quatviz.formats.meshes import SUFFIXES as MESH_SUFFIXES
from quatviz.formats.toml_values import (
    BadKey,
    Table,
    angle_of,
    at_key,
    known_keys,
    number_of,
    one_of,
    several_of,
    text_of,
    whole_of,
)
from quatviz.model import edits
from quatviz.model.camera import MAX_ZOOM, MIN_ZOOM, Camera
from quatviz.model.controls import Controls
from quatviz.model.display import Display
from quatviz.model.knobs import KNOBS, Choice, Point, Range, Whole
from quatviz.model.orientation import MAX_ANGLE, Orientation
from quatviz.model.settings import DISPLAY_KEYS, display_values
from quatviz.model.state import Motion, Playback, State
from quatviz.model.topics import TOPICS, WORKSPACE_OF_PAGE

MERGED_TABLES = ("camera", "show", "set")
"""A step changes these key by key. Any other value is replaced whole."""

# The key under `set`, which is also its key in KNOBS, and the field of Controls that holds it.
_CONTROLS = {
    "plane-angle": "plane_angle",
    "plane-number": "plane_number",
    "left-factor": "left_unit",
    "right-factor": "right_unit",
    "table-stage": "table_stage",
    "expression": "expression",
    "sandwich-stage": "sandwich_stage",
    "sandwich-vector": "sandwich_vector",
    "sandwich-norm": "sandwich_norm",
    "sandwich-sign": "sandwich_sign",
    "sandwich-undo": "sandwich_undo",
    "sandwich-view": "sandwich_view",
    "order-stage": "order_stage",
    "order-view": "order_view",
    "half-turn-digits": "half_turn_digits",
    "path-share": "path_share",
    "path-way": "path_way",
    "circle-angle": "circle_angle",
    "cover-angle": "cover_angle",
    "untwist": "untwisted",
    "crowd-size": "crowd_size",
    "drift": "drift",
    "seed": "seed",
    "pairs": "pairs",
    "histogram": "histogram",
    "latitude-angle": "latitude_angle",
    "sampler": "sampler",
    "measured": "measured",
    "dotted-axis": "dotted_axis",
}
_PICKS = {"crowd-p": "picked_p", "crowd-q": "picked_q"}
_SHARES: dict[str, Motion] = {"identity-share": "turn", "turn-share": "difference"}
_UNTURNED = Orientation.about((0, 0, 1), 0.0)


def _plain(number: float) -> float:
    return int(number) if number % 1 == 0 and abs(number) < 1e15 else number


def _angle_value(radians: float) -> float | str:
    """Degrees where they give back the very same number."""
    degrees = math.degrees(radians)
    exact = (each for each in (round(degrees, 6), degrees) if math.radians(each) == radians)
    return next(map(_plain, exact), f"{radians!r} rad")


def _orientation_table(orientation: Orientation) -> Table:
    if orientation.typed_euler:
        convention, angles = orientation.typed_euler
        return {"euler": [_angle_value(angle) for angle in angles], "convention": convention.name}
    if orientation.typed_quaternion is None and (
        orientation.typed_axis or _UNTURNED.with_quaternion(orientation.wxyz) != orientation
    ):
        return {"axis": [_plain(each) for each in orientation.shown_axis], "angle": _angle_value(orientation.angle)}
    return {"quaternion": [_plain(each) for each in orientation.shown_quaternion.wxyz.tolist()]}


def _orientation(table: Any, name: str) -> Orientation:
    keys = set(known_keys(table, ("axis", "angle", "quaternion", "euler", "convention"), name))
    with at_key(name):
        if keys == {"axis", "angle"}:
            return Orientation.about(
                [number_of(each) for each in several_of(table["axis"], 3)], angle_of(table["angle"])
            )
        if keys == {"quaternion"}:
            typed = _UNTURNED.with_typed_quaternion([number_of(each) for each in several_of(table["quaternion"], 4)])
            return replace(typed, typed_quaternion=None) if typed.typed_quaternion == typed.quaternion else typed
        if keys == {"euler", "convention"}:
            convention = CONVENTIONS[one_of(table["convention"], CONVENTIONS)]
            return _UNTURNED.with_euler([angle_of(each) for each in several_of(table["euler"], 3)], convention)
        raise RotationError("give axis and angle, or quaternion, or euler and convention")


def _control_value(key: str, value: Any) -> Any:
    knob = KNOBS[key]
    if isinstance(knob, Whole) or (isinstance(knob, Range) and knob.counts):
        return whole_of(value, knob.low, knob.high)
    if isinstance(knob, Range) and knob.is_angle:
        number_of(
            round(math.degrees(angle_of(value)), 9), round(math.degrees(knob.low)), round(math.degrees(knob.high))
        )
        return angle_of(value)
    if isinstance(knob, Range):
        return number_of(value, knob.low, knob.high)
    if isinstance(knob, Choice):
        return one_of(value, knob.options)
    if isinstance(knob, Point):
        point = tuple(number_of(each) for each in several_of(value, len(knob.letters)))
        knob.write(point)  # refuses one that is too long
        return point
    return text_of(value, 10_000)


def _control_entry(key: str, value: Any) -> Any:
    knob = KNOBS[key]
    if isinstance(knob, Range):
        return _angle_value(value) if knob.is_angle else _plain(value)
    return [_plain(each) for each in value] if isinstance(knob, Point) else value


def to_table(state: State) -> Table:
    controls, camera, playback = state.controls, state.camera, state.playback
    picks = {key: getattr(controls, name) for key, name in _PICKS.items()}
    return {
        "topic": state.page,
        "p": _orientation_table(state.p),
        "q": _orientation_table(state.q),
        "edit": state.editing,
        "symmetry": state.symmetry,
        "mesh": state.mesh.as_posix() if state.mesh else "",
        "camera": {
            "azimuth": _plain(camera.azimuth),
            "elevation": _plain(camera.elevation),
            "zoom": _plain(camera.zoom),
        },
        "show": display_values(state.display),
        "set": {
            **{key: _control_entry(key, getattr(controls, name)) for key, name in _CONTROLS.items()},
            **{key: 0 if index is None else index + 1 for key, index in picks.items()},
            **{key: _plain(playback.progress if playback.motion == motion else 1) for key, motion in _SHARES.items()},
            "equivalent": state.equivalent + 1,
        },
    }


def from_table(table: Mapping[str, Any]) -> State:
    """Every key must be there: the caller lays each step over the one before."""
    with at_key("topic"):
        page = one_of(table["topic"], WORKSPACE_OF_PAGE)
    with at_key("edit"):
        editing = one_of(table["edit"], ("p", "q"))
    with at_key("symmetry"):
        group = group_named(table["symmetry"])
    with at_key("mesh"):
        mesh = text_of(table["mesh"], 1000).replace("\\", "/")
        if mesh.startswith("//") or "\0" in mesh or (mesh and Path(mesh).suffix.lower() not in MESH_SUFFIXES):
            raise RotationError(f"it must be the path of a file on this machine, ending in {', '.join(MESH_SUFFIXES)}")
    settings = table["set"]
    with at_key("set.equivalent"):
        equivalent = whole_of(settings["equivalent"], 1, group.order) - 1
    state = State(
        *(_orientation(table["p"], "p"), _orientation(table["q"], "q")),
        editing=editing,
        mesh=Path(mesh) if mesh else None,
        symmetry=group.name,
        equivalent=equivalent,
        workspace=WORKSPACE_OF_PAGE[page],
        camera=_camera(table["camera"]),
        display=_display(table["show"]),
        controls=_controls(settings),
        playback=_playback(settings),
    )
    return edits.controls(**{f"{state.workspace}_topic": page})(state) if state.workspace in TOPICS else state


def _camera(table: Any) -> Camera:
    limits = {"azimuth": (-3600, 3600), "elevation": (-90, 90), "zoom": (MIN_ZOOM, MAX_ZOOM)}
    values = []
    for key in limits:
        with at_key(f"camera.{key}"):
            values.append(number_of(table[key], *limits[key]))
    return Camera(*values)


def _display(table: Any) -> Display:
    values: dict[str, Any] = {}
    for key, value in table.items():
        name, allowed = DISPLAY_KEYS[key]
        with at_key(f"show.{key}"):
            values[name] = CONVENTIONS[one_of(value, allowed)] if key == "euler" else one_of(value, allowed)
    return Display(**values)


def _controls(settings: Table) -> Controls:
    values: dict[str, Any] = {}
    for key, name in _CONTROLS.items():
        with at_key(f"set.{key}"):
            values[name] = _control_value(key, settings[key])
    for key, name in _PICKS.items():
        with at_key(f"set.{key}"):
            number = whole_of(settings[key], 0, 2000)
            values[name] = number - 1 if number else None
    if values["untwisted"] and not math.isclose(values["cover_angle"], MAX_ANGLE):
        raise BadKey("set.untwist", "it must be 0 unless cover-angle is 720")
    return Controls(**values)


def _playback(settings: Table) -> Playback:
    partway = []
    for key, motion in _SHARES.items():
        with at_key(f"set.{key}"):
            if (share := number_of(settings[key], 0, 1)) < 1:
                partway.append(Playback(motion, share))
    if len(partway) > 1:
        raise BadKey("set.turn-share", "it must be 1 while identity-share is not")
    return partway[0] if partway else Playback()
