"""The walker's measurements, as the user writes them down."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from vrgait.core.settings import Settings

_Width = Annotated[float, Field(ge=0.03, le=1.0)]
_Length = Annotated[float, Field(ge=0.02, le=0.8)]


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
