"""What every task has, and what it lays on the path."""

from __future__ import annotations

import math
from abc import abstractmethod
from dataclasses import dataclass
from random import Random
from typing import Annotated, ClassVar, Literal, Self, TypeVar

from pydantic import Discriminator, Field, Tag, model_validator

from vrgait.core.feet import SIDES, Side
from vrgait.core.settings import Settings
from vrgait.core.world import LanePoint, Obstacle, ObstacleKind, Prompt
from vrgait.training.pace import Pace

EASIEST, HARDEST = 1.0, 10.0
# No foot is asked further from the middle than this, which keeps it on a belt 0.5 m wide.
FURTHEST_Y_M = 0.19
FREE_STEPS = 5  # after a run of cued steps: a breather


def _shape(value: object) -> str | None:
    if isinstance(value, list | tuple):
        return "pair" if len(value) == 2 else None
    return "one"


_Number = TypeVar("_Number")
# One number, or a pair: the sizes at the easiest and at the hardest level.
Size = Annotated[
    Annotated[_Number, Tag("one")] | Annotated[tuple[_Number, _Number], Tag("pair")],
    Discriminator(
        _shape,
        custom_error_type="size",
        custom_error_message="Give one number, or a pair such as [0.05, 0.2]",
    ),
]
LevelNumber = Annotated[float, Field(ge=EASIEST, le=HARDEST)]
StepCount = Annotated[int, Field(ge=4, le=200)]
Foot = Literal["left", "right", "either", "affected"]


@dataclass(frozen=True, slots=True)
class Notice:
    """Words that show while the patient is in the zone."""

    prompt: Prompt


@dataclass(frozen=True, slots=True)
class Lane:
    """Every footfall must lie within these cross-sections."""

    points: tuple[LanePoint, ...]


@dataclass(frozen=True, slots=True)
class Beat:
    """A metronome. Strides must keep its tempo, unless there is no tolerance to judge them by."""

    period_s: float
    tolerance: float | None = None
    first_s: float | None = None  # set as the patient enters, so that it starts in step with them


@dataclass(frozen=True, slots=True)
class Ambush:
    """A puddle will appear where this foot is about to land."""

    side: Side
    response_s: float
    depth_m: float


@dataclass(frozen=True, slots=True)
class Zone:
    """A stretch of the path on which a rule holds."""

    start_m: float
    end_m: float
    rule: Notice | Lane | Beat | Ambush
    task: str
    level: float


@dataclass(frozen=True, slots=True)
class Section:
    """One turn of one task. `end_m` is where the next may begin."""

    end_m: float
    obstacles: tuple[Obstacle, ...] = ()
    zones: tuple[Zone, ...] = ()
    route: tuple[Side, ...] | None = None  # the turns still to come, where this changes them


@dataclass(frozen=True, slots=True)
class Site:
    """Where a task is to lay its next section, and for whom."""

    task: str
    start_m: float
    level: float
    pace: Pace
    random: Random
    route: tuple[Side, ...] = ()

    def size(self, size: float | tuple[float, float], most: float = math.inf) -> float:
        """At this level. Both ends are capped first, so that every level still tells."""
        easy, hard = (min(end, most) for end in (size if isinstance(size, tuple) else (size, size)))
        return easy + (hard - easy) * (self.level - EASIEST) / (HARDEST - EASIEST)

    def measure(
        self,
        absolute: float | tuple[float, float] | None,
        share: float | tuple[float, float],
        whole: float,
        most: float = math.inf,
    ) -> float:
        """The absolute size where the scene gives one, else the share of a leg, step or cadence."""
        return (
            self.size(share, most / whole) * whole
            if absolute is None
            else self.size(absolute, most)
        )

    def foot(self, foot: Foot) -> Side:
        """Either foot at random also where no affected side is known."""
        if foot == "left" or foot == "right":
            return foot
        affected = self.pace.body.affected_side if foot == "affected" else None
        return affected or SIDES[self.random.random() < 0.5]

    def obstacle(
        self,
        kind: ObstacleKind,
        at_m: float,
        depth_m: float,
        *,
        height_m: float = 0.0,
        across: tuple[float, float | None] = (0.0, None),
        side: Side | None = None,
    ) -> Obstacle:
        """`across` is its middle and its width. The course gives it its number."""
        return Obstacle(0, kind, at_m, depth_m, height_m, *across, side, self.task, self.level)

    def zone(self, start_m: float, end_m: float, rule: Notice | Lane | Beat | Ambush) -> Zone:
        return Zone(start_m, end_m, rule, self.task, self.level)

    def announcement(self) -> Zone:
        """The task's own words, from three seconds before it until its second step."""
        start_m = self.start_m - 3 * self.pace.speed_mps
        return self.zone(start_m, self.start_m + 2 * self.pace.step_m, Notice(Prompt(self.task)))


class BaseTask(Settings):
    # Whether it must wait until the patient's own step has been measured.
    needs_step: ClassVar[bool] = True
    # A task that is judged at every step moves its level by less each time.
    attempt_weight: ClassVar[float] = 1.0

    kind: str
    level: LevelNumber = 3
    """The level to start from, where none is carried on from the last session."""
    min_level: LevelNumber = EASIEST
    """The level never adapts below this."""
    max_level: LevelNumber = HARDEST
    """The level never adapts above this."""
    adapt: bool = True
    """Whether the level follows the patient's success."""

    @model_validator(mode="after")
    def _limits_are_in_order(self) -> Self:
        if self.min_level > self.max_level:
            raise ValueError("min_level must not be above max_level")
        return self

    @property
    def limits(self) -> tuple[float, float]:
        if self.adapt:
            return self.min_level, self.max_level
        level = min(max(self.level, self.min_level), self.max_level)
        return level, level

    @abstractmethod
    def lay(self, site: Site) -> Section:
        """The task's next section. Whatever the scene asks, it must be walkable at the pace."""


def leftward(side: Side) -> float:
    """The sign of Y on that side."""
    return 1.0 if side == "left" else -1.0
