"""The light and air of each setting, and the block of values that every shader reads."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.geometry import unit
from vrgait.core.world import Look, Setting
from vrgait.render.gl import Gpu
from vrgait.render.view import EYE_M, FALL, LEAN

_CLOCK_S = 600.0  # every motion in the shaders repeats within this, so the clock can wrap
# From behind the left shoulder, so that faces turned to the walker are lit.
SUN: dict[Setting, Floats] = {
    "park": unit(np.array([-0.38, 0.55, 0.74])),
    "street": unit(np.array([-0.52, 0.36, 0.78])),
    "forest": unit(np.array([-0.3, 0.52, 0.8])),
}
# Rows: sunlight, skylight, haze, zenith.
_DAY = {
    "park": [(0.44, 0.38, 0.24), (0.6, 0.66, 0.76), (0.85, 0.92, 0.94), (0.33, 0.62, 0.92)],
    "street": [(0.35, 0.3, 0.19), (0.72, 0.73, 0.82), (0.92, 0.92, 0.91), (0.36, 0.63, 0.92)],
    "forest": [(0.48, 0.4, 0.22), (0.66, 0.74, 0.8), (0.84, 0.92, 0.82), (0.42, 0.69, 0.86)],
}
_DUSK = [(0.15, 0.07, 0.02), (0.27, 0.29, 0.44), (0.66, 0.46, 0.48), (0.14, 0.17, 0.4)]
_HALF_HIDDEN_M = {"park": 55.0, "street": 42.0, "forest": 24.0}
_THICKEST_M = 1.1


@lru_cache(maxsize=8)
def _air(look: Look) -> Floats:
    fog, dusk = np.clip([look.fog, look.dusk], 0, 1)
    sunlight, skylight, haze, zenith = (1 - dusk) * np.array(_DAY[look.setting]) + dusk * np.array(
        _DUSK
    )
    scattered = min(1.6 * fog, 0.85)  # fog turns sunlight into skylight, and greys the haze
    haze += (haze.mean() ** 0.7 * np.array([0.9, 0.98, 1.02]) - haze) * scattered
    half_m = _THICKEST_M * (_HALF_HIDDEN_M[look.setting] / _THICKEST_M) ** ((1 - fog) ** 1.8)
    return np.array(
        [
            (*EYE_M, 0.0),
            (*SUN[look.setting], 0.0),
            (*sunlight * (1 - scattered), dusk),
            (*skylight + sunlight * scattered * 0.9, fog),
            (*haze, 2.5 - 1.6 * fog),
            (*zenith, half_m),
        ]
    )


class Frame:
    """The `Frame` block of assets/shaders/frame.glsl."""

    def __init__(self, gpu: Gpu) -> None:
        self._values = np.zeros((11, 4), "f4")
        self._buffer = gpu.ctx.buffer(reserve=self._values.nbytes, dynamic=True)

    def set(
        self, camera: Floats, look: Look, scroll_m: float, time_s: float, *, level: bool = False
    ) -> None:
        self._values[:4], self._values[4:10] = camera.T, _air(look)
        slope, lean = (0.0, 0.0) if level else (FALL.slope, LEAN)
        self._values[10] = slope, FALL.from_m, FALL.to_m, lean
        self._values[4:6, 3] = time_s % _CLOCK_S, scroll_m
        self._buffer.orphan()
        self._buffer.write(self._values.tobytes())
        self._buffer.bind_to_uniform_block(0)
