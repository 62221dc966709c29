"""The two shoes and their shadows."""

from __future__ import annotations

import math
from functools import cache

import numpy as np

from vrgait.core.feet import BALL_SHARE, SIDES, FootPose, Side, bent_sole
from vrgait.core.world import WorldState
from vrgait.render.gl import Batch, Gpu
from vrgait.render.labels import Colour
from vrgait.render.marks import CELLS
from vrgait.render.models.shoe import shoe

# Blue and orange differ in lightness too, and for every common kind of colour blindness.
SIDE_COLOUR: dict[Side, Colour] = {"left": (0.12, 0.42, 0.95), "right": (1.0, 0.5, 0.08)}
_GHOST = 0.35  # the opacity of a lost foot, which stays where it was last seen
_FADE_S = 0.5
_model = cache(shoe)


def _direction(start: list[float], end: list[float]) -> list[float]:
    length = max(math.dist(start, end), 1e-9)
    return [(b - a) / length for a, b in zip(start, end, strict=True)]


def _hinge(ahead: list[float]) -> list[float]:
    """The shoe's leftward axis. It stays true when the toe points straight down in push-off."""
    x, y, z = ahead
    upright = abs(z) ** 8
    return [-y * (1 - upright), x * (1 - upright) + upright, 0.0]


class Shoes:
    def __init__(self, gpu: Gpu) -> None:
        self._gpu = gpu
        self._array = gpu.mesh("shoe", _model(int(gpu.high)))
        self._values = gpu.program("shoe")["shoe"]
        self._shadows = Batch(gpu, "footfall")
        self._seen: dict[Side, FootPose] = {}
        self._seen_s: dict[Side, float] = {}
        self._poses: list[list[tuple[float, ...]]] = []

    def place(self, world: WorldState, origin_m: float) -> None:
        """`origin_m` is the world X that the viewpoint is tied to."""
        for side in SIDES:
            pose = world.feet.foot(side)
            if pose.state != "lost" and 0.01 < math.dist(pose.heel_m, pose.toe_m) < math.inf:
                self._seen[side], self._seen_s[side] = pose, world.time_s
        self._poses, shadows = [], []
        ends = np.array([(p.heel_m, p.toe_m) for p in self._seen.values()]).reshape(-1, 2, 3)
        ends[..., 0] -= origin_m
        soles = np.stack(bent_sole(ends[:, 0], ends[:, 1]), axis=1).tolist()
        for (side, pose), (heel, ball, tip) in zip(self._seen.items(), soles, strict=True):
            opacity = max(1 - abs(world.time_s - self._seen_s[side]) / _FADE_S, _GHOST)
            length_m, ahead = math.dist(pose.heel_m, pose.toe_m), _direction(heel, ball)
            self._poses.append(
                [
                    (*ball, length_m),
                    (*ahead, BALL_SHARE),
                    (*_direction(ball, tip), 1.0 if side == "left" else -1.0),
                    (*_hinge(ahead), opacity),
                    (*SIDE_COLOUR[side], 0.0),
                    CELLS[side],
                ]
            )
            heights = heel[2], ball[2], tip[2], BALL_SHARE
            shadows.append((*heel[:2], *tip[:2], *heights, length_m, opacity**2, 0, 0))
        self._shadows.place(shadows)

    def draw_shadows(self) -> None:
        self._shadows.draw()

    def draw(self) -> None:
        for pose in self._poses:
            self._values.value = pose
            self._gpu.ctx.front_face = "ccw" if pose[2][3] > 0 else "cw"  # the right is mirrored
            self._gpu.draw(self._array)
        self._gpu.ctx.front_face = "ccw"
