"""A mesh from a file, centred and scaled, as a body."""

from functools import lru_cache, partial
from pathlib import Path

import numpy as np

from quatviz.core.arrays import Array, cross, length
from quatviz.formats.meshes import read_triangles
from quatviz.scene.mesh import Detail, Mesh, Shape

_RADIUS, _CREASE = 1.1, 0.82
_MOST_TRIANGLES = {Detail.FINEST: 60_000, Detail.FINE: 60_000, Detail.COARSE: 6000, Detail.SKETCH: 2000}


@lru_cache(maxsize=4)
def load(path: Path) -> tuple[Shape, Array]:
    """With its furthest point."""
    triangles = read_triangles(path)
    triangles = triangles - (triangles.min(axis=(0, 1)) / 2 + triangles.max(axis=(0, 1)) / 2)
    corners = triangles.reshape(-1, 3)
    furthest = corners[np.argmax(length(corners))]
    scale = _RADIUS / length(furthest)
    shape = Shape(partial(_build, triangles * scale))
    for detail in (Detail.FINE, Detail.COARSE):  # here, since a loading thread calls this
        shape.mesh(detail)
    return shape, furthest * scale


def _welded(triangles: Array, cell: float) -> tuple[Array, Array]:
    """Corners in one cell of a grid become one vertex, and triangles that collapse are dropped."""
    corners = triangles.reshape(-1, 3)
    _, index = np.unique(np.round(corners / cell + 2**19).astype(np.int64) @ (1, 2**20, 2**40), return_inverse=True)
    vertices = np.column_stack([np.bincount(index, values) for values in corners.T]) / np.bincount(index)[:, None]
    faces = index.reshape(-1, 3)
    return vertices, faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]


def _build(triangles: Array, detail: Detail) -> Mesh:
    cell, most = 1e-5, _MOST_TRIANGLES.get(detail, 400)
    while len((welded := _welded(triangles, cell))[1]) > most and cell < 0.5:
        cell = max(1.5 * cell, 3 / most**0.5)
    vertices, faces = welded[0], welded[1].astype(np.intp)
    a, b, c = vertices[faces.T]
    areas = cross(b - a, c - a)
    smooth: Array = np.column_stack(
        [np.bincount(faces.ravel(), np.repeat(values, 3), len(vertices)) for values in areas.T]
    )
    smooth, flat = (each / np.maximum(length(each), 1e-300)[:, None] for each in (smooth, areas))
    # Smooth across gentle edges, and sharp at creases.
    normals = np.where(((smooth[faces] * flat[:, None]).sum(-1) > _CREASE)[..., None], smooth[faces], flat[:, None])
    normals = np.where(normals.any(axis=-1, keepdims=True), normals, (0, 0, 1.0)).reshape(-1, 3)
    # Both sides, since a file's triangles may face either way.
    points, own = np.tile(vertices[faces].reshape(-1, 3), (2, 1)), np.arange(faces.size, dtype=np.uint32).reshape(-1, 3)
    colours, finish = (np.tile(values, (len(points), 1)) for values in ((0.93, 0.93, 0.95), (0.2, 1.0, 1.0)))
    return Mesh(
        points, np.vstack((normals, -normals)), colours, finish, np.vstack((own, own[:, ::-1] + np.uint32(faces.size)))
    )
