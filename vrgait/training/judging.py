"""Verdicts on obstacles, given as soon as the camera has seen enough.

Hits and clearances are those of `vrgait.gait`. A miss is charged only if it was seen: what passed
while a foot was lost, the belt stood still or the game was paused is unscored, with the reason.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from vrgait.core.feet import SIDES, Side
from vrgait.core.steps import Crossing, Outcome
from vrgait.core.world import STEP_OVER, Attempt, Obstacle, ObstacleKind
from vrgait.gait.crossings import measure_crossing
from vrgait.gait.sweep import touches
from vrgait.training.course import Course, Item
from vrgait.training.records import Record
from vrgait.training.tasks.base import leftward
from vrgait.training.walk import Footfall, Walk

FOOT_LOST = "a foot was not seen"
POINTS = 10  # for any success, so that skimming an obstacle earns no more than clearing it well
_REACH_M = 0.1
_APPROACH_S = 1.0  # of walking before an obstacle, for measuring its crossing
# The middle of the sole must be on a stone or target, or this near to it.
_MARGIN_M = {"stone": 0.02, "target": 0.03, "line": 0.07}
_CHOICE_M = 0.03  # at a fork, the feet must be this far to one side


@dataclass(frozen=True, slots=True)
class Evidence:
    """What one sample brought."""

    walk: Walk
    footfalls: tuple[Footfall, ...]
    halted: str | None  # why nothing is scored now, a lost foot aside
    step_m: float
    last: bool = False  # the session ends here


_Verdict = tuple[Item, list[Record]]


def _decide(
    item: Item, seen: Evidence, outcome: Outcome, side: Side | None, reason: str | None = None
) -> _Verdict:
    obstacle = item.obstacle
    points = POINTS if outcome == "cleared" else 0
    attempt = Attempt(
        seen.walk.time_s,
        obstacle.task,
        outcome,
        obstacle.number,
        side,
        obstacle.level,
        points,
        reason,
    )
    return replace(item, outcome=outcome, done=True), [attempt]


def _doubt(item: Item) -> str | None:
    return item.doubt or (FOOT_LOST if item.foot_was_lost else None)


def _toucher(obstacle: Obstacle, walk: Walk) -> Side | None:
    before, now = walk.before, walk.now
    if before is now or before.feet.time_s < (obstacle.appears_s or before.feet.time_s):
        return None
    travel_m = before.belt.travel_m, now.belt.travel_m
    return next((s for s in SIDES if touches(obstacle, s, before.feet, now.feet, *travel_m)), None)


def _crossing(item: Item, seen: Evidence) -> Crossing:
    """The measured crossing, with the outcome that the patient is given."""
    obstacle, walk = item.obstacle, seen.walk
    feet, belt = walk.tracks(min(item.reached_s or 0.0, walk.time_s) - _APPROACH_S)
    crossing = measure_crossing(obstacle, feet, belt, walk.events)
    if crossing is None:
        reason = "the session ended before it" if seen.last else FOOT_LOST
        crossing = Crossing(
            obstacle.number, obstacle.kind, walk.time_s, None, "unscored", reason=reason
        )
    if item.hit_by:
        return replace(crossing, outcome="hit", hit_by=item.hit_by)
    # A foot that was lost away from the obstacle does not spoil a clearance that was seen whole.
    doubt = _doubt(item) if crossing.outcome == "hit" or walk.foot_lost else item.doubt
    return replace(crossing, outcome="unscored", hit_by=None, reason=doubt) if doubt else crossing


def _keep_off(item: Item, seen: Evidence) -> _Verdict:
    """A hit counts at once; a success, when both feet are past."""
    records: list[Record] = []
    watching = item.outcome is None and not (seen.halted or item.doubt or seen.walk.foot_lost)
    if watching and (side := _toucher(item.obstacle, seen.walk)):
        item, records = _decide(item, seen, "hit", side)
        item = replace(item, hit_by=side, done=False)
    if seen.walk.rear_m <= item.far_m and not seen.last:
        return item, records
    if item.obstacle.kind in STEP_OVER:
        crossing = _crossing(item, seen)
        if item.outcome is None:
            side = crossing.hit_by or crossing.lead
            item, records = _decide(item, seen, crossing.outcome, side, crossing.reason)
        records.append(crossing)
    elif item.outcome is None:
        doubt = _doubt(item)
        outcome: Outcome = "unscored" if doubt else "cleared"
        item, records = _decide(item, seen, outcome, item.obstacle.side, doubt)
    return replace(item, done=True), records


def _is_on(obstacle: Obstacle, footfall: Footfall) -> bool:
    margin_m = _MARGIN_M[obstacle.kind]
    along = -margin_m <= footfall.at_m - obstacle.at_m <= obstacle.depth_m + margin_m
    off_m = abs(footfall.y_m - obstacle.y_m)
    return along and (obstacle.width_m is None or off_m <= obstacle.width_m / 2 + margin_m)


def _shuffled(item: Item, footfall: Footfall) -> bool:
    """Whether two short steps were taken from one line to the next, in place of one long one."""
    if item.obstacle.kind != "line" or item.obstacle.task == "fixed":
        return False
    return bool(item.gap_m and footfall.stride_m and footfall.stride_m < 1.3 * item.gap_m)


def _missed(item: Item, seen: Evidence, footfall: Footfall) -> _Verdict:
    doubt = _doubt(item)
    if footfall.stride_s is None:  # the step that was on it may be one that went undetected
        doubt = doubt or "a step was not seen"
    if item.gap_m is None and item.obstacle.task != "fixed" and item.obstacle.kind != "target":
        doubt = doubt or "the first of a run is for falling into step"
    outcome: Outcome = "unscored" if doubt else "hit"
    return _decide(item, seen, outcome, item.obstacle.side or footfall.side, doubt)


def _step_on(item: Item, seen: Evidence) -> _Verdict:
    """Either foot will do. A step that was meant for it, or that lands beyond it, is a miss."""
    obstacle = item.obstacle
    for footfall in seen.footfalls if not (seen.halted or seen.walk.foot_lost) else ():
        if _is_on(obstacle, footfall) and not _shuffled(item, footfall):
            return _decide(item, seen, "cleared", footfall.side)
        beyond_m = footfall.at_m - obstacle.at_m - obstacle.depth_m / 2
        meant = obstacle.side in (None, footfall.side) and beyond_m > -0.4 * seen.step_m
        if meant or footfall.at_m > item.far_m:
            return _missed(item, seen, footfall)
    if seen.last or seen.walk.rear_m > item.far_m + seen.step_m:
        return _decide(item, seen, "unscored", obstacle.side, _doubt(item) or "no step was seen")
    return item, []


def _choose_way(item: Item, seen: Evidence) -> _Verdict:
    """The side on which the patient walks at the fork. Staying in the middle is a miss."""
    if seen.walk.rear_m <= item.obstacle.at_m and not seen.last:
        return item, []
    if (doubt := _doubt(item)) or seen.walk.foot_lost:
        return _decide(item, seen, "unscored", None, doubt or FOOT_LOST)
    feet = seen.walk.now.feet
    y_m = sum(p.item(1) for foot in (feet.left, feet.right) for p in (foot.heel_m, foot.toe_m)) / 4
    chosen = next((side for side in SIDES if leftward(side) * y_m > _CHOICE_M), None)
    return _decide(item, seen, "cleared" if chosen == item.obstacle.side else "hit", chosen)


_JUDGES: dict[ObstacleKind, Callable[[Item, Evidence], _Verdict]] = {
    "hurdle": _keep_off,
    "puddle": _keep_off,
    "hazard": _keep_off,
    "stone": _step_on,
    "line": _step_on,
    "target": _step_on,
    "fork": _choose_way,
}


def _judge(item: Item, seen: Evidence) -> _Verdict:
    walk, records = seen.walk, []
    if item.reached_s is None:
        item = replace(item, reached_s=walk.time_s)
        records.append(item.obstacle)
    if seen.halted and not item.doubt and walk.front_m > item.obstacle.at_m:
        item = replace(item, doubt=seen.halted)
    if walk.foot_lost and not item.foot_was_lost:
        item = replace(item, foot_was_lost=True)
    item, verdicts = _JUDGES[item.obstacle.kind](item, seen)
    return item, [*records, *verdicts]


def judge_obstacles(course: Course, seen: Evidence) -> tuple[Course, list[Record]]:
    """Follows every obstacle that a foot has reached."""
    items = list(course.items)
    records: list[Record] = []
    for i, item in enumerate(items):
        if item.reached_s is None and (
            seen.last or item.obstacle.at_m > seen.walk.front_m + _REACH_M
        ):
            break
        if not item.done:
            items[i], new = _judge(item, seen)
            records += new
    changed = any(new is not old for new, old in zip(items, course.items, strict=True))
    return replace(course, items=tuple(items)) if changed else course, records
