"""Lanes to keep within: a narrow one, and a winding one."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from vrgait.core.world import LanePoint
from vrgait.training.tasks.base import (
    FREE_STEPS,
    BaseTask,
    Lane,
    Section,
    Site,
    Size,
    StepCount,
    leftward,
)

_Width = Annotated[float, Field(ge=0.1, le=0.6)]
_Sway = Annotated[float, Field(ge=0.0, le=0.12)]  # with half a step's width, still on the belt
_Bend = Annotated[float, Field(ge=4, le=30)]
_POINT_EVERY_M = 0.15
_MOUTH_M = 0.5  # a lane opens to this width at both ends
_MOUTH_STEPS = 2


class _LaneTask(BaseTask):
    attempt_weight: ClassVar[float] = 0.2

    steps: StepCount = 16
    """Steps in one run."""

    def _section(self, site: Site, width_m: float, sway_m: Callable[[float], float]) -> Section:
        """`sway_m` gives the lane's middle by the number of steps into it."""
        length_m = self.steps * site.pace.step_m
        count = math.ceil(length_m / _POINT_EVERY_M)
        points = []
        for i in range(count + 1):
            steps = self.steps * i / count
            inside = min(steps, self.steps - steps, _MOUTH_STEPS) / _MOUTH_STEPS
            eased = inside * inside * (3 - 2 * inside)
            wide_m = width_m + (1 - eased) * max(_MOUTH_M - width_m, 0.0)
            at_m = site.start_m + length_m * i / count
            points.append(LanePoint(at_m, eased * sway_m(steps), wide_m))
        end_m = site.start_m + length_m
        zones = (site.announcement(), site.zone(site.start_m, end_m, Lane(tuple(points))))
        return Section(end_m + FREE_STEPS * site.pace.step_m, zones=zones)


class Narrow(_LaneTask):
    """Narrow path: keep the feet close."""

    kind: Literal["narrow"] = "narrow"
    width_m: Size[_Width] = (0.36, 0.1)
    """The lane's width."""

    def lay(self, site: Site) -> Section:
        return self._section(site, site.size(self.width_m), lambda _: 0.0)


class Slalom(_LaneTask):
    """Slalom: shift weight from side to side."""

    kind: Literal["slalom"] = "slalom"
    steps: StepCount = 20
    """Steps in one run."""
    width_m: Size[_Width] = (0.36, 0.16)
    """The lane's width."""
    sway_m: Size[_Sway] = (0.05, 0.12)
    """How far the lane's middle swings to each side."""
    bend_steps: Size[_Bend] = (8, 4)
    """Steps from the far left to the far right."""

    def lay(self, site: Site) -> Section:
        sway_m = leftward(site.foot("either")) * site.size(self.sway_m)
        turn = math.pi / site.size(self.bend_steps)
        return self._section(
            site, site.size(self.width_m), lambda steps: sway_m * math.sin(turn * steps)
        )
