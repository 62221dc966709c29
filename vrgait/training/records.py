"""What the engine hands to the log."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from vrgait.core.steps import Crossing
from vrgait.core.world import Attempt, Obstacle, Phase


@dataclass(frozen=True, slots=True)
class PhaseChange:
    time_s: float
    phase: Phase
    reason: str


@dataclass(frozen=True, slots=True)
class LevelChange:
    time_s: float
    task: str
    level: float
    reason: Literal["start", "adapted", "operator"]
    held: bool = False


Record = Obstacle | Attempt | Crossing | PhaseChange | LevelChange
