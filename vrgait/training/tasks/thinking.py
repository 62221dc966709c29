"""Thinking while walking: a route to remember, and things to tell apart."""

from __future__ import annotations

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from vrgait.core.world import ObstacleKind, Prompt
from vrgait.training.tasks.base import (
    FREE_STEPS,
    BaseTask,
    Foot,
    Notice,
    Section,
    Site,
    Size,
    leftward,
)

_Turns = Annotated[float, Field(ge=1, le=7)]
_Seconds = Annotated[float, Field(ge=0.5, le=10)]
_Spacing = Annotated[float, Field(ge=2, le=20)]
_Edge = Annotated[float, Field(ge=0.08, le=0.5)]
_FORK_M = 0.3
_STEPS_TO_CROSS_OVER = 3


class Route(BaseTask):
    """Route: remember the turns, and choose at each fork."""

    needs_step: ClassVar[bool] = False

    kind: Literal["route"] = "route"
    turns: Size[_Turns] = (1, 7)
    """Turns to remember."""
    seconds_per_turn: Size[_Seconds] = (2.0, 1.0)
    """How long the route shows, for each turn and beyond a first two seconds."""

    def lay(self, site: Site) -> Section:
        """The route, or its next fork; so the scene's other tasks come between the forks."""
        step_m = site.pace.step_m
        if not site.route:
            # Rounding at random lets a level between two whole numbers mix them.
            turns = int(site.size(self.turns) + site.random.random())
            route = tuple(site.foot("either") for _ in range(turns))
            shown_s = 2 + turns * site.size(self.seconds_per_turn)
            end_m = site.start_m + shown_s * site.pace.speed_mps
            notice = site.zone(site.start_m, end_m, Notice(Prompt("remember_route", route)))
            return Section(end_m + 2 * step_m, zones=(notice,), route=route)
        at_m = site.start_m + _STEPS_TO_CROSS_OVER * step_m
        fork = site.obstacle("fork", at_m, _FORK_M, side=site.route[0])
        notice = site.zone(site.start_m - step_m, at_m, Notice(Prompt("choose_way")))
        end_m = at_m + _FORK_M + (1 + _STEPS_TO_CROSS_OVER) * step_m
        return Section(end_m, (fork,), (notice,), site.route[1:])


class Targets(BaseTask):
    """Targets: step on one kind of thing, and keep off another."""

    attempt_weight: ClassVar[float] = 0.4

    kind: Literal["targets"] = "targets"
    side: Foot = "either"
    """The foot that meets them."""
    count: int = Field(default=6, ge=1, le=50)
    """Things in one run."""
    hazard_share: float = Field(default=0.35, ge=0, le=1)
    """The share of them to keep off."""
    every_steps: Size[_Spacing] = (5, 3)
    """Steps from one to the next."""
    depth_m: Size[_Edge] = (0.32, 0.14)
    """A target's size along the path."""

    def lay(self, site: Site) -> Section:
        pace, random = site.pace, site.random
        at_m, side, things = site.start_m, site.foot(self.side), []
        for _ in range(self.count):
            kind: ObstacleKind = "hazard" if random.random() < self.hazard_share else "target"
            depth_m = site.size(self.depth_m)
            if kind == "hazard":
                depth_m = min(depth_m, pace.deepest_obstacle_m)
            across = (leftward(side) * 0.13, 0.18)
            things.append(site.obstacle(kind, at_m, depth_m, across=across, side=side))
            # One foot falls again after an even number of steps, the other after an odd one.
            last, side = side, site.foot(self.side)
            odd = side != last
            steps = max(2 * round((site.size(self.every_steps) - odd) / 2) + odd, 2 + odd)
            at_m += (steps + random.uniform(-0.3, 0.3)) * pace.step_m
        end_m = things[-1].at_m + FREE_STEPS * pace.step_m
        return Section(end_m, tuple(things), (site.announcement(),))
