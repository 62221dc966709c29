"""The game as a pure function of its state and one sample, so that a recording replays alike."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from vrgait.core.belt import BeltSample
from vrgait.core.commands import Command, SendObstacle, SetLevel, Stop
from vrgait.core.feet import FeetSample
from vrgait.core.steps import GaitEvent
from vrgait.core.world import Attempt
from vrgait.training import timeline
from vrgait.training.course import Course, extended, horizon_m, making_room, scrolled, withdrawn
from vrgait.training.judging import Evidence, judge_obstacles
from vrgait.training.pace import Body
from vrgait.training.progression import starting_levels
from vrgait.training.records import LevelChange, PhaseChange, Record
from vrgait.training.scene import Scene
from vrgait.training.state import State
from vrgait.training.sudden import sent
from vrgait.training.view import FEEDBACK_S, view
from vrgait.training.walk import Footfall, learn_pace, observe, relearning
from vrgait.training.zones import judge_steps, triggered

__all__ = ["Body", "Record", "State", "Tick", "finish", "levels", "start", "step", "view"]

_NOTICE_S = 2.2  # nothing but a sudden puddle appears sooner than this before the feet
_NOTICE_STEPS = 3
_COUNTDOWN_NEEDS_M = 6.0  # of clear path, or its numbers would draw the eye from an obstacle
_PACE_CHANGE = 0.15  # of the step; beyond it the course ahead is laid again
_ASSESSMENT_BOLDNESS = 2.0


@dataclass(frozen=True, slots=True)
class Tick:
    """One sample of the feet and the belt, and whatever came with it."""

    feet: FeetSample
    belt: BeltSample
    events: Sequence[GaitEvent] = ()
    commands: Sequence[Command] = ()
    ready: bool = True  # False until the standing step is done


def start(
    scene: Scene,
    *,
    seed: int = 0,
    body: Body | None = None,
    levels: Mapping[str, float] | None = None,
    seconds: float | None = None,
    display_delay_s: float = 0.08,
) -> State:
    """The state before the first sample.

    `seconds` ends the session that long after it, and replaces the duration of a scene without
    bouts. `display_delay_s` runs from a frame's capture until its picture is on the screen.
    """
    bouts = [(bout.duration_s, bout.rest_s) for bout in scene.bouts]
    whole = (scene.duration_s if seconds is None else None, 0.0)
    fixed = sorted((obstacle.placed() for obstacle in scene.obstacles), key=lambda o: o.at_m)
    return State(
        scene.stages(),
        body or Body(),
        display_delay_s,
        timeline.Timeline(tuple(bouts) or (whole,), seconds),
        scrolled(Course(seed, tuple(fixed)), 0.0),
        starting_levels(scene.all_tasks, levels or {}),
    )


def levels(state: State) -> dict[str, float]:
    """The level of each of the scene's tasks, to hand to `start` next time."""
    return {kind: level.value for kind, level in state.levels.items()}


def _halted(state: State, ready: bool) -> str | None:
    if not ready:
        return "the standing step was not done"
    if not state.timeline.playing:
        return "the game was not running"
    return None if state.walk.moving else "the belt stood still"


def _counted(state: State, attempt: Attempt, records: list[Record]) -> State:
    """Gives the patient a verdict, and moves the task's level by it."""
    success, score = attempt.outcome == "cleared", state.score
    score = replace(
        score,
        points=score.points + attempt.points,
        cleared=score.cleared + success,
        hit=score.hit + (not success),
        streak=score.streak + 1 if success else 0,
    )
    recent = (a for a in state.feedback if a.time_s > attempt.time_s - FEEDBACK_S)
    state = replace(state, score=score, feedback=(*recent, attempt))
    if (level := state.levels.get(attempt.task)) is None:
        return state
    boldness = _ASSESSMENT_BOLDNESS if state.stage.assessment else 1.0
    new = level.adapted(success, state.stage.success_rate, boldness)
    if new.value != level.value:
        records.append(LevelChange(attempt.time_s, attempt.task, new.value, "adapted"))
    return replace(state, levels={**state.levels, attempt.task: new})


def _judged(state: State, seen: Evidence, records: list[Record]) -> State:
    course, verdicts = judge_obstacles(state.course, seen)
    state = replace(state, course=course)
    for record in verdicts + judge_steps(course, seen):
        records.append(record)
        if isinstance(record, Attempt) and record.outcome != "unscored":
            state = _counted(state, record, records)
    return state


def _was_free(state: State, footfall: Footfall, step_m: float) -> bool:
    """Whether the stride that a footfall ends was the patient's own."""
    if len(state.walk.step_ratios) < 5:
        return True  # a rough step is better than none, among cues with no gap between them
    return not state.course.disturbs(footfall.at_m, step_m)


