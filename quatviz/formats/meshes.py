"""A mesh of the user's own."""

import io
from pathlib import Path
from typing import Any

import numpy as np

from quatviz.core.arrays import Array
from quatviz.core.errors import RotationError
from quatviz.formats.text_file import encoding_of

SUFFIXES = (".stl", ".obj", ".ply", ".glb")
MAX_BYTES, MAX_TRIANGLES = 500 * 10**6, 5 * 10**6


def read_triangles(path: Path) -> Array:
    """(n, 3, 3), with z up. No other file that it names, such as a material or a texture, is opened."""
    try:
        return _triangles(path)
    except OSError as error:
        raise RotationError(f"{path.name}: cannot be read: {error.strerror}") from None
    except RotationError as error:
        raise RotationError(f"{path.name}: {error}") from None


def _triangles(path: Path) -> Array:
    import trimesh

    kind = path.suffix.lower()[1:]
    if path.stat().st_size > MAX_BYTES or not path.is_file():
        raise RotationError(f"a mesh must be a file of at most {MAX_BYTES // 10**6} MB")
    content = path.read_bytes()
    if kind == "obj" or (kind == "stl" and b"\0" not in content[:1000]):  # text, whose names may be in any code page
        content = content.decode(encoding_of(content), errors="replace").encode("ascii", errors="replace")
    elif kind == "ply":  # its header is text too
        header, end, body = content.partition(b"end_header")
        content = header.decode("utf-8-sig", errors="replace").encode("ascii", errors="replace") + end + body
    try:
        scene: Any = trimesh.load_scene(io.BytesIO(content), file_type=kind, process=False, skip_materials=True)
        placed = (scene.graph[node] for node in scene.graph.nodes_geometry)
        parts = [
            np.asarray(mesh.triangles) @ transform[:3, :3].T + transform[:3, 3]
            for transform, name in placed
            if isinstance(mesh := scene.geometry[name], trimesh.Trimesh) and len(mesh.faces)
        ]
    except Exception as error:  # its parsers raise whatever the damage leads to
        raise RotationError(f"this is not a readable {kind.upper()} mesh ({type(error).__name__})") from None
    triangles = np.concatenate(parts) if parts else np.empty((0, 3, 3))
    if not 0 < len(triangles) <= MAX_TRIANGLES:
        raise RotationError(f"it has {len(triangles):,} triangles, and a mesh needs from 1 to {MAX_TRIANGLES:,}")
    if not np.isfinite(triangles).all() or not np.ptp(triangles, axis=(0, 1)).any():
        raise RotationError("its corners are not finite, or all lie at one point")
    return triangles[..., (2, 0, 1)] if kind == "glb" else triangles  # glTF has y up, and faces z
