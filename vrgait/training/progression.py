"""One level for each task, adapted towards the success rate that the therapist set.

A weighted up-down staircase (Kaernbach 1991): a success raises the level by a step times one less
the target rate, a miss lowers it by the step times that rate, so the level rests where successes
come at that rate. The step shrinks as attempts gather, to a floor that still follows fatigue and
learning. Attempts that were not scored change nothing.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from vrgait.training.tasks.base import EASIEST, HARDEST, BaseTask

_FIRST_STEP = 2.0
_LAST_STEP = 0.6
_HALVED_AFTER = 15.0  # attempts; a level carried on from last time starts with as many


@dataclass(frozen=True, slots=True)
class Level:
    value: float
    lowest: float
    highest: float
    weight: float  # of one attempt
    attempts: float = 0.0
    overridden: bool = False
    held: bool = False

    def for_task(self, task: BaseTask) -> float:
        """Two tasks of one kind share a level, but each keeps its limits until overridden."""
        lowest, highest = task.limits
        return self.value if self.overridden else min(max(self.value, lowest), highest)

    def adapted(self, success: bool, success_rate: float, boldness: float = 1.0) -> Level:
        if self.held:
            return self
        step = max(_FIRST_STEP / (1 + self.attempts / _HALVED_AFTER), _LAST_STEP)
        value = self.value + boldness * self.weight * step * (success - success_rate)
        value = min(max(round(value, 3), self.lowest), self.highest)
        return replace(self, value=value, attempts=self.attempts + self.weight)

    def set_to(self, value: float, hold: bool) -> Level:
        """The operator's word widens the scene's limits where it lies outside them."""
        value = min(max(value, EASIEST), HARDEST)
        lowest, highest = min(self.lowest, value), max(self.highest, value)
        outside = self.overridden or (lowest, highest) != (self.lowest, self.highest)
        return Level(value, lowest, highest, self.weight, _HALVED_AFTER, outside or hold, hold)


def starting_levels(tasks: Sequence[BaseTask], carried: Mapping[str, float]) -> dict[str, Level]:
    """Last time's level where there is one, else the scene's; always within the limits."""
    levels = {}
    for kind in dict.fromkeys(task.kind for task in tasks):
        alike = [task for task in tasks if task.kind == kind]
        lowest = min(task.limits[0] for task in alike)
        highest = max(task.limits[1] for task in alike)
        value = min(max(carried.get(kind, alike[0].level), lowest), highest)
        attempts = _HALVED_AFTER if kind in carried else 0.0
        levels[kind] = Level(float(value), lowest, highest, alike[0].attempt_weight, attempts)
    return levels
