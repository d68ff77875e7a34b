"""Draws a scene into the bound framebuffer."""

from collections.abc import Callable, Sequence
from typing import Any
from weakref import ref

import numpy as np
from OpenGL import GL

from quatviz.core.matrix import to_matrix
from quatviz.render.gl import ribbons, shaders
from quatviz.render.gl.label_textures import LabelTextures, fill_texture
from quatviz.render.gl.objects import Copies, OpenGLError, Program, Triangles
from quatviz.render.labels import placed_labels
from quatviz.scene.items import Bitmap, Crowd, Dots, Line, Pane, Scene, Sheet, Solid
from quatviz.scene.mesh import Detail, Mesh
from quatviz.scene.palette import Palette
from quatviz.scene.projection import Space


class Renderer:
    """Make and use it with one context current."""

    def __init__(self) -> None:
        self._solid, self._flat, self._label = Program(shaders.SOLID), Program(shaders.FLAT), Program(shaders.LABEL)
        self._marks = Triangles(ribbons.LAYOUT)
        self._no_attributes = Triangles(())
        self._textures = LabelTextures()
        self._bitmap_texture = int(GL.glGenTextures(1))
        self._uploaded: dict[tuple[ref[Mesh], bool], Copies] = {}

    def draw(self, scene: Scene, palette: Palette, size: tuple[int, int], detail: Detail) -> None:
        """`size` is the framebuffer's, in device pixels. The caller has cleared it."""
        self._scene, self._palette, self._size, self._detail = scene, palette, size, detail
        self._ratio = size[0] / scene.canvas.width
        GL.glViewport(0, 0, *size)
        GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glEnable(GL.GL_SCISSOR_TEST)
        try:
            for pane in scene.panes:
                left, top, width, height = (round(side * self._ratio) for side in pane.clip)
                GL.glScissor(left, size[1] - top - height, width, height)
                if isinstance(pane.projection, Space):
                    self._draw_space(pane, pane.projection)
                else:
                    self._draw_plane(pane)
                self._draw_labels(pane)
        finally:
            GL.glDisable(GL.GL_SCISSOR_TEST)
            GL.glDepthMask(True)
        if error := GL.glGetError():
            raise OpenGLError(f"OpenGL reported error {error:#x}")

    def _draw_space(self, pane: Pane, space: Space) -> None:
        solids, lines, sheets = pane.all(Solid), pane.all(Line), pane.all(Sheet)
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glDepthMask(True)
        GL.glDisable(GL.GL_BLEND)
        self._draw_solids(pane, [solid for solid in solids if solid.opacity == 1])
        for crowd in pane.all(Crowd):
            self._draw_crowd(pane, crowd, space.pixels_per_unit)
        GL.glEnable(GL.GL_BLEND)
        self._draw_marks(pane, ribbons.sheets, [sheet for sheet in sheets if sheet.opacity == 1])
        self._draw_marks(pane, ribbons.dots, pane.all(Dots))
        if lines:
            # One batch, of which only the opaque part may hide what is drawn after it.
            opaque = [line for line in lines if line.opacity == 1]
            opaque_indices = 6 * sum(len(line.points) - 1 for line in opaque)
            self._load_marks(pane, ribbons.lines, opaque + [line for line in lines if line.opacity < 1])
            self._marks.draw(stop=opaque_indices)
            GL.glDepthMask(False)
            self._marks.draw(start=opaque_indices)
        GL.glDepthMask(False)
        self._draw_marks(pane, ribbons.sheets, [sheet for sheet in sheets if sheet.opacity < 1])
        GL.glDepthMask(True)
        self._draw_solids(pane, [solid for solid in solids if solid.opacity < 1])
        GL.glDisable(GL.GL_DEPTH_TEST)

    def _draw_plane(self, pane: Pane) -> None:
        GL.glDisable(GL.GL_DEPTH_TEST)
        GL.glEnable(GL.GL_BLEND)
        for bitmap in pane.all(Bitmap):
            self._label.use()
            self._no_attributes.bind()
            fill_texture(self._bitmap_texture, bitmap.pixels)
            self._draw_texture(*(side * self._ratio for side in bitmap.box_in(pane.projection)))
        self._draw_marks(pane, ribbons.sheets, pane.all(Sheet))
        self._draw_marks(pane, ribbons.lines, pane.all(Line))
        self._draw_marks(pane, ribbons.dots, pane.all(Dots))
        self._draw_solids(pane, pane.all(Solid))

    def _draw_solids(self, pane: Pane, solids: Sequence[Solid]) -> None:
        if solids:
            self._draw_placed(pane, [(s, self._copies(s.shape.mesh(self._detail), crowd=False)) for s in solids])

    def _draw_placed(self, pane: Pane, placed: Sequence[tuple[Solid, Copies]]) -> None:
        solids = [solid for solid, _ in placed]
        canvas, program = self._scene.canvas, self._solid
        to_clip = np.array(((2 / canvas.width, 0, 0, -1), (0, -2 / canvas.height, 0, 1), (0, 0, 1, 0), (0, 0, 0, 1)))
        placements = np.zeros((len(solids), 4, 4))
        placements[:, :3, :3] = [solid.matrix for solid in solids]
        placements[:, :, 3] = [(*solid.position, 1) for solid in solids]
        uniforms = np.zeros((len(solids), 9, 4), np.float32)
        uniforms[:, :4] = to_clip @ pane.projection.matrix @ placements
        uniforms[:, 4:7, :3] = pane.projection.eye_axes @ placements[:, :3, :3]
        uniforms[:, 7] = [(*self._palette.rgb(solid.tint), solid.tint_strength) for solid in solids]
        uniforms[:, 8, 0] = [solid.opacity for solid in solids]
        program.use()
        GL.glEnable(GL.GL_CULL_FACE)
        for (solid, copies), rows in zip(placed, uniforms, strict=True):
            program.set_rows("solid", rows)
            if solid.opacity < 1:
                # Depth first, so that glass shows only its outer skin and not the parts inside it.
                GL.glColorMask(False, False, False, False)
                copies.draw_all()
                GL.glColorMask(True, True, True, True)
            copies.draw_all()
        GL.glDisable(GL.GL_CULL_FACE)

    def _draw_crowd(self, pane: Pane, crowd: Crowd, pixels_per_unit: float) -> None:
        pixels = crowd.size * pixels_per_unit * self._ratio
        mesh = crowd.shape.mesh(Detail.for_size(pixels, draft=self._detail is not Detail.FINE))
        copies = self._copies(mesh, crowd=True)
        copies.place(np.dstack((crowd.size * to_matrix(crowd.quaternions), crowd.positions)))
        self._draw_placed(pane, [(Solid(crowd.shape, np.eye(3)), copies)])

    def _copies(self, mesh: Mesh, *, crowd: bool) -> Copies:
        if (key := (ref(mesh), crowd)) not in self._uploaded:
            for gone in [each for each in self._uploaded if each[0]() is None]:  # a file's, since read again
                self._uploaded.pop(gone).delete()
            self._uploaded[key] = Copies((3, 3, 3, 3))
            vertices = np.hstack((mesh.vertices, mesh.normals, mesh.colours, mesh.finish))
            self._uploaded[key].upload(vertices, mesh.faces, GL.GL_STATIC_DRAW)
        return self._uploaded[key]

    def _draw_marks(self, pane: Pane, build: Callable[..., ribbons.Batch], items: Sequence[Any]) -> None:
        if items:
            self._load_marks(pane, build, items)
            self._marks.draw()

    def _load_marks(self, pane: Pane, build: Callable[..., ribbons.Batch], items: Sequence[Any]) -> None:
        canvas = self._scene.canvas
        self._flat.use()
        GL.glUniform3f(self._flat.location("canvas"), canvas.width, canvas.height, self._ratio)
        self._marks.upload(*build(items, pane.projection, canvas.scale, self._palette), GL.GL_STREAM_DRAW)

    def _draw_labels(self, pane: Pane) -> None:
        self._label.use()
        self._no_attributes.bind()
        for lettering, box, opacity in placed_labels(pane, self._scene.canvas.scale, self._palette):
            texture, width, height, margin = self._textures.sprite(lettering, self._ratio)
            # On whole device pixels, so that the text stays sharp.
            left, top = round(box.x * self._ratio) - margin, round(box.y * self._ratio) - margin
            GL.glBindTexture(GL.GL_TEXTURE_2D, texture)
            self._draw_texture(left, top, width, height, opacity)

    def _draw_texture(self, left: float, top: float, width: float, height: float, opacity: float = 1.0) -> None:
        across, down = 2 / self._size[0], -2 / self._size[1]
        GL.glUniform4f(self._label.location("box"), left * across - 1, top * down + 1, width * across, height * down)
        GL.glUniform1f(self._label.location("opacity"), opacity)
        GL.glDrawArrays(GL.GL_TRIANGLE_STRIP, 0, 4)
