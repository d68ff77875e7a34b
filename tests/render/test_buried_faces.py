from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from quatviz.model.mesh import Detail, Material, merged
from quatviz.render.buried_faces import exposed_faces
from quatviz.render.depth_queries import front_facing, nearest_depths
from quatviz.scene.bodies import BODIES, right_hand
from quatviz.scene.bodies.helmet_camera import CAMERA
from quatviz.scene.bodies.wing_nut import WING_NUT
from quatviz.scene.primitives import MeshBuilder

MAKE, WHITE = MeshBuilder(Detail.COARSE), Material("#ffffff")
SHAPES = {name: body.shape for name, body in BODIES.items()} | {
    "hand": right_hand.SHAPE,
    "camera": CAMERA,
    "wing nut": WING_NUT,
}


def test_a_ball_inside_another_is_left_out():
    outer, inner = MAKE.ball((0, 0, 0), 1, WHITE), MAKE.ball((0.3, 0, 0), 0.5, WHITE)
    assert np.array_equal(exposed_faces(merged([outer, inner])), outer.faces)


def test_a_ball_in_an_open_bowl_is_kept():
    outer = MAKE.ball((0, 0, 0), 1, WHITE)
    bowl = replace(outer, faces=outer.faces[(outer.vertices[outer.faces, 2] < 0.7).all(axis=1)])
    both = merged([bowl, MAKE.ball((0, 0, 0), 0.5, WHITE)])
    assert np.array_equal(exposed_faces(both), both.faces)


@pytest.mark.parametrize("detail", [Detail.COARSE, Detail.ROUGH, Detail.SPECK])
@pytest.mark.parametrize("name", SHAPES)
def test_every_body_looks_the_same_from_any_side_without_its_buried_faces(name, detail):
    mesh, random = SHAPES[name].mesh(detail), np.random.default_rng(1)
    exposed, pixels = exposed_faces(mesh), random.uniform(-110, 110, (3000, 2))

    def depths(triangles):
        return nearest_depths(pixels, triangles[front_facing(triangles)])

    for turn in Rotation.random(8, random).as_matrix():
        on_canvas = 100 * mesh.vertices @ turn.T
        whole = depths(on_canvas[mesh.faces])
        assert np.isfinite(whole).sum() > 100
        assert_allclose(depths(on_canvas[exposed]), whole)
