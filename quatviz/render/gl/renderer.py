"""Drawing a scene's panes and labels with OpenGL, into the bound framebuffer."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from OpenGL import GL
from PySide6.QtCore import QSize

from quatviz.core.matrix import to_matrix
from quatviz.model.mesh import Detail, Mesh
from quatviz.render.buried_faces import exposed_faces
from quatviz.render.gl import ribbons, shaders, sprites
from quatviz.render.gl.body_layer import BodyLayer
from quatviz.render.gl.glass_buffers import GlassBuffers
from quatviz.render.gl.objects import (
    WHOLE,
    InstancedMesh,
    MeshSlice,
    OpenGLError,
    Program,
    Texture,
    TriangleBuffer,
    UploadedMeshes,
)
from quatviz.render.gl.scene_marks import SceneMarks
from quatviz.render.gl.slide_textures import SlideTextures
from quatviz.render.gl.sprite_sheet import SpriteSheet
from quatviz.render.glass.appearance import GlassBody, glass_in, glass_solids
from quatviz.render.labels.placement import placed_labels
from quatviz.render.typeset.styled_text import PlacedLabel
from quatviz.scene.items import Bitmap, Canvas, Pane, RuledSurface, Scene
from quatviz.scene.palette import Palette
from quatviz.scene.projection import Projection, Rect, View3D
from quatviz.scene.solids import InstancedSolids, Solid, batched

if TYPE_CHECKING:
    from quatviz.render.gl.card_glass import CardGlass, PlacedGlass

_FACES_WORTH_SLICING = 2000  # fewer take less time than the calls that draw them


class RenderRequest(NamedTuple):
    """A scene to draw, with its colours and its size."""

    scene: Scene
    palette: Palette
    size: QSize
    """The size of the framebuffer, in device pixels."""


class Renderer:
    """Draws the parts of a scene. The same OpenGL context must be current when it is made and whenever it is used.

    With `glass_in_shaders`, which suits a graphics card, `draw` does all the work of glass and needs no backdrop.
    """

    def __init__(self, *, glass_in_shaders: bool) -> None:
        self._glass_in_shaders = glass_in_shaders
        self._solid, self._flat, self._label = Program(shaders.SOLID), Program(shaders.FLAT), Program(shaders.LABEL)
        self._marks, self._sheets = SceneMarks(), TriangleBuffer(ribbons.LAYOUT)
        self._boxes = InstancedMesh(
            np.array(((0, 0), (1, 0), (0, 1), (1, 1))), np.array((0, 1, 2, 2, 1, 3)), (2,), (4, 2)
        )
        self._glass, self._slide = GlassBuffers(), SlideTextures()
        self._sprite_sheet = SpriteSheet()
        self._meshes = UploadedMeshes(_lit_mesh)

    @cached_property
    def _bitmap(self) -> Program:
        return Program(shaders.BITMAP)

    @cached_property
    def _layer(self) -> Program:
        return Program(shaders.LAYER)

    @cached_property
    def _card_glass(self) -> "CardGlass":
        from quatviz.render.gl.card_glass import CardGlass  # the first picture has no glass

        return CardGlass()

    def draw_backdrop(self, request: RenderRequest, detail: Detail, clip: Rect, glass: GlassBody) -> None:
        """Draw what lies behind everything else: the wash of a glass body, or the whole of a ghost."""
        with self._drawing(request, detail):
            GL.glEnable(GL.GL_DEPTH_TEST)
            self._cut_to(clip)
            self._use_flat()
            self._glass.draw_backdrop(glass)

    def upload(self, glass: GlassBody) -> None:
        """Send a glass body to the driver before it is drawn."""
        self._glass.uploaded(glass)

    def clear_boxes(self, request: RenderRequest, boxes: Sequence[Rect]) -> None:
        with self._drawing(request, Detail.FINE):
            GL.glClearColor(0, 0, 0, 0)
            for box in boxes:
                self._cut_to(box)
                GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)

    def draw_bodies(self, request: RenderRequest, share: MeshSlice) -> None:
        """Draw one slice of the opaque bodies and nothing else, in fine detail, for a BodyLayer."""
        with self._drawing(request, Detail.FINE):
            for pane in request.scene.panes:
                if isinstance(pane.projection, View3D):
                    self._cut_to(pane.clip)
                    self._draw_bodies(pane, pane.projection, share)

    def draw(self, request: RenderRequest, detail: Detail, bodies: BodyLayer | None = None) -> None:
        """Draw everything except the backdrop. If `bodies` is given, the bodies are copied from that layer."""
        with self._drawing(request, detail):
            if self._glass_in_shaders:
                self._draw_backdrops_in_shaders()
            panes = request.scene.panes
            if panes:  # first, so that the driver fills these pixels while the labels and marks are worked out
                self._draw_solids(panes[0], bodies)
            labels, leaders = placed_labels(self._scene, self._palette)
            self._marks.load([*panes, leaders], self._scene.canvas.scale, self._palette, detail)
            for index, pane in enumerate(panes):
                if index > 0:
                    self._draw_solids(pane, bodies)
                if isinstance(pane.projection, View3D):
                    self._draw_space(pane)
                    self._draw_glass_lines(pane)
                else:
                    self._draw_plane(pane)
            self._draw_labels(labels, leaders)

    def _draw_solids(self, pane: Pane, bodies: BodyLayer | None) -> None:
        if isinstance(pane.projection, View3D):
            self._cut_to(pane.clip)
            if bodies:
                self._draw_layer(bodies, pane)
            else:
                self._draw_bodies(pane, pane.projection)
            GL.glFlush()

    def _draw_labels(self, labels: Sequence[PlacedLabel], leaders: Pane) -> None:
        self._draw_plane(leaders)
        self._begin_flat(leaders.clip)
        for kept, box in self._slide.of(self._scene.slide, self._palette, self._ratio):
            self._draw_boxes(self._bitmap, kept, [(*box, 0, 1)])
        if placed := sprites.placed_sprites(labels, self._ratio):
            self._draw_boxes(self._label, *self._sprite_sheet.holding(placed))

    @contextmanager
    def _drawing(self, request: RenderRequest, detail: Detail) -> Iterator[None]:
        self._scene, self._palette, self._detail = request.scene, request.palette, detail
        self._size = request.size.width(), request.size.height()
        self._ratio = self._size[0] / request.scene.canvas.width
        GL.glViewport(0, 0, *self._size)
        GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glEnable(GL.GL_SCISSOR_TEST)
        try:
            yield
        finally:
            GL.glDisable(GL.GL_SCISSOR_TEST)
            GL.glDepthMask(True)
        if error := GL.glGetError():
            raise OpenGLError(f"OpenGL reported error {error:#x}")

    def _cut_to(self, rect: Rect) -> None:
        left, top, width, height = (round(side * self._ratio) for side in rect)
        GL.glScissor(left, self._size[1] - top - height, width, height)

    def _draw_bodies(self, pane: Pane, space: View3D, share: MeshSlice = WHOLE) -> None:
        """Draw the opaque items whose edges the shaders do not antialias."""
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glDepthMask(True)
        GL.glDisable(GL.GL_BLEND)
        is_last_slice = share.place == share.out_of - 1
        for batch in batched([solid for solid in pane.all(Solid) if solid.opacity == 1]):
            mesh = batch[0].shape.mesh(self._detail)
            is_sliced = len(batch) * len(mesh.faces) >= _FACES_WORTH_SLICING
            if is_sliced or is_last_slice:
                self._draw_copies(pane, mesh, list(map(self._row, batch)), share if is_sliced else WHOLE)
        for crowd in pane.all(InstancedSolids):
            self._draw_crowd(pane, crowd, space.pixels_per_unit, share)
        if is_last_slice:
            self._draw_opaque_sheets(pane)

    def _draw_layer(self, layer: BodyLayer, pane: Pane) -> None:
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glDepthMask(True)
        GL.glEnable(GL.GL_BLEND)
        if boxes := layer.boxes.get(pane.clip):
            GL.glDepthFunc(GL.GL_LESS)  # so that where boxes overlap, a pixel is blended once
            layer.bind_depths()
            self._layer.use()
            self._layer.read_from("depths", 1)
            table = [(*(round(side * self._ratio) for side in box), 0, 1) for box in boxes]
            self._draw_boxes(self._layer, layer.colours, table)
            GL.glDepthFunc(GL.GL_LEQUAL)

    def _draw_space(self, pane: Pane) -> None:
        GL.glEnable(GL.GL_BLEND)
        if pane in self._marks:
            self._use_flat()
            self._marks.draw_in_space(pane)

    def _placed_glass(self, pane: Pane) -> list["PlacedGlass"]:
        if not (isinstance(pane.projection, View3D) and (solids := glass_solids(pane))):
            return []
        view = pane.projection, pane.clip, self._scene.canvas, self._palette
        return [self._card_glass.placed(solid, *view) for solid in solids]

    def _draw_backdrops_in_shaders(self) -> None:
        for pane in self._scene.panes:
            for glass in self._placed_glass(pane):
                self._cut_to(pane.clip)
                self._card_glass.draw_backdrop(glass, self._size)

    def _draw_glass_lines(self, pane: Pane) -> None:
        GL.glDepthMask(False)
        if self._glass_in_shaders:
            for placed in self._placed_glass(pane):
                self._card_glass.draw_lines(placed, self._size)
        else:
            for glass in glass_in(pane, self._scene.canvas.scale, self._palette, self._detail):
                if glass.behind:
                    self._use_flat()
                    self._glass.draw_lines(glass)
        GL.glDisable(GL.GL_DEPTH_TEST)

    def _begin_flat(self, clip: Rect) -> None:
        self._cut_to(clip)
        GL.glDisable(GL.GL_DEPTH_TEST)
        GL.glEnable(GL.GL_BLEND)

    def _draw_plane(self, pane: Pane) -> None:
        for bitmap in pane.all(Bitmap):
            self._begin_flat(pane.clip)
            box = [side * self._ratio for side in bitmap.box_in(pane.projection)]
            with Texture.holding(bitmap.pixels.tobytes(), bitmap.pixels.shape[1], GL.GL_LINEAR) as texture:
                self._draw_boxes(self._bitmap, texture, [(*box, 0, 1)])
        if pane in self._marks:
            self._begin_flat(pane.clip)
            self._use_flat()
            self._marks.draw_flat(pane)

    def _row(self, solid: Solid) -> tuple[float, ...]:
        (first, second, third), (x, y, z) = solid.matrix.tolist(), solid.position.tolist()
        return *first, x, *second, y, *third, z, *self._palette.rgb(solid.tint), solid.tint_strength

    def _draw_crowd(self, pane: Pane, crowd: InstancedSolids, pixels_per_unit: float, share: MeshSlice) -> None:
        pixels = crowd.size * pixels_per_unit * self._ratio
        mesh = crowd.shape.mesh(Detail.for_size(pixels, draft=self._detail is not Detail.FINE))
        table = np.tile(self._row(Solid(crowd.shape, np.eye(3))), (len(crowd.positions), 1))
        table[:, :12] = np.dstack((crowd.size * to_matrix(crowd.quaternions), crowd.positions)).reshape(-1, 12)
        self._draw_copies(pane, mesh, table, share)

    def _draw_copies(self, pane: Pane, mesh: Mesh, table: ArrayLike, share: MeshSlice) -> None:
        copies = self._meshes.of(mesh)
        copies.place(table)
        self._solid.use(view=_view(pane.projection, self._scene.canvas))
        GL.glEnable(GL.GL_CULL_FACE)
        copies.draw_all(share)
        GL.glDisable(GL.GL_CULL_FACE)

    def _draw_opaque_sheets(self, pane: Pane) -> None:
        if sheets := [sheet for sheet in pane.all(RuledSurface) if sheet.opacity == 1]:
            triangles = ribbons.strips([(sheets, pane.projection)], self._scene.canvas.scale, self._palette)
            self._use_flat()
            self._sheets.upload(*triangles, GL.GL_STREAM_DRAW)
            self._sheets.draw()

    def _use_flat(self) -> None:
        self._flat.use(canvas=(self._scene.canvas.width, self._scene.canvas.height, self._ratio, 0))

    def _draw_boxes(self, program: Program, texture: Texture, table: ArrayLike) -> None:
        program.use(frame=(*self._size, 0, 0))
        texture.bind()
        self._boxes.place(table)
        self._boxes.draw_all()


def _lit_mesh(mesh: Mesh) -> InstancedMesh:
    vertices = np.hstack((mesh.vertices, mesh.normals, mesh.colours, mesh.finish))
    return InstancedMesh(vertices, exposed_faces(mesh), (3, 3, 3, 3), (4, 4, 4, 4))


@lru_cache(maxsize=8)
def _view(projection: Projection, canvas: Canvas) -> list[float]:
    to_clip = np.array(((2 / canvas.width, 0, 0, -1), (0, -2 / canvas.height, 0, 1), (0, 0, 1, 0), (0, 0, 0, 1)))
    return [*(to_clip @ projection.matrix).flat, *(projection.eye_axes @ np.eye(3, 4)).flat]
