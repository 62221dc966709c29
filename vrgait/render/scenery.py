"""The ground and what stands on it. It is built once, and its cost is the same at any distance."""

from __future__ import annotations

from functools import cache
from itertools import pairwise
from typing import Any

import cv2
import moderngl
import numpy as np

from vrgait.core.arrays import Floats, Image
from vrgait.core.world import Look
from vrgait.render import painting
from vrgait.render.gl import Batch, Gpu
from vrgait.render.layout import LOOP_M, Model, Planting, plan
from vrgait.render.light import SUN, Frame
from vrgait.render.models import town
from vrgait.render.models.mesh import Mesh
from vrgait.render.view import FALL

_MAP_WIDTH_M = 24.0
_MAP_PER_M = 16
_MAP_SIZE = round(LOOP_M * _MAP_PER_M), round(_MAP_WIDTH_M * _MAP_PER_M)
_BEHIND_M = 2.0
_STEP_M = 1.0  # the instances in view are chosen again after this much travel
_HORIZON_M = 280.0


@cache
def _mesh(model: Model, high: bool) -> Mesh:
    return model(int(high))


def _looped(rows: Floats) -> Floats:
    shift = np.eye(12)[0] * LOOP_M
    return np.concatenate([rows - shift, rows, rows + shift])


class Scenery:
    def __init__(self, gpu: Gpu, frame: Frame, look: Look) -> None:
        self._gpu = gpu
        plantings = plan(look.setting, look.seed, gpu.high)
        self._batches = [Batch(gpu, "prop", _mesh(p.model, gpu.high)) for p in plantings]
        light = self._light_map(frame, look, plantings)
        self._rows = [_looped(_shaded(planting, light)) for planting in plantings]
        self._step: int | None = None
        self._light = gpu.texture(light, repeat=True, mipmaps=False)
        self._light.repeat_y = False
        self._tiles = [gpu.texture(t, repeat=True) for t in painting.ground(look.setting, gpu.high)]
        self._grounds = Batch(gpu, "ground"), Batch(gpu, "ground")
        half_m, far_m = painting.TILE_M / 2, _HORIZON_M
        cuts_m = [-_BEHIND_M, *np.linspace(FALL.from_m, FALL.to_m, 9), far_m]
        spans = ([(-4 * far_m, -half_m), (half_m, 4 * far_m)], [(-half_m, half_m)])
        for ground, bands, tile_m in zip(self._grounds, spans, (half_m, 2 * half_m), strict=True):
            sizes = (tile_m, LOOP_M, _MAP_WIDTH_M, 0, 0, 0, 0, 0)
            ground.place([(*x, *band, *sizes) for band in bands for x in pairwise(cuts_m)])

    def _cover(self, frame: Frame, look: Look, towards: Floats) -> Image:
        """Where the scenery hides the ground from a direction, 0 to 255."""
        ctx = self._gpu.ctx
        flatten = np.diag([2 / LOOP_M, 2 / _MAP_WIDTH_M, 0.0, 1.0])
        flatten[:2, 2] = -flatten.diagonal()[:2] * towards[:2] / towards[2]
        frame.set(flatten, look, LOOP_M / 2, 0.0, level=True)
        colour = ctx.renderbuffer(_MAP_SIZE)
        target = ctx.framebuffer(colour)
        target.use()
        target.clear()
        ctx.enable_only(moderngl.NOTHING)
        for batch in self._batches:
            batch.draw()
        pixels = np.frombuffer(target.read(components=4), np.uint8)
        target.release()
        colour.release()
        return pixels[3::4].reshape(_MAP_SIZE[::-1]).copy()

    def _light_map(self, frame: Frame, look: Look, plantings: list[Planting]) -> Image:
        """Sun, sky, lamps and dry patches over the loop. The sun stands still, so this is baked."""
        lamps = np.zeros(_MAP_SIZE[::-1], np.uint8)
        for planting, batch in zip(plantings, self._batches, strict=True):
            rows = _looped(planting.rows)
            rows[:, 11] = 10 * LOOP_M
            near = (np.abs(rows[:, 0] - LOOP_M / 2) < LOOP_M / 2 + 8) & planting.casts_shadow
            batch.place(rows[near & (np.abs(rows[:, 1]) < _MAP_WIDTH_M / 2)])
            if planting.model is town.lamp:
                for x_m, y_m in rows[near, :2]:
                    at = round(x_m * _MAP_PER_M), round((y_m + _MAP_WIDTH_M / 2) * _MAP_PER_M)
                    cv2.circle(lamps, at, round(1.2 * _MAP_PER_M), 150, -1)
        shadow = cv2.GaussianBlur(self._cover(frame, look, SUN[look.setting]), (5, 5), 0)
        overhead = cv2.blur(self._cover(frame, look, np.array([0.0, 0.0, 1.0])), (7, 7))
        rng, shape = np.random.default_rng(0), lamps.shape
        paved = look.setting == "street"
        if not paved:  # sunlight comes through leaves
            gaps = np.clip(1.7 - 1.5 * painting.noise(rng, shape, (96, 512)), 0.3, 1)
            shadow = (shadow * gaps).astype(np.uint8)
        y_m = np.abs(np.linspace(-0.5, 0.5, shape[0], dtype="f4"))[:, None] * _MAP_WIDTH_M
        # Shade on the path is kept light, so that nobody takes it for something to step over.
        depth = np.interp(y_m, [0.5, 1.2, 10, 11.8], [0.55, 1, 1, 0]).astype("f4")
        patchy = np.interp(y_m, [0.5, 1.2, 9, 11.8], [0.15, 1, 1, 0]).astype("f4")
        dry = painting.noise(rng, shape, (12, 48)) * patchy * (14 if paved else 62) + 128
        layers = (255 - shadow * depth, 255 - overhead * depth * 0.2, dry)
        sun, sky, patches = (layer.astype(np.uint8) for layer in layers)
        return cv2.merge([sun, sky, cv2.blur(cv2.blur(lamps, (21, 21)), (15, 15)), patches])

    def draw_props(self, scroll_m: float) -> None:
        step = int(scroll_m // _STEP_M)
        if step != self._step:
            self._step = step
            for batch, rows in zip(self._batches, self._rows, strict=True):
                reach_m = np.array([-_BEHIND_M, _STEP_M + rows[0, 11]]) + step * _STEP_M
                first, last = rows[:, 0].searchsorted(reach_m)
                batch.place(rows[first:last])
        for batch in self._batches:
            batch.draw()

    def draw_ground(self) -> None:
        self._light.use(1)
        for ground, tile in zip(self._grounds, self._tiles, strict=True):
            tile.use(0)
            ground.draw()

    def release(self) -> None:
        owned: list[Any] = [*self._batches, *self._grounds, *self._tiles, self._light]
        for thing in owned:
            thing.release()


def _shaded(planting: Planting, light: Image) -> Floats:
    """Small plants are darkened by the shadow that they stand in."""
    rows = planting.rows.copy()
    if not planting.casts_shadow:
        down = ((rows[:, 1] + _MAP_WIDTH_M / 2) * _MAP_PER_M).astype(int)
        sun = light[down, (rows[:, 0] * _MAP_PER_M).astype(int) % _MAP_SIZE[0], :1] / 255
        rows[:, 8:11] *= 1 - (1 - sun) * (0.4, 0.34, 0.22)
    return rows
