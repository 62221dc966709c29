"""What a session is asked to do, and how it is going."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from vrgait.core.belt import SpeedSource
from vrgait.core.feet import FootState, Side
from vrgait.core.steps import Crossing
from vrgait.core.world import Phase, Score
from vrgait.training.pace import Body
from vrgait.training.scene import Scene


@dataclass(frozen=True)
class Plan:
    scene: Scene
    seed: int = 0
    body: Body = field(default_factory=Body)
    levels: Mapping[str, float] = field(default_factory=dict)
    seconds: float | None = None
    patient: str | None = None  # a code, never a name
    source: str = ""
    camera_delay_s: float = 0.0  # from exposure to the frame's arrival
    context: Mapping[str, object] = field(default_factory=dict)  # stored as it is


@dataclass(frozen=True)
class Status:
    """A figure that is not known yet is None."""

    time_s: float  # since the session's first frame
    phase: Phase
    phase_reason: str | None
    phase_left_s: float | None
    bout: int  # from 0
    walked_s: float  # of the scene's walking time, in which a countdown does not count
    belt_speed_mps: float | None
    belt_source: SpeedSource
    commanded_mps: float | None
    cadence_spm: float | None
    step_length_m: Mapping[Side, float | None]
    crossings: tuple[Crossing, ...]  # the last few, newest last
    score: Score
    success_pct: float | None
    levels: Mapping[str, float]
    held: tuple[str, ...]  # tasks whose level the operator holds
    foot_state: Mapping[Side, FootState]
    quality: Mapping[Side, float]  # 0 to 1, over about the last second
    frames: int
    dropped_frames: int
    message: str | None  # something that the operator should see to
