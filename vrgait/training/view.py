"""The engine's state as the patient is to see it."""

from __future__ import annotations

import math

from vrgait.core.world import LanePoint, Look, Prompt, Shown, WorldState
from vrgait.training.course import AHEAD_M, BEHIND_M
from vrgait.training.distractors import distractors_at
from vrgait.training.state import State
from vrgait.training.tasks.base import Beat, Lane, Notice, Zone

FEEDBACK_S = 2.0


def _prompt(state: State, here: list[Zone]) -> Prompt | None:
    if state.phase == "paused":
        faults = [reason for reason in state.timeline.pauses if reason != "operator"]
        return Prompt(f"paused_{faults[0]}") if faults else None
    if state.phase != "walking":
        return None
    if not state.walk.moving:
        return Prompt("belt_still")
    return next((zone.rule.prompt for zone in here if isinstance(zone.rule, Notice)), None)


def _beat(here: list[Zone], time_s: float) -> tuple[int | None, float | None, float | None]:
    """Its count, its period, and the time of the next."""
    for zone in here:
        if isinstance(beat := zone.rule, Beat) and beat.first_s is not None:
            count = math.floor((time_s - beat.first_s) / beat.period_s)
            return count, beat.period_s, beat.first_s + (count + 1) * beat.period_s
    return None, None, None


def _lanes(state: State) -> tuple[tuple[LanePoint, ...], ...]:
    near_m, far_m = state.walk.front_m - BEHIND_M, state.walk.front_m + AHEAD_M
    lanes = (zone.rule for zone in state.course.zones if isinstance(zone.rule, Lane))
    seen = (tuple(p for p in lane.points if near_m <= p.at_m <= far_m) for lane in lanes)
    return tuple(points for points in seen if len(points) > 1)


def view(state: State) -> WorldState:
    """Everything that one picture needs."""
    walk, stage, seed = state.walk, state.stage, state.course.seed
    belt = walk.now.belt
    here = [zone for zone in state.course.zones if zone.start_m <= walk.front_m <= zone.end_m]
    per_minute = stage.distractors_per_minute if state.phase == "walking" else 0.0
    beat, period_s, next_s = _beat(here if walk.moving else [], walk.time_s)
    return WorldState(
        time_s=walk.time_s,
        travel_m=belt.travel_m,
        belt_speed_mps=belt.speed_mps,
        feet=walk.now.feet,
        phase=state.phase,
        phase_left_s=state.timeline.left_s,
        look=Look(stage.setting, stage.fog, stage.dusk, seed),
        obstacles=tuple(
            Shown(item.obstacle, item.outcome)
            for item in state.course.items
            if item.obstacle.at_m < walk.front_m + AHEAD_M
        ),
        lanes=_lanes(state),
        distractors=distractors_at(
            seed, per_minute, stage.distractor_sounds, state.timeline.elapsed_s, belt.travel_m
        ),
        feedback=tuple(a for a in state.feedback if a.time_s > walk.time_s - FEEDBACK_S),
        prompt=_prompt(state, here),
        beat=beat,
        beat_period_s=period_s,
        next_beat_s=next_s,
        score=state.score,
    )
