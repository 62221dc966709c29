"""Fifteen quantities for each of four segments, and three for each of two joints."""

from __future__ import annotations

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.filters import finite_rows, runs
from vrgait.lab.markers.angles import ankle_deg, derivatives, knee_deg, sagittal_deg, wrapped
from vrgait.lab.markers.leg.axes import facing
from vrgait.lab.markers.trajectories import Trajectories

MARKERS = ("hip", "knee", "fibula", "ankle", "heel", "mt5", "toe")
# Each runs from its far marker to its near one, and stands at about this angle.
SEGMENTS = {
    "thigh": ("knee", "hip", 90.0),
    "shank": ("ankle", "fibula", 90.0),
    "foot": ("mt5", "heel", 180.0),
    "metatarsal": ("toe", "mt5", 180.0),
}
ANGULAR = ("angle_deg", "velocity_dps", "acceleration_dps2")
LINEAR = ("{}_m", "v{}_mps", "a{}_mps2")
_END_ON_SHARE = 0.05  # seen from the front, a segment that looks shorter than this has no angle


def _frontal_deg(along_m: Floats) -> Floats:
    """The direction turning from left (+Y) towards up (+Z), without jumps of a whole turn."""
    angle_deg = wrapped(np.degrees(np.arctan2(along_m[:, 2], along_m[:, 1])), 90.0)
    shown_m = np.hypot(along_m[:, 1], along_m[:, 2])
    angle_deg[shown_m < _END_ON_SHARE * np.linalg.norm(along_m, axis=1)] = np.nan
    # A segment that passes through end-on between two frames flips without having turned.
    angle_deg[1:][np.abs(wrapped(np.diff(angle_deg))) > 120] = np.nan
    for a, b in runs(finite_rows(angle_deg)):
        angle_deg[a:b] = np.unwrap(angle_deg[a:b], period=360)
    return angle_deg


def quantities(leg: Trajectories) -> dict[str, Floats]:
    """The 66 columns, for a filtered leg in world axes (Kosesoy and Oz 2021, after Winter).

    A segment's position is the midpoint of its markers. Angles are the walker's own, so they
    keep their sense on the way back. A quantity is NaN where one of its markers is missing, and
    an angle also in a turn.
    """
    columns: dict[str, Floats] = {}

    def add(names: list[str], values: Floats) -> None:
        columns.update(zip(names, (values, *derivatives(leg.time_s, values)), strict=True))

    way = facing(leg)
    to_own_axes = np.column_stack([way, way, np.ones(len(way))])
    along_m = {
        name: (leg.point(near) - leg.point(far)) * to_own_axes
        for name, (far, near, _) in SEGMENTS.items()
    }
    for each_m in along_m.values():  # one marker may stand in for mt5 and the toe
        each_m[~each_m.any(axis=1)] = np.nan
    tilt = {name: sagittal_deg(np.zeros(3), along_m[name], SEGMENTS[name][2]) for name in SEGMENTS}
    add([f"knee_{kind}" for kind in ANGULAR], knee_deg(tilt["thigh"], tilt["shank"]))
    add([f"ankle_{kind}" for kind in ANGULAR], ankle_deg(tilt["shank"], tilt["foot"]))
    for name, (far, near, _) in SEGMENTS.items():
        add([f"{name}_sagittal_{kind}" for kind in ANGULAR], tilt[name])
        add([f"{name}_frontal_{kind}" for kind in ANGULAR], _frontal_deg(along_m[name]))
        centre_m = (leg.point(far) + leg.point(near)) / 2
        for axis, values in zip("xyz", centre_m.T, strict=True):
            add([f"{name}_{kind.format(axis)}" for kind in LINEAR], values)
    return columns
