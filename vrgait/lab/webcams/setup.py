"""What the user writes down: where the cameras and marks are, and the walker's measurements."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from vrgait.core.camera import Lens, Triple
from vrgait.core.feet import SIDES, Side
from vrgait.core.settings import Settings
from vrgait.formats.yaml_file import read_yaml, write_yaml
from vrgait.lab.markers.rays import square_to
from vrgait.lab.markers.spots import COLOURS, ColourName
from vrgait.tracking.colour import PatchColour
from vrgait.tracking.view import Eye

_Width = Annotated[float, Field(ge=0.03, le=1.0)]
_Length = Annotated[float, Field(ge=0.02, le=0.8)]


class Placement(Settings):
    """A camera beside the middle of the belt, looking level and straight across it."""

    distance_m: float = Field(ge=0.8, le=10)
    """From the belt's centre line."""
    height_m: float = Field(ge=0, le=3)
    """Above the belt."""
    turned_deg: Literal[0, 90, 180, 270] = 0
    """Clockwise, seen from behind the camera."""
    marks_m: list[Triple] = Field(min_length=2, max_length=12)
    """Marks of the markers' colour on the treadmill, in the world frame."""


class Webcam(Placement):
    lens: Lens

    def eye(self, side: Side) -> Eye:
        """The camera as it stands when it is perfectly aligned."""
        way = 1.0 if side == "right" else -1.0
        turn = np.linalg.matrix_power([[0, -1, 0], [1, 0, 0], [0, 0, 1]], self.turned_deg // 90)
        origin_m = np.array([0.0, -way * self.distance_m, self.height_m])
        return Eye(self.lens, False, square_to(side) @ turn, origin_m)


class _Room(Settings):
    led_m: Triple
    colour: ColourName | PatchColour = "green"


class WebcamSetup(_Room):
    left: Webcam
    right: Webcam

    def camera(self, side: Side) -> Webcam:
        return self.left if side == "left" else self.right

    @property
    def marker_colour(self) -> PatchColour:
        return COLOURS[self.colour] if isinstance(self.colour, str) else self.colour


class _StoredWebcam(Placement):
    lens: str
    """The lens's file, from the folder of the set-up's."""


class _StoredSetup(_Room):
    left: _StoredWebcam
    right: _StoredWebcam


def read_setup(path: Path) -> WebcamSetup:
    stored = read_yaml(path, _StoredSetup)
    cameras = {
        side: camera.model_dump()
        | {"lens": read_yaml(path.parent / camera.lens.replace("\\", "/").replace("\0", ""), Lens)}
        for side, camera in (("left", stored.left), ("right", stored.right))
    }
    return WebcamSetup.model_validate(stored.model_dump() | cameras)


def write_setup(path: Path, setup: WebcamSetup) -> None:
    """With `left-lens.yaml` and `right-lens.yaml` beside it."""
    stored = setup.model_dump()
    for side in SIDES:
        stored[side]["lens"] = f"{side}-lens.yaml"
        write_yaml(path.with_name(f"{side}-lens.yaml"), setup.camera(side).lens)
    write_yaml(path, _StoredSetup.model_validate(stored))


class Widths(Settings):
    """From each left marker to its right twin, as in walking."""

    shoulder: _Width
    hip: _Width
    knee: _Width
    ankle: _Width
    elbow: _Width | None = None
    wrist: _Width | None = None
    thigh: _Width | None = None
    heel: _Width | None = None
    mt5: _Width | None = None
    toe: _Width | None = None

    def of(self, marker: str) -> float:
        """One that was not measured is taken from its nearest neighbours."""
        elbow_m, mt5_m = self.elbow or self.shoulder, self.mt5 or self.ankle
        nearest = {"elbow": elbow_m, "wrist": elbow_m, "mt5": mt5_m, "toe": mt5_m}
        nearest |= {"heel": self.ankle, "thigh": (self.hip + self.knee) / 2}
        return float(getattr(self, marker) or nearest[marker])


class Lengths(Settings):
    """From marker to marker. They only serve to check the cameras' distances."""

    arm: _Length | None = None
    forearm: _Length | None = None
    thigh: _Length | None = None
    shank: _Length | None = None
    foot: _Length | None = None
    toes: _Length | None = None


class Person(Settings):
    widths_m: Widths
    lengths_m: Lengths = Lengths()
    name: str | None = Field(default=None, max_length=200)
    sex: str | None = Field(default=None, max_length=40)
    age_years: float | None = Field(default=None, gt=0, le=130)
    height_m: float | None = Field(default=None, ge=0.5, le=2.6)
    mass_kg: float | None = Field(default=None, ge=5, le=500)

    @property
    def bmi(self) -> float | None:
        return self.mass_kg / self.height_m**2 if self.mass_kg and self.height_m else None
