"""The stretch of path around the patient: laid ahead, forgotten behind."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from random import Random

from vrgait.core.feet import Side
from vrgait.core.steps import Outcome
from vrgait.core.world import Obstacle
from vrgait.training.pace import Pace
from vrgait.training.progression import Level
from vrgait.training.tasks.base import BaseTask, Beat, Lane, Section, Site, Zone

AHEAD_M = 10.0
BEHIND_M = 3.0
SET_BY_HAND = ("fixed", "sent")  # obstacles that no task laid
# A change of level shows only in what is laid after it, so a slow walker's course is laid less far.
_AHEAD_S = 9.0
_NEAREST_HORIZON_M = 4.0
_CLEAR_STEPS = 3  # between a section and an obstacle that was set by hand


@dataclass(frozen=True, slots=True)
class Item:
    """An obstacle, and how the patient has fared with it so far."""

    obstacle: Obstacle
    gap_m: float | None = None  # from the one before it in its run
    reached_s: float | None = None  # from then on its number is final
    outcome: Outcome | None = None
    hit_by: Side | None = None
    doubt: str | None = None  # why it cannot be scored
    foot_was_lost: bool = False
    done: bool = False

    @property
    def far_m(self) -> float:
        return self.obstacle.at_m + self.obstacle.depth_m


@dataclass(frozen=True, slots=True)
class Course:
    seed: int
    fixed: tuple[Obstacle, ...] = field(repr=False)  # the scene's, in order
    fixed_taken: int = 0
    items: tuple[Item, ...] = ()  # those reached, then the others in order
    forgotten: int = 0
    zones: tuple[Zone, ...] = ()
    sections: int = 0  # how many have been laid
    next_m: float | None = None  # where the next begins; None starts afresh
    step_m: float | None = None  # the step to which the sections ahead were fitted
    route: tuple[Side, ...] = ()

    def set_by_hand_between(self, start_m: float, end_m: float) -> Obstacle | None:
        """The last fixed or sent obstacle that lies in a stretch."""
        beyond = bisect_left(self.fixed, end_m, key=lambda obstacle: obstacle.at_m)
        known = list(self.fixed[max(beyond - 1, 0) : beyond])
        known += [item.obstacle for item in self.items if item.obstacle.task in SET_BY_HAND]
        within = [o for o in known if o.at_m < end_m and o.at_m + o.depth_m > start_m]
        return max(within, key=lambda o: o.at_m + o.depth_m, default=None)

    def disturbs(self, at_m: float, step_m: float) -> bool:
        """Whether the stride that ends at a place met an obstacle, or was near to any cue."""
        if any(i.obstacle.at_m - step_m < at_m < i.far_m + 2.2 * step_m for i in self.items):
            return True
        cues = (item for item in self.items if item.obstacle.kind in ("stone", "line", "fork"))
        spans = [(item.obstacle.at_m, item.far_m) for item in cues]
        spans += [(z.start_m, z.end_m) for z in self.zones if isinstance(z.rule, Lane | Beat)]
        return any(near_m - 3 * step_m < at_m < far_m + 4 * step_m for near_m, far_m in spans)


def _numbered(course: Course, items: Iterable[Item]) -> Course:
    ordered = sorted(items, key=lambda i: i.obstacle.at_m if i.reached_s is None else -math.inf)
    for i, item in enumerate(ordered):
        if item.obstacle.number != (number := course.forgotten + i + 1):
            ordered[i] = replace(item, obstacle=replace(item.obstacle, number=number))
    return replace(course, items=tuple(ordered))


def with_obstacles(course: Course, obstacles: Sequence[Obstacle]) -> Course:
    """Adds obstacles, and renumbers those beyond them."""
    gaps_m = [None, *(b.at_m - a.at_m for a, b in pairwise(obstacles))]
    new = [Item(obstacle, gap_m) for obstacle, gap_m in zip(obstacles, gaps_m, strict=False)]
    return _numbered(course, [*course.items, *new])


def withdrawn(course: Course, beyond_m: float) -> Course:
    """Takes back all that tasks have laid beyond a place, so that it can be laid again."""
    items = [
        item
        for item in course.items
        if item.reached_s is not None
        or item.obstacle.at_m < beyond_m
        or item.obstacle.task in SET_BY_HAND
    ]
    zones = tuple(zone for zone in course.zones if zone.end_m < beyond_m)
    course = replace(course, zones=zones, next_m=None, step_m=None, route=())
    return _numbered(course, items)


def making_room(course: Course, obstacle: Obstacle, step_m: float) -> Course:
    """Adds a sent obstacle. Tasks give way; a fixed or sent one moves it on by whole strides."""
    clear_m = (_CLEAR_STEPS - 0.5) * step_m
    while course.set_by_hand_between(
        obstacle.at_m - clear_m, obstacle.at_m + obstacle.depth_m + clear_m
    ):
        obstacle = replace(obstacle, at_m=obstacle.at_m + 2 * step_m)
    return with_obstacles(withdrawn(course, obstacle.at_m - clear_m), [obstacle])


def scrolled(course: Course, front_m: float) -> Course:
    """Brings fixed obstacles into view, and forgets what is out of sight behind."""
    taken = course.fixed_taken
    while taken < len(course.fixed) and course.fixed[taken].at_m < front_m + AHEAD_M:
        taken += 1
    if taken > course.fixed_taken:
        course = with_obstacles(course, course.fixed[course.fixed_taken : taken])
        course = replace(course, fixed_taken=taken)
    gone_m = front_m - BEHIND_M
    while course.items and course.items[0].done and course.items[0].far_m < gone_m:
        course = replace(course, items=course.items[1:], forgotten=course.forgotten + 1)
    if any(zone.end_m < gone_m for zone in course.zones):
        course = replace(course, zones=tuple(z for z in course.zones if z.end_m >= gone_m))
    return course


def _whose_turn(tasks: Sequence[BaseTask], seed: int, section: int) -> BaseTask:
    """Every task has one turn in each round: as listed at first, then in a random order."""
    rounds, turn = divmod(section, len(tasks))
    random = Random(f"{seed}/round/{rounds}")
    return sorted(tasks, key=lambda _: random.random() if rounds else 0)[turn]


def _with_section(course: Course, section: Section, pace: Pace) -> Course:
    return replace(
        with_obstacles(course, section.obstacles),
        zones=course.zones + section.zones,
        sections=course.sections + 1,
        next_m=section.end_m,
        step_m=course.step_m or pace.step_m,
        route=course.route if section.route is None else section.route,
    )


def horizon_m(speed_mps: float) -> float:
    """How far ahead of the toes a section may begin."""
    return min(max(_AHEAD_S * speed_mps, _NEAREST_HORIZON_M), AHEAD_M)


def extended(
    course: Course,
    tasks: Sequence[BaseTask],
    levels: Mapping[str, Level],
    pace: Pace,
    nearest_m: float,
    furthest_m: float,
) -> Course:
    """Lays the next section, if it would begin between two places.

    Each section draws from a generator of its own, so its choices hang on the seed and its place in
    the order, not on the camera's rate.
    """
    clear_m = _CLEAR_STEPS * pace.step_m
    if course.next_m is None:  # keep clear of whatever was not withdrawn
        ends_m = [i.far_m for i in course.items if i.obstacle.task not in SET_BY_HAND]
        ends_m += [zone.end_m for zone in course.zones]
        course = replace(course, next_m=max(ends_m, default=-math.inf) + clear_m)
    start_m = max(course.next_m or 0.0, nearest_m)
    if start_m > furthest_m:
        return course
    task = _whose_turn(tasks, course.seed, course.sections)
    if task.needs_step and not pace.measured:
        return course
    random = Random(f"{course.seed}/section/{course.sections}")
    level = levels[task.kind].for_task(task)
    section = task.lay(Site(task.kind, start_m, level, pace, random, course.route))
    if obstacle := course.set_by_hand_between(start_m - clear_m, section.end_m):
        return replace(course, next_m=obstacle.at_m + obstacle.depth_m + clear_m + 0.01)
    return _with_section(course, section, pace)
