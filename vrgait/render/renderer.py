"""Draws a WorldState, layer by layer."""

from __future__ import annotations

import moderngl

from vrgait.core.world import Setting, WorldState
from vrgait.render import hud, marks, painting
from vrgait.render.course import Course
from vrgait.render.gl import Batch, Gpu
from vrgait.render.labels import Labels
from vrgait.render.layout import LOOP_M
from vrgait.render.light import Frame
from vrgait.render.models import things
from vrgait.render.scenery import Scenery
from vrgait.render.shoes import Shoes
from vrgait.render.view import Follower, camera
from vrgait.render.words import Words

_SOLIDS = (
    things.board,
    things.post,
    things.cone,
    things.signpost,
    things.bird,
    things.wings,
    things.butterfly,
    things.ball,
)
_OUT_OF_SIGHT = (-900.0, 0, 1, 1, -9, 1, 1, 1, 0, 0, 0, 1)  # far behind, to any shader


class Renderer:
    def __init__(self, gpu: Gpu, words: Words) -> None:
        self._gpu, self._words = gpu, words
        self._frame, self._labels, self._shoes = Frame(gpu), Labels(gpu), Shoes(gpu)
        self._follower, self._course, self._missing = Follower(), Course(), hud.Missing()
        self._solids = {model.__name__: Batch(gpu, "prop", model()) for model in _SOLIDS}
        self._flats = {name: Batch(gpu, name) for name in ("lane", "water", "mark")}
        self._sky = gpu.quad("sky")
        self._panorama = gpu.texture(painting.panorama(gpu.high), repeat=True, mipmaps=False)
        self._panorama.repeat_y = False
        self._sheet = gpu.texture(marks.sheet(words["left_letter"], words["right_letter"]))
        self._scenery: Scenery | None = None
        self._place: tuple[Setting, int] | None = None

    def _scenery_for(self, world: WorldState) -> Scenery:
        place = world.look.setting, world.look.seed
        if self._scenery is None or place != self._place:
            if self._scenery:
                self._scenery.release()
            self._course = Course()
            self._scenery, self._place = Scenery(self._gpu, self._frame, world.look), place
        return self._scenery

    def draw(self, world: WorldState, target: moderngl.Framebuffer) -> None:
        ctx, size, first = self._gpu.ctx, target.size, self._scenery is None
        scenery = self._scenery_for(world)
        self._gpu.draw_calls = 0
        feet_m = self._follower.update(world)
        origin_m = world.travel_m + feet_m
        scroll_m = origin_m % LOOP_M
        rows = self._course.rows(world, origin_m, scroll_m)
        for name, batch in (self._solids | self._flats).items():
            # Drivers compile a shader at its first use: let that be now, not at the first puddle.
            batch.place(rows.get(name) or ([_OUT_OF_SIGHT] if first else []))
        self._shoes.place(world, feet_m)
        self._frame.set(camera(size[0] / size[1]), world.look, scroll_m, world.time_s)

        # Solid things go first, so that no ground is shaded only to be hidden.
        target.use()
        target.depth_mask = True
        target.clear(alpha=1.0)
        ctx.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE)
        for batch in self._solids.values():
            batch.draw()
        scenery.draw_props(scroll_m)

        # What lies flat leaves no depth, and so is layered in this order without flicker.
        target.depth_mask = False
        ctx.enable_only(moderngl.DEPTH_TEST)
        self._panorama.use(0)
        self._gpu.draw(self._sky)
        scenery.draw_ground()
        ctx.enable(moderngl.BLEND)
        ctx.blend_func = moderngl.ONE, moderngl.ONE_MINUS_SRC_ALPHA
        self._flats["lane"].draw()
        self._panorama.use(0)
        self._flats["water"].draw()
        self._sheet.use(0)
        self._flats["mark"].draw()
        self._shoes.draw_shadows()

        target.depth_mask = True
        ctx.enable(moderngl.CULL_FACE)
        self._shoes.draw()

        ctx.enable_only(moderngl.BLEND)
        self._labels.draw(hud.labels(world, self._words, size, self._missing.update(world)), size)
