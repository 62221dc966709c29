"""Cues for each step: stones to step on, lines across the path, and a metronome."""

from __future__ import annotations

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from vrgait.core.feet import other
from vrgait.training.tasks.base import (
    FREE_STEPS,
    FURTHEST_Y_M,
    BaseTask,
    Beat,
    Foot,
    Section,
    Site,
    Size,
    StepCount,
    leftward,
)

_Step = Annotated[float, Field(ge=0.1, le=1.2)]
_StepShare = Annotated[float, Field(ge=0.6, le=1.4)]
_StepWidth = Annotated[float, Field(ge=0.0, le=0.36)]
_StoneEdge = Annotated[float, Field(ge=0.08, le=0.5)]
_Share = Annotated[float, Field(ge=0.0, le=0.4)]
_Tempo = Annotated[float, Field(ge=0.7, le=1.4)]
_Cadence = Annotated[float, Field(ge=30, le=180)]
_Tolerance = Annotated[float, Field(ge=0.02, le=0.3)]
_LINE_M = 0.05


class _EveryStep(BaseTask):
    attempt_weight: ClassVar[float] = 0.2

    steps: StepCount = 14
    """Steps in one run."""


class Stones(_EveryStep):
    """Stepping stones: place each foot."""

    kind: Literal["stones"] = "stones"
    length_of_step: Size[_StepShare] = 1.0
    """From one stone to the next, as a share of the patient's step."""
    length_m: Size[_Step] | None = None
    """From one stone to the next in metres, instead of the share."""
    width_m: Size[_StepWidth] = 0.2
    """Step width: from the left row of stones to the right."""
    irregularity: Size[_Share] = (0.0, 0.3)
    """The most by which a step's length and width differ at random, as a share."""
    asymmetry: Size[_Share] = 0.0
    """The share by which one foot's step is lengthened and the other's shortened."""
    longer_side: Foot = "affected"
    """The foot whose step the asymmetry lengthens."""
    stone_depth_m: Size[_StoneEdge] = (0.36, 0.16)
    """A stone's size along the path."""
    stone_width_m: Size[_StoneEdge] = (0.2, 0.14)
    """A stone's size across the path."""

    def lay(self, site: Site) -> Section:
        pace, random = site.pace, site.random
        length_m = site.measure(self.length_m, self.length_of_step, pace.step_m)
        longer, side = site.foot(self.longer_side), site.foot("either")
        irregularity, asymmetry = site.size(self.irregularity), site.size(self.asymmetry)
        # Stones of one row must not run together under short steps.
        depth_m = min(site.size(self.stone_depth_m), pace.step_m)
        at_m, stones = site.start_m, []
        for i in range(self.steps):
            share = 1 + (asymmetry if side == longer else -asymmetry)
            share *= 1 + random.uniform(-irregularity, irregularity)
            at_m += pace.walkable_step_m(share * length_m) if i else 0.0
            out_m = site.size(self.width_m) / 2 * (1 + random.uniform(-irregularity, irregularity))
            across = (leftward(side) * min(out_m, FURTHEST_Y_M), site.size(self.stone_width_m))
            stones.append(site.obstacle("stone", at_m, depth_m, across=across, side=side))
            side = other(side)
        return Section(at_m + FREE_STEPS * pace.step_m, tuple(stones), (site.announcement(),))


class Lines(_EveryStep):
    """Lines across the path: take longer steps."""

    kind: Literal["lines"] = "lines"
    length_of_step: Size[_StepShare] = (1.0, 1.35)
    """From one line to the next, as a share of the patient's step."""
    length_m: Size[_Step] | None = None
    """From one line to the next in metres, instead of the share."""
    metronome: bool = False
    """Whether a beat sounds at the tempo that the lines need."""

    def lay(self, site: Site) -> Section:
        pace = site.pace
        step_m = pace.walkable_step_m(site.measure(self.length_m, self.length_of_step, pace.step_m))
        places_m = [site.start_m + i * step_m for i in range(self.steps)]
        zones = [site.announcement()]
        if self.metronome:
            zones.append(site.zone(places_m[0], places_m[-1], Beat(step_m / pace.speed_mps)))
        lines = tuple(site.obstacle("line", at_m, _LINE_M) for at_m in places_m)
        return Section(places_m[-1] + FREE_STEPS * pace.step_m, lines, tuple(zones))


class Metronome(_EveryStep):
    """Metronome: step in time."""

    kind: Literal["metronome"] = "metronome"
    steps: StepCount = 24
    """Steps in one run."""
    tempo_of_cadence: Size[_Tempo] = (1.0, 0.85)
    """Tempo as a share of the patient's cadence. On a belt, a slower beat lengthens the steps."""
    tempo_spm: Size[_Cadence] | None = None
    """Tempo in steps a minute, instead of the share."""
    tolerance: Size[_Tolerance] = (0.12, 0.04)
    """The share by which a stride may differ from two beats."""

    def lay(self, site: Site) -> Section:
        pace = site.pace
        tempo_spm = site.measure(self.tempo_spm, self.tempo_of_cadence, 60 / pace.step_s)
        step_m = pace.walkable_step_m(pace.speed_mps * 60 / tempo_spm)
        end_m = site.start_m + self.steps * step_m
        beat = Beat(step_m / pace.speed_mps, site.size(self.tolerance))
        zones = (site.announcement(), site.zone(site.start_m, end_m, beat))
        return Section(end_m + FREE_STEPS * pace.step_m, zones=zones)
