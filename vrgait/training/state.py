"""All that the engine remembers from one sample to the next."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from vrgait.core.world import Attempt, Phase, Score
from vrgait.training.course import Course
from vrgait.training.pace import Body
from vrgait.training.progression import Level
from vrgait.training.scene import Scene
from vrgait.training.timeline import Timeline
from vrgait.training.walk import Walk


@dataclass(frozen=True, slots=True)
class State:
    """Nothing in it grows with the time or the distance walked."""

    stages: tuple[Scene, ...]  # one for each bout
    body: Body
    display_delay_s: float
    timeline: Timeline
    course: Course
    levels: Mapping[str, Level]
    walk: Walk = field(default_factory=Walk)
    score: Score = field(default_factory=Score)
    feedback: tuple[Attempt, ...] = ()

    @property
    def stage(self) -> Scene:
        return self.stages[self.bout]

    @property
    def phase(self) -> Phase:
        return self.timeline.phase

    @property
    def bout(self) -> int:
        return self.timeline.bout

    @property
    def held(self) -> frozenset[str]:
        """The tasks whose level the operator holds."""
        return frozenset(kind for kind, level in self.levels.items() if level.held)
