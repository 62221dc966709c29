"""What an operator, or the game loop on their behalf, can tell a running session."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from vrgait.core.feet import Side


@dataclass(frozen=True, slots=True)
class Pause:
    reason: Literal["operator", "camera", "belt"] = "operator"


@dataclass(frozen=True, slots=True)
class Resume:
    """Ends a rest, or the pause that has the same reason."""

    reason: Literal["operator", "camera", "belt"] = "operator"


@dataclass(frozen=True, slots=True)
class Rest:
    seconds: float | None = None  # None rests until resumed


@dataclass(frozen=True, slots=True)
class Stop:
    reason: str = "operator"


@dataclass(frozen=True, slots=True)
class SetLevel:
    task: str
    level: float
    hold: bool = False  # keeps it there instead of adapting from there


@dataclass(frozen=True, slots=True)
class SendObstacle:
    kind: Literal["hurdle", "puddle"]
    side: Side


@dataclass(frozen=True, slots=True)
class Note:
    text: str


Command = Pause | Resume | Rest | Stop | SetLevel | SendObstacle | Note
