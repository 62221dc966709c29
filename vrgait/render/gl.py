"""The few OpenGL tools that every layer of the picture shares."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import moderngl
import numpy as np

from vrgait.core.arrays import Floats, Image
from vrgait.formats.resources import shipped

_SOFTWARE = ("llvmpipe", "softpipe", "swrast", "swiftshader", "basic render", "software")
_CORNERS = np.array([[-1, -1], [1, -1], [-1, 1], [1, 1]], "f4")
_VERTEX = ("3f 3f 3f 2f", "position", "normal", "colour", "material")
_PLACEMENT = ("4f 4f 4f/i", "place", "size", "tint")  # three vec4 for each instance


def _source(name: str) -> str:
    text = (shipped("assets") / "shaders" / name).read_text(encoding="utf-8")
    return re.sub(r'#include "(.+)"', lambda found: _source(found[1]), text)


class Gpu:
    """A context with its quality setting, its programs and a count of draw calls."""

    def __init__(self, ctx: moderngl.Context, quality: str) -> None:
        self.ctx = ctx
        self.name = str(ctx.info["GL_RENDERER"])
        self.software = any(word in self.name.lower() for word in _SOFTWARE)
        self.high = quality == "high" or (quality == "auto" and not self.software)
        self.draw_calls = 0
        self.corners = ctx.buffer(_CORNERS.tobytes())
        self._programs: dict[str, Any] = {}

    def program(self, name: str) -> Any:
        """The program in assets/shaders/<name>.glsl, which holds both of its stages."""
        if name not in self._programs:
            head = f"#version 330 core\n#define HIGH {int(self.high)}\n"
            body = _source(f"{name}.glsl")
            program: Any = self.ctx.program(
                vertex_shader=f"{head}#define VERTEX\n#define PASS out\n{body}",
                fragment_shader=f"{head}#define PASS in\n{body}",
            )
            if "Frame" in program:
                program["Frame"].binding = 0
            if "light_map" in program:
                program["light_map"].value = 1
            self._programs[name] = program
        return self._programs[name]

    def texture(self, image: Image, *, repeat: bool = False, mipmaps: bool = True) -> Any:
        """From 8-bit grey, RGB or RGBA; row 0 is at v = 0."""
        channels = image.shape[2] if image.ndim == 3 else 1
        texture = self.ctx.texture((image.shape[1], image.shape[0]), channels, image.tobytes())
        texture.repeat_x = texture.repeat_y = repeat
        if mipmaps:
            texture.build_mipmaps(0, 4)  # coarser levels would blur the far path into the grass
            if not self.software:  # far too slow without a graphics card
                texture.anisotropy = 8.0
            elif not self.high:
                texture.filter = moderngl.LINEAR_MIPMAP_NEAREST, moderngl.LINEAR
        return texture

    def quad(self, name: str) -> Any:
        return self.ctx.vertex_array(
            self.program(name), [(self.corners, "2f", "corner")], mode=moderngl.TRIANGLE_STRIP
        )

    def mesh(self, name: str, vertices: Floats) -> Any:
        buffer = self.ctx.buffer(vertices.astype("f4").tobytes())
        return self.ctx.vertex_array(self.program(name), [(buffer, *_VERTEX)])

    def draw(self, array: Any, instances: int = 1) -> None:
        self.draw_calls += 1
        array.render(instances=instances)


class Batch:
    """One mesh (or a square, without one), drawn many times by one call."""

    def __init__(self, gpu: Gpu, program: str, vertices: Floats | None = None) -> None:
        self._gpu = gpu
        self._count = 0
        self._instances = gpu.ctx.buffer(reserve=48 * 64, dynamic=True)
        self._owned: list[Any] = [self._instances]
        shape: tuple[Any, ...] = (gpu.corners, "2f", "corner")
        mode = moderngl.TRIANGLE_STRIP
        if vertices is not None:
            self._owned.append(gpu.ctx.buffer(vertices.astype("f4").tobytes()))
            shape, mode = (self._owned[-1], *_VERTEX), moderngl.TRIANGLES
        self._array = gpu.ctx.vertex_array(
            gpu.program(program), [shape, (self._instances, *_PLACEMENT)], mode=mode
        )
        self._owned.append(self._array)

    def place(self, rows: Floats | Sequence[Sequence[float]]) -> None:
        """Twelve numbers for each instance, as the batch's shader describes."""
        self._count = len(rows)
        if self._count:
            data = np.asarray(rows, "f4")
            self._instances.orphan(max(data.nbytes, self._instances.size))
            self._instances.write(data.tobytes())

    def draw(self) -> None:
        if self._count:
            self._gpu.draw(self._array, instances=self._count)

    def release(self) -> None:
        for thing in self._owned:
            thing.release()
