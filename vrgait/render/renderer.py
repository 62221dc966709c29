"""Draws a WorldState, layer by layer."""

from __future__ import annotations

import moderngl

from vrgait.core.world import WorldState
from vrgait.render import hud
from vrgait.render.gl import Gpu
from vrgait.render.labels import Labels
from vrgait.render.words import Words


class Renderer:
    def __init__(self, gpu: Gpu, words: Words) -> None:
        self._gpu, self._words = gpu, words
        self._labels = Labels(gpu)

    def draw(self, world: WorldState, target: moderngl.Framebuffer) -> None:
        ctx = self._gpu.ctx
        target.use()
        target.clear(0.5, 0.7, 0.9, 1.0)
        ctx.enable_only(moderngl.BLEND)
        ctx.blend_func = moderngl.ONE, moderngl.ONE_MINUS_SRC_ALPHA
        self._labels.draw(hud.labels(world, self._words, target.size), target.size)
