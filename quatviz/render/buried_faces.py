"""Finding the faces of a merged mesh that lie wholly inside another of its parts, and so can never be seen."""

from itertools import pairwise

import numpy as np

from quatviz.core.arrays import cross
from quatviz.model.mesh import Faces, Mesh

_MOST_FACES = 5000
"""Searching a finer mesh would hold up its first frame. Only a graphics card draws such a mesh in motion."""
_SMALLEST_COVER = 0.002
"""The volume of a part's bounding box, in the mesh's units. A smaller part hides too little to be worth searching."""
_ROUNDING = 1e-9


def exposed_faces(mesh: Mesh) -> Faces:
    """Return the faces that are needed to draw the mesh opaque. A sixth of the astronaut's are not."""
    if len(mesh.part_ends) < 2 or len(mesh.faces) > _MOST_FACES:
        return mesh.faces
    first, second, third = mesh.vertices.take(mesh.faces.T, axis=0)
    normals = cross(second - first, third - first)
    levels = (normals * first).sum(axis=1)
    owners = np.searchsorted(mesh.part_ends, mesh.faces[:, 0], "right")
    is_buried = np.zeros(len(mesh.faces), bool)
    for part, (start, stop) in enumerate(pairwise((0, *mesh.part_ends))):
        own, own_faces = mesh.vertices[start:stop], owners == part
        low, high = own.min(axis=0), own.max(axis=0)
        # The normals of a closed surface cancel, if each is as long as its face is large.
        is_closed = np.abs(normals[own_faces].sum(axis=0)).max() < _ROUNDING
        if is_closed and (high - low).prod() >= _SMALLEST_COVER:
            # The points behind every face of a part form a convex region inside it.
            is_inside = ((mesh.vertices > low) & (mesh.vertices < high)).all(axis=1)
            heights = mesh.vertices[is_inside] @ normals[own_faces].T - levels[own_faces]
            is_inside[is_inside] = heights.max(axis=1) < -_ROUNDING
            is_buried |= is_inside[mesh.faces].all(axis=1)
    return np.asarray(mesh.faces[~is_buried])
