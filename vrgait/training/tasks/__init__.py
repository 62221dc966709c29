"""The kinds of task. Each is one class, which holds its settings and lays its own sections."""

from typing import Annotated, get_args

from pydantic import Field

from vrgait.training.tasks.base import BaseTask
from vrgait.training.tasks.cues import Lines, Metronome, Stones
from vrgait.training.tasks.lanes import Narrow, Slalom
from vrgait.training.tasks.step_over import Hurdles, Puddles, Sudden
from vrgait.training.tasks.thinking import Route, Targets

_Kinds = Hurdles | Puddles | Sudden | Stones | Narrow | Slalom | Lines | Metronome | Route | Targets
Task = Annotated[_Kinds, Field(discriminator="kind")]
TASKS: dict[str, type[BaseTask]] = {t.model_fields["kind"].default: t for t in get_args(_Kinds)}
