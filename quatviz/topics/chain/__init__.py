"""The world, a body in it, and a camera on the body: a vector or a turn, carried from any of them to any other."""

from functools import partial
from itertools import pairwise

from quatviz.model.camera import Camera
from quatviz.model.state import State
from quatviz.scene.layout import Figure, above, beside
from quatviz.scene.tex import Numbers, P, Q, tint
from quatviz.topics.base import Formula, Topic
from quatviz.topics.chain import links, photo, views
from quatviz.topics.chain.rig import (
    ANGLE,
    BODY,
    CAMERA,
    CARRIES,
    COLOURS,
    CONVENTIONS,
    LETTERS,
    NAMES,
    SHARE,
    SOURCE,
    TARGET,
    VECTOR,
    WORLD,
    Rig,
    carries_a_turn,
)
from quatviz.topics.common import case


def _of(symbol: str, *frames: int) -> str:
    return f"{symbol}_{{{''.join(tint(COLOURS[frame], LETTERS[frame]) for frame in frames)}}}"


def _links(state: State) -> list[str]:
    rig, numbers = Rig.of(state), Numbers(state.display, 3)
    return [
        f"{_of('q', to, source)}{f'={name}' * (rig.is_plain(to) and rig.is_plain(source))}"
        f"&={numbers.quaternion(rig.change(to, source).tolist())}"
        for to, source, name in ((WORLD, BODY, P), (BODY, CAMERA, Q))
    ]


def _product(state: State) -> str:
    """In terms of the two links."""
    rig = Rig.of(state)
    factors = "".join(
        _of("q", to, source) if to < source else _of("q^*", source, to) for to, source in pairwise(rig.route[::-1])
    )
    name = _of("q", rig.target, rig.source)
    value = Numbers(state.display, 3).quaternion(rig.change(rig.target, rig.source).tolist())
    return f"{name}{f'={factors}' * (factors not in ('', name))}&={value}"


def _carried(state: State) -> str:
    rig, numbers, is_turn = Rig.of(state), Numbers(state.display, 3), carries_a_turn(state)
    thing, both = tint("result", "r" if is_turn else r"\mathbf{a}"), (rig.target, rig.source)
    value = (
        numbers.quaternion(rig.turn_in(rig.target, ANGLE.read(state)).tolist())
        if is_turn
        else numbers.vector(rig.vector_in(rig.target).tolist())
    )
    return rf"{_of(thing, rig.target)}={_of('q', *both)}\,{_of(thing, rig.source)}\,{_of('q^*', *both)}&={value}"


_VIEWS = (
    Figure(name, f"The {name}’s frame", partial(views.view, frame), partial(views.heading, frame))
    for frame, name in enumerate(NAMES)
)
_RESTING = (knob.put(knob.default) for knob in (SOURCE, TARGET, CARRIES, *CONVENTIONS))

TOPIC = Topic(
    "chain",
    "Frames in a chain",
    "One arrow, and three frames that measure it. P poses the body in the world, and Q the camera on the body. "
    "Drag either, or the arrow’s tip.",
    knobs=(SHARE, SOURCE, TARGET, CARRIES, VECTOR, ANGLE, *CONVENTIONS),
    picture=above(
        beside(*_VIEWS),
        beside(
            Figure("links", "The chain", links.diagram, size=0.42, aspect=(2.9, 2.9)),
            Figure(
                "photo",
                "What the camera sees",
                photo.picture,
                size=0.42,
                aspect=(1.2, 1.2),
                when=lambda state: not carries_a_turn(state),
            ),
            fixed=True,
        ),
    ),
    marks={
        "values": "The numbers in each frame",
        "coordinates": "The way to the tip, along the axes",
        "turned": "An outline of where the turn leads",
        "cancelling": "The subscripts that cancel",
        "grip": "The grip on the vector’s tip",
    },
    formulas=[
        [Formula("given", "The two links", _links, 2)],
        [Formula("product", "Their product", _product), Formula("carried", "What is carried", _carried)],
    ],
    edits=("p", "q"),
    example=case(
        *_RESTING,
        SHARE.put(1.0),
        VECTOR.put((0.85, 0.23, 0.47)),
        p=((-0.7, 0, -1), 30),
        q=((0, 0, -1), 50),
        camera=Camera(24, 22),
    ),
)
