"""A walk as it was measured, from a session folder or from a lab's file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from vrgait.core.belt import BeltTrack
from vrgait.core.feet import FeetTrack
from vrgait.core.steps import Crossing
from vrgait.core.world import Attempt, Obstacle


@dataclass(frozen=True)
class Recording:
    """Unfiltered feet in the world frame, with whatever else is known about the walk."""

    name: str
    feet: FeetTrack
    # "patch": the ends of a rigid sole, from a camera. "markers": derived from skin markers.
    origin: Literal["patch", "markers"] = "patch"
    belt: BeltTrack | None = None  # None: take the speed from the stance feet
    obstacles: tuple[Obstacle, ...] = ()
    attempts: tuple[Attempt, ...] = ()  # what the patient was told at the time
    live_crossings: tuple[Crossing, ...] = ()
    walking_s: tuple[tuple[float, float], ...] | None = None  # the bouts; None means throughout
    info: Mapping[str, Any] = field(default_factory=dict)  # `session.json`, or facts of the file
    warnings: tuple[str, ...] = ()
