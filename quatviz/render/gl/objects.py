"""Thin owners of OpenGL objects. What is not deleted is freed with the context."""

import ctypes
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL

# The wrapped versions are slow, and one looks up the current context through GLX, which fails under Wayland.
from OpenGL.raw.GL.VERSION.GL_1_1 import glDrawElements
from OpenGL.raw.GL.VERSION.GL_1_5 import glBufferData
from OpenGL.raw.GL.VERSION.GL_2_0 import glUniform4fv, glVertexAttribPointer
from OpenGL.raw.GL.VERSION.GL_3_1 import glDrawElementsInstanced
from PySide6.QtOpenGL import QOpenGLShader, QOpenGLShaderProgram


class OpenGLError(RuntimeError):
    """The driver refused something."""


class Program:
    def __init__(self, sources: tuple[str, str]) -> None:
        self._program = QOpenGLShaderProgram()
        stages = (QOpenGLShader.ShaderTypeBit.Vertex, QOpenGLShader.ShaderTypeBit.Fragment)
        compiled = all(
            self._program.addShaderFromSourceCode(stage, f"#version 330 core\n{source}")
            for stage, source in zip(stages, sources, strict=True)
        )
        if not (compiled and self._program.link()):
            raise OpenGLError(f"a shader did not compile: {self._program.log()}")
        self.location = cache(self._program.uniformLocation)

    def use(self) -> None:
        self._program.bind()

    def set_rows(self, name: str, rows: NDArray[np.float32]) -> None:
        glUniform4fv(self.location(name), len(rows), rows)


class Triangles:
    """Indexed triangles. `layout` gives the number of floats in each attribute of a vertex."""

    def __init__(self, layout: Sequence[int]) -> None:
        self._array = GL.glGenVertexArrays(1)
        self._vertices, self._indices = GL.glGenBuffers(2)
        self._count = 0
        GL.glBindVertexArray(self._array)
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, self._indices)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._vertices)
        _describe(layout, first_location=0)

    def upload(self, vertices: NDArray[Any], indices: NDArray[Any], usage: int) -> None:
        GL.glBindVertexArray(self._array)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._vertices)
        _fill(GL.GL_ARRAY_BUFFER, np.ascontiguousarray(vertices, np.float32), usage)
        _fill(GL.GL_ELEMENT_ARRAY_BUFFER, np.ascontiguousarray(indices, np.uint32), usage)
        self._count = indices.size

    def bind(self) -> None:
        GL.glBindVertexArray(self._array)

    def draw(self, start: int = 0, stop: int | None = None) -> None:
        self.bind()
        count = (self._count if stop is None else stop) - start
        glDrawElements(GL.GL_TRIANGLES, count, GL.GL_UNSIGNED_INT, ctypes.c_void_p(4 * start))


class Copies(Triangles):
    """A mesh that is drawn once for each of its 3×4 placements, in one call. At first it has one: the identity."""

    def __init__(self, layout: Sequence[int]) -> None:
        super().__init__(layout)
        self._placements = GL.glGenBuffers(1)
        self.place(np.eye(4)[None, :3])
        _describe((4, 4, 4), first_location=len(layout))
        for row in range(3):
            GL.glVertexAttribDivisor(len(layout) + row, 1)

    def place(self, placements: NDArray[Any]) -> None:
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._placements)
        _fill(GL.GL_ARRAY_BUFFER, np.ascontiguousarray(placements, np.float32), GL.GL_STREAM_DRAW)
        self._copies = len(placements)

    def delete(self) -> None:
        GL.glDeleteVertexArrays(1, [self._array])
        GL.glDeleteBuffers(3, [self._vertices, self._indices, self._placements])

    def draw_all(self) -> None:
        self.bind()
        glDrawElementsInstanced(GL.GL_TRIANGLES, self._count, GL.GL_UNSIGNED_INT, None, self._copies)


def _describe(layout: Sequence[int], first_location: int) -> None:
    for index, floats in enumerate(layout):
        start = ctypes.c_void_p(4 * sum(layout[:index]))
        GL.glEnableVertexAttribArray(first_location + index)
        glVertexAttribPointer(first_location + index, floats, GL.GL_FLOAT, False, 4 * sum(layout), start)


def _fill(target: int, values: NDArray[Any], usage: int) -> None:
    glBufferData(target, values.nbytes, ctypes.c_void_p(values.ctypes.data), usage)
