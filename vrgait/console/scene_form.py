"""The form in which a therapist changes a scene: what it offers, and what its answers do."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from pydantic import Field, ValidationError

from vrgait.core.errors import VrgaitError
from vrgait.core.settings import Settings
from vrgait.core.world import Setting
from vrgait.training.progression import starting_levels
from vrgait.training.scene import Scene
from vrgait.training.tasks import TASKS
from vrgait.training.tasks.base import EASIEST, HARDEST, LevelNumber

# The sizes that the form offers, for whichever tasks have them: label, and factor from SI.
_SIZES = {
    "height_m": ("Height (cm)", 100),
    "depth_m": ("Length (cm)", 100),
    "width_m": ("Width (cm)", 100),
    "length_m": ("Step length (cm)", 100),
    "tempo_spm": ("Steps a minute", 1),
    "response_s": ("Warning (s)", 1),
    "every_steps": ("Steps between", 1),
    "turns": ("Turns", 1),
}


class TaskChanges(Settings):
    level: LevelNumber | None = None
    max_level: LevelNumber | None = None
    side: str | None = None
    sizes: dict[str, float | None] = Field(default_factory=dict)  # None: as the level says


class Changes(Settings):
    """What is left out stays as the scene has it."""

    walking_s: float | None = Field(default=None, ge=5, le=4 * 3600)
    setting: Setting | None = None
    success_rate: float | None = None  # the scene checks it
    tasks: dict[str, TaskChanges]  # every task that the scene is to have

    @property
    def levels(self) -> dict[str, float]:
        return {kind: task.level for kind, task in self.tasks.items() if task.level is not None}


def _alternatives(schema: Mapping[str, Any]) -> Iterator[Mapping[str, Any]]:
    yield schema
    for member in (*schema.get("anyOf", ()), *schema.get("oneOf", ())):
        yield from _alternatives(member)


@cache
def form() -> list[dict[str, Any]]:
    """Each kind of task, with the choices and limits of its own model."""
    tasks = []
    for kind, model in TASKS.items():
        fields = model.model_json_schema()["properties"]
        sides = [s for one in _alternatives(fields.get("side", {})) for s in one.get("enum", ())]
        sizes = []
        for name, (label, scale) in _SIZES.items():
            for one in _alternatives(fields.get(name, {})):
                if "minimum" in one:
                    limits = {"min": one["minimum"] * scale, "max": one["maximum"] * scale}
                    sizes.append({"name": name, "label": label, "scale": scale, **limits})
        usual = model.model_validate({}).model_dump()
        tasks.append({"kind": kind, "sides": sides, "sizes": sizes, "usual": usual})
    return tasks


def described(scene: Scene, carried: Mapping[str, float]) -> dict[str, Any]:
    """What a card and the form show of a scene, for a patient with those levels."""
    carried = levels_for(scene, carried)
    levels = {
        kind: level.value for kind, level in starting_levels(scene.all_tasks, carried).items()
    }
    return {
        "title": scene.name,
        "purpose": scene.purpose,
        "walking_s": scene.walking_s,
        "setting": scene.setting,
        "success_rate": scene.success_rate,
        "levels": levels,
        "carried": [kind for kind, level in levels.items() if carried.get(kind) == level],
        "tasks": {task.kind: task.model_dump() for task in reversed(scene.all_tasks)},
    }


def levels_for(scene: Scene, carried: Mapping[str, float]) -> dict[str, float]:
    """An assessment always starts from its own levels, so that two can be compared."""
    return {} if scene.assessment else dict(carried)


def _changed_task(task: dict[str, Any], changes: TaskChanges) -> dict[str, Any]:
    task = task | changes.sizes | ({"side": changes.side} if changes.side else {})
    if (level := changes.level) is not None:
        task["level"] = level
        task["min_level"] = min(task.get("min_level", EASIEST), level)
        task["max_level"] = max(task.get("max_level", HARDEST), level)
    if (highest := changes.max_level) is not None:  # it wins over the level
        task["max_level"] = highest
        task |= {key: min(task[key], highest) for key in ("level", "min_level") if key in task}
    return {name: value for name, value in task.items() if value is not None}


def changed(scene: Scene, changes: Changes) -> Scene:
    """A task that is added joins every bout; a bout left with none takes all that remain."""
    added = [kind for kind in changes.tasks if kind not in scene.task_kinds]

    def tasks_of(stage: Scene) -> list[dict[str, Any]]:
        tasks = [task.model_dump() for task in stage.tasks if task.kind in changes.tasks]
        tasks += [{"kind": kind} for kind in (added if tasks or not stage.tasks else changes.tasks)]
        return [_changed_task(task, changes.tasks[task["kind"]]) for task in tasks]

    data = scene.model_dump()
    for part, stage in zip(data["bouts"] or [data], scene.stages(), strict=True):
        part["tasks"] = tasks_of(stage)
        part["setting"] = changes.setting or stage.setting
        if changes.walking_s:
            share = part["duration_s"] / scene.walking_s if scene.bouts else 1.0
            part["duration_s"] = round(share * changes.walking_s, 1)
    data |= changes.model_dump(include={"setting", "success_rate"}, exclude_none=True)
    try:
        return Scene.model_validate(data)
    except ValidationError as invalid:
        error = invalid.errors()[0]
        place = " ".join(part for part in error["loc"] if isinstance(part, str))
        raise VrgaitError(f"The scene cannot be so ({place}): {error['msg']}.") from None
