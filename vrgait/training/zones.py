"""The rules that hold over a stretch of path: lanes, the metronome, and sudden puddles."""

from __future__ import annotations

from bisect import bisect
from dataclasses import replace

from vrgait.core.steps import Outcome
from vrgait.core.world import Attempt
from vrgait.training.course import Course, with_obstacles
from vrgait.training.judging import Evidence
from vrgait.training.pace import Pace
from vrgait.training.records import Record
from vrgait.training.sudden import sprung
from vrgait.training.tasks.base import Ambush, Beat, Lane, Zone
from vrgait.training.walk import Footfall, Walk

_STEP_POINTS = 2
_BEATS_TO_LISTEN = 4


def _in_lane(lane: Lane, footfall: Footfall) -> bool:
    """Whether the middle of the sole is in the lane."""
    i = min(bisect(lane.points, footfall.at_m, key=lambda p: p.at_m), len(lane.points) - 1)
    a, b = lane.points[i - 1], lane.points[i]
    share = (footfall.at_m - a.at_m) / (b.at_m - a.at_m)
    y_m, width_m = a.y_m + share * (b.y_m - a.y_m), a.width_m + share * (b.width_m - a.width_m)
    return abs(footfall.y_m - y_m) <= width_m / 2


def _in_time(beat: Beat, footfall: Footfall) -> bool | None:
    """Whether a stride kept the tempo; None if it is not judged.

    Tempo is judged rather than phase, which would hang on the loudspeaker's unknown delay and
    would fail every second step of a patient who limps.
    """
    if beat.tolerance is None or beat.first_s is None or footfall.stride_s is None:
        return None
    if footfall.time_s < beat.first_s + _BEATS_TO_LISTEN * beat.period_s:
        return None
    return abs(footfall.stride_s / (2 * beat.period_s) - 1) <= beat.tolerance


def _attempt(zone: Zone, footfall: Footfall, time_s: float) -> Attempt | None:
    if not zone.start_m <= footfall.at_m <= zone.end_m:
        return None
    if isinstance(zone.rule, Lane):
        success: bool | None = _in_lane(zone.rule, footfall)
    else:
        success = _in_time(zone.rule, footfall) if isinstance(zone.rule, Beat) else None
    if success is None:
        return None
    outcome: Outcome = "cleared" if success else "hit"
    return Attempt(
        time_s, zone.task, outcome, None, footfall.side, zone.level, success * _STEP_POINTS
    )


def judge_steps(course: Course, seen: Evidence) -> list[Record]:
    """A verdict for each footfall in a lane or under the metronome."""
    if seen.halted or seen.walk.foot_lost:
        return []
    attempts = (_attempt(z, f, seen.walk.time_s) for f in seen.footfalls for z in course.zones)
    return [attempt for attempt in attempts if attempt]


def triggered(course: Course, walk: Walk, pace: Pace, display_delay_s: float) -> Course:
    """Starts the metronome, or springs the puddle, of a zone that the patient is in."""
    for i, zone in enumerate(course.zones):
        if not zone.start_m <= walk.front_m <= zone.end_m:
            continue
        before, after = course.zones[:i], course.zones[i + 1 :]
        if isinstance(zone.rule, Beat) and zone.rule.first_s is None:
            first_s = walk.footfalls[-1].time_s if walk.footfalls else walk.time_s
            started = replace(zone, rule=replace(zone.rule, first_s=first_s))
            return replace(course, zones=(*before, started, *after))
        if isinstance(zone.rule, Ambush) and (
            puddle := sprung(zone, zone.rule, walk, pace, display_delay_s)
        ):
            return with_obstacles(replace(course, zones=before + after), [puddle])
    return course
