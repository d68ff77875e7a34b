"""The values of every topic's controls. model/knobs.py gives each its name, limits and meaning."""

import math
from dataclasses import dataclass

from quatviz.core.arrays import Vector


@dataclass(frozen=True)
class Controls:
    algebra_topic: str = "plane"
    plane_angle: float = math.radians(60)
    plane_number: tuple[float, float] = (1.2, 0.5)
    left_unit: str = "i"
    right_unit: str = "j"
    table_stage: float = 2.0
    expression: str = "(1+2i+3j+4k)(2-i+5j-3k)"
    sandwich_stage: float = 2.0
    sandwich_vector: Vector = (0.0, -0.5, 1.1)
    sandwich_norm: float = 1.0
    sandwich_sign: str = "plus"
    sandwich_undo: str = "conjugate"
    sandwich_view: str = "halves"
    order_stage: float = 2.0
    order_view: str = "swapped"
    half_turn_digits: float = 6.0

    paths_topic: str = "slerp"
    path_share: float = 0.5
    path_way: str = "short"
    circle_angle: float = 0.0
    cover_angle: float = math.tau
    untwisted: float = 0.0

    distribution_topic: str = "crowd"
    crowd_size: int = 40
    drift: float = 0.0
    picked_p: int | None = None
    picked_q: int | None = None
    seed: int = 1
    pairs: int = 0
    histogram: str = "density"
    latitude_angle: float = math.radians(100)
    sampler: str = "euler"
    measured: str = "identity"
    dotted_axis: str = "x"

    def topic_of(self, workspace: str) -> str:
        """Empty for a workspace that has no topics."""
        return str(getattr(self, f"{workspace}_topic", ""))
