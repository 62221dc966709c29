"""What the patient register holds: patients, and a line about each of their sessions."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from pydantic import ConfigDict, Field, field_validator

from vrgait.core.settings import Settings

SessionState = Literal["running", "finished", "interrupted"]
_CODE = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,31}")


class Details(Settings):
    """What a therapist enters about a patient."""

    model_config = ConfigDict(str_strip_whitespace=True)

    code: str
    """Stands for the patient in sessions, file names and exports."""
    name: str = Field(default="", max_length=200)
    leg_length_m: float = Field(ge=0.4, le=1.3)
    shoe_length_m: float = Field(ge=0.15, le=0.4)
    affected_side: Literal["none", "left", "right", "both"] = "none"
    speed_limit_mps: float | None = Field(default=None, ge=0.1, le=3.0)
    programme: str | None = Field(default=None, max_length=200)
    notes: str = Field(default="", max_length=20_000)

    @field_validator("code")
    @classmethod
    def _suits_a_file_name(cls, code: str) -> str:
        if not _CODE.fullmatch(code):
            raise ValueError(
                "Use 1 to 32 letters (A to Z), digits, - or _, beginning with a letter or digit"
            )
        return code


@dataclass(frozen=True)
class Patient:
    id: str  # random, and so the same in every backup and free of meaning
    details: Details
    archived: bool
    added: str  # ISO 8601, with the local offset


@dataclass(frozen=True)
class Listed:
    """A patient as the list shows them. Only real sessions are counted."""

    id: str
    code: str
    name: str
    affected_side: str
    archived: bool
    sessions: int
    last_session: str | None


@dataclass(frozen=True)
class Result:
    """What is kept of a session's outcome, so that lists and plots need not open its folder."""

    measures: Mapping[str, float | None] = field(default_factory=dict)
    levels: Mapping[str, float] = field(default_factory=dict)  # of each task, at the end
    completed: bool = False  # enough was walked to go on to the programme's next session
    remark: str | None = None  # why it ended early, or why it has no measures


@dataclass(frozen=True)
class SessionEntry:
    id: str
    patient: str
    folder: str  # its name alone; see `Register.session_folder`
    started: str  # ISO 8601, with the local offset
    scene: str
    simulated: bool
    programme: str | None = None
    step: int | None = None  # the programme's session, from 1
    state: SessionState = "running"
    result: Result | None = None  # None until it has been worked out
