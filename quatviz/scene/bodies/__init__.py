"""The objects that can be turned. Each faces +x, with its left toward +y and its top toward +z."""

from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from quatviz.core.arrays import Array
from quatviz.core.symmetry import Group
from quatviz.model.display import BodyName
from quatviz.scene.bodies import aeroplane, astronaut, crystal, die
from quatviz.scene.mesh import Shape

RADIUS = 1.2
"""Every body fits in a ball of this radius about the origin."""


@dataclass(frozen=True, eq=False)
class Body:
    title: str
    shape: Shape
    landmark: Array
    """A point off every axis that is easy to follow, such as the raised hand."""


BODIES: dict[BodyName, Body] = {
    "astronaut": Body("Astronaut", Shape(astronaut.build), np.array(astronaut.RAISED_HAND)),
    "aeroplane": Body("Aeroplane", Shape(aeroplane.build), np.array(aeroplane.RIGHT_WING_TIP)),
    "die": Body("Die", Shape(die.build), np.array(die.CORNER)),
}


def body_with(name: BodyName, group: Group) -> Body:
    """The chosen body, or else the crystal that has exactly this symmetry."""
    return BODIES[name] if group.order == 1 else _crystal(group)


@cache
def _crystal(group: Group) -> Body:
    return Body("Crystal", Shape(partial(crystal.build, group)), np.array(die.CORNER))
