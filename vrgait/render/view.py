"""The viewpoint: behind and above the feet, square to the path, and never shaken."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.world import WorldState


class Fall(NamedTuple):
    slope: float
    from_m: float
    to_m: float


# High enough to see each toe over its own shoe, and near enough for the shoes to be large.
EYE_M = (-1.05, 0.0, 1.25)
# From there a level world would leave no room for the sky. So beyond the reach of a step the
# world is sheared downwards, which lowers the horizon; the ground under the feet stays flat.
FALL = Fall(slope=0.32, from_m=0.55, to_m=1.9)
# The lens is shifted down rather than tilted all the way, as for a photograph of a building,
# so that the ground at the feet gets most of the picture. Scenery leans to undo most of the rest.
_PITCH_DEG = 23.0
LEAN = 0.8 * math.tan(math.radians(_PITCH_DEG))
_TOP_DEG, _BOTTOM_DEG = -4.5, -65.0  # the picture's edges, from level
_WIDEN = 1.2  # undoes the lengthening that the shifted lens gives to the shoes
_LEAST_HALF_WIDTH = 0.42  # as a slope; a narrow screen gains sky and keeps the whole path
_NEAR_M, _FAR_M = 0.2, 900.0
_SETTLE_S = 1.2
_LEASH_M = 0.22


@lru_cache(maxsize=8)
def camera(aspect: float) -> Floats:
    """From metres about the feet (X forward, Y left, Z up) to OpenGL's clip space."""
    top, bottom = (math.tan(math.radians(deg + _PITCH_DEG)) for deg in (_TOP_DEG, _BOTTOM_DEG))
    half_width = max((top - bottom) * aspect / 2 / _WIDEN, _LEAST_HALF_WIDTH)
    spare = 2 * half_width * _WIDEN / aspect - (top - bottom)
    top, bottom = top + 0.7 * spare, bottom - 0.3 * spare
    cos, sin = math.cos(math.radians(_PITCH_DEG)), math.sin(math.radians(_PITCH_DEG))
    view = np.eye(4)
    view[:3, :3] = [(0, -1, 0), (sin, 0, cos), (-cos, 0, sin)]
    view[:3, 3] = -view[:3, :3] @ EYE_M
    depth = _FAR_M - _NEAR_M
    lens = [
        (1 / half_width, 0, 0, 0),
        (0, 2 / (top - bottom), (top + bottom) / (top - bottom), 0),
        (0, 0, -(_FAR_M + _NEAR_M) / depth, -2 * _FAR_M * _NEAR_M / depth),
        (0, 0, -1, 0),
    ]
    return np.asarray(np.array(lens) @ view)


class Follower:
    """Keeps the feet in the picture wherever on the belt the patient walks.

    Two slow filters in series take out the sway of each step. It holds still while a foot is lost.
    """

    def __init__(self) -> None:
        self._time_s: float | None = None
        self._rough_m = self._x_m = 0.0

    def update(self, world: WorldState) -> float:
        """The world X that the viewpoint is tied to."""
        left, right = world.feet.left, world.feet.right
        x_m = float(left.heel_m[0] + left.toe_m[0] + right.heel_m[0] + right.toe_m[0]) / 4
        if not math.isfinite(x_m):
            return self._x_m
        if self._time_s is None or world.time_s < self._time_s:
            self._rough_m = self._x_m = x_m
        else:
            step_s = min(world.time_s - self._time_s, 0.1)
            # Beyond the leash it hurries, so that a walk over ground stays in view too.
            hurry = 1 + 200 * max(abs(x_m - self._x_m) - _LEASH_M, 0.0)
            share = -math.expm1(-step_s * hurry / _SETTLE_S)
            self._rough_m += (x_m - self._rough_m) * share
            self._x_m += (self._rough_m - self._x_m) * share
        self._time_s = world.time_s
        return self._x_m
