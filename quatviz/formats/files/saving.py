"""Orientations as CSV, with column names that the table reader knows."""

from collections.abc import Generator
from pathlib import Path

import numpy as np

from quatviz.core.arrays import Array
from quatviz.formats.atomic import replacing
from quatviz.formats.forms import COUNTS, numbers_in

_BLOCK = 20_000


def column_names(form: str) -> list[str]:
    named = {
        "wxyz": ["qw", "qx", "qy", "qz"],
        "xyzw": ["qx", "qy", "qz", "qw"],
        "matrix": [f"r{row}{column}" for row in "123" for column in "123"],
        "axis-angle": ["axis x", "axis y", "axis z", "angle [deg]"],
        "rotvec": [f"rotvec {axis} [rad]" for axis in "xyz"],
        "rpy": [f"{name} [deg]" for name in ("roll", "pitch", "yaw")],
        "bunge": [f"{name} [deg]" for name in ("phi1", "Phi", "phi2")],
    }
    return named.get(form) or [f"{form} {number} [deg]" for number in "123"]


def write_csv(path: Path, wxyz: Array, form: str, leading: dict[str, Array]) -> Generator[float, None, None]:
    """Yields the share that is done. Closing it early leaves no file."""
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.write(",".join((*leading, *column_names(form))) + "\n")
        for start in range(0, len(wxyz), _BLOCK):
            block = slice(start, start + _BLOCK)
            numbers = numbers_in(form, wxyz[block], degrees=True).reshape(-1, COUNTS[form])
            rows = np.column_stack((*(values[block] for values in leading.values()), numbers))
            file.writelines(",".join(map(repr, row)) + "\n" for row in rows.tolist())
            yield start / len(wxyz)