def _sensed(state: State, tick: Tick, records: list[Record]) -> State:
    """Takes in a new sample: judges it, and lets its time pass."""
    walk, footfalls = observe(state.walk, tick.feet, tick.belt, tick.events)
    passed_s = walk.time_s - state.walk.time_s if state.walk.moments else 0.0
    step_m = walk.pace(state.body).step_m
    for footfall in footfalls:
        if _was_free(state, footfall, step_m):
            walk = learn_pace(walk, footfall)
    score = state.score
    if state.timeline.playing and walk.moving:
        moved_m = walk.now.belt.travel_m - state.walk.now.belt.travel_m
        score = replace(
            score, walked_m=score.walked_m + moved_m, walked_s=score.walked_s + passed_s
        )
    state = replace(state, walk=walk, score=score, course=scrolled(state.course, walk.front_m))
    state = _begun(state, tick.ready)
    state = _judged(state, Evidence(walk, footfalls, _halted(state, tick.ready), step_m), records)
    return replace(state, timeline=timeline.advanced(state.timeline, passed_s, walk.moving))


def _begun(state: State, ready: bool) -> State:
    if state.phase != "standing" or not ready:
        return state
    walk = state.walk
    near = state.course.set_by_hand_between(walk.rear_m, walk.front_m + _COUNTDOWN_NEEDS_M)
    return replace(state, timeline=timeline.begun(state.timeline, count_down=near is None))


def _notice_m(state: State) -> float:
    """The nearest place at which something new may be laid."""
    pace, line = state.walk.pace(state.body), state.timeline
    notice_s = _NOTICE_S
    if line.stage == "countdown":
        notice_s = max(notice_s, (line.waiting_s or 0.0) + 1.0)
    return state.walk.front_m + max(notice_s * pace.speed_mps, _NOTICE_STEPS * pace.step_m)


def _obeyed(state: State, command: Command, records: list[Record]) -> State:
    walk = state.walk
    match command:
        case SetLevel(task, value, hold) if task in state.levels and math.isfinite(value):
            level = state.levels[task].set_to(value, hold)
            records.append(LevelChange(walk.time_s, task, level.value, "operator", hold))
            course = withdrawn(state.course, _notice_m(state))
            return replace(state, levels={**state.levels, task: level}, course=course)
        case SendObstacle() if state.timeline.playing and walk.moving:
            pace = walk.pace(state.body)
            obstacle = sent(command, state.stage.tasks, levels(state), walk, pace)
            return replace(state, course=making_room(state.course, obstacle, pace.step_m))
    return replace(state, timeline=timeline.commanded(state.timeline, command))


def _laid(state: State) -> State:
    """Keeps the path ahead filled, and fitted to the pace."""
    walk, course = state.walk, state.course
    if not (state.timeline.playing and state.stage.tasks and walk.steady):
        return state
    if new_speed := walk.at_new_speed:
        walk = relearning(walk)
    pace = walk.pace(state.body)
    if new_speed or (course.step_m and abs(pace.step_m / course.step_m - 1) > _PACE_CHANGE):
        course = withdrawn(course, walk.front_m + pace.step_m)
    if not walk.foot_lost:
        course = triggered(course, walk, pace, state.display_delay_s)
    ahead_m = horizon_m(pace.speed_mps)
    if (left_s := state.timeline.bout_left_s) is not None:
        ahead_m = min(ahead_m, (left_s + (state.phase == "countdown") * _NOTICE_S) * pace.speed_mps)
    furthest_m = walk.front_m + ahead_m
    course = extended(course, state.stage.tasks, state.levels, pace, _notice_m(state), furthest_m)
    return state if course is state.course else replace(state, walk=walk, course=course)


def _ended(state: State, records: list[Record]) -> State:
    """Settles what the feet had reached."""
    step_m = state.walk.pace(state.body).step_m
    return _judged(state, Evidence(state.walk, (), None, step_m, last=True), records)


def step(state: State, tick: Tick) -> tuple[State, tuple[Record, ...]]:
    """The next state, and what there is to log. A sample that is not new brings only commands."""
    if state.phase == "finished":
        return state, ()
    old, time_s = state, tick.feet.time_s
    records: list[Record] = []
    if not old.walk.moments:
        records += [
            LevelChange(time_s, kind, value, "start") for kind, value in levels(old).items()
        ]
    if not old.walk.moments or time_s > old.walk.time_s:
        state = _sensed(state, tick, records)
    for command in tick.commands:
        state = _obeyed(state, command, records)
    state = _begun(state, tick.ready)
    if state.phase == "finished":
        state = _ended(state, records)
    if state.bout != old.bout or (old.timeline.playing and not state.timeline.playing):
        state = replace(state, course=withdrawn(state.course, -math.inf))
    if state.phase != old.phase or not old.walk.moments:
        records.append(PhaseChange(state.walk.time_s, state.phase, state.timeline.reason))
    return _laid(state), tuple(records)


def finish(state: State, reason: str) -> tuple[State, tuple[Record, ...]]:
    """Ends the session without a new sample, as when the source has run out."""
    now = state.walk.now
    return step(state, Tick(now.feet, now.belt, commands=(Stop(reason),), ready=False))
