"""Up and forward, found from the leg itself."""

from __future__ import annotations

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.errors import VrgaitError
from vrgait.core.filters import finite_rows
from vrgait.core.geometry import main_axis, unit, upright_axes
from vrgait.lab.markers.trajectories import Trajectories

# How far a direction may be from one of a file's axes and still be taken for it.
_UP_DEG, _TRAVEL_DEG, _FOOT_DEG = 30.0, 10.0, 44.0
_TURNED_DEG = 70.0  # the fifth metatarsal and a turned-out foot already make up to 40


def _between(leg: Trajectories, start: str, end: str) -> Floats:
    vectors = leg.point(end) - leg.point(start)
    vectors = vectors[finite_rows(vectors)]
    if not len(vectors):
        raise VrgaitError(
            f"The {start} and {end} markers are never seen together. Fill their gaps."
        )
    return vectors


def leg_length_m(leg: Trajectories) -> float:
    return float(np.median(np.linalg.norm(_between(leg, "ankle", "hip"), axis=1)))


def _nearest_axis(direction: Floats, within_deg: float) -> Floats:
    axis = int(np.abs(direction).argmax())
    if abs(direction[axis]) < np.cos(np.radians(within_deg)):
        return direction
    return np.asarray(np.eye(3)[axis] * np.sign(direction[axis]))


def find_up(leg: Trajectories) -> Floats:
    """The file's axis along which the hip is above the ankle; failing one, that very direction."""
    return _nearest_axis(unit(_between(leg, "ankle", "hip").mean(axis=0)), _UP_DEG)


def _headings(leg: Trajectories, up: Floats) -> Floats:
    """Where the foot points, level, over the second about each frame; zero where unseen.

    The normal of shank and foot keeps its direction even while the foot hangs straight down.
    """
    shank, foot = leg.point("knee") - leg.point("ankle"), leg.point("mt5") - leg.point("heel")
    each = np.nan_to_num(np.cross(np.cross(unit(shank), unit(foot)), up))
    total = np.vstack([np.zeros(3), np.cumsum(each, axis=0)])
    first, last = np.searchsorted(leg.time_s, [leg.time_s - 0.5, leg.time_s + 0.5])
    return unit(total[last] - total[first])


def _main_line(points_m: Floats, up: Floats) -> tuple[Floats, float]:
    """The level direction in which points spread most, and their SD along it."""
    level = points_m - np.outer(points_m @ up, up)
    level -= level.mean(axis=0)
    line = main_axis(level)
    return line, float((level @ line).std())


def find_frame(leg: Trajectories, up: Floats, *, file_axes: bool) -> Floats:
    """The rotation whose rows are forward, left and up.

    The line of walking is the foot's swing, made finer by the hip's path where that is straight;
    in standing it is the foot's own line. Forward is the way along it that the toes point. With
    `file_axes`, a line close to one of the axes is taken to be that axis, as a lab would.
    """
    _between(leg, "heel", "mt5")
    headings = _headings(leg, up)
    length_m, hip_m = leg_length_m(leg), leg.point("hip")
    forward, swing_m = _main_line(_between(leg, "hip", "ankle"), up)
    path, travel_m = _main_line(hip_m[finite_rows(hip_m)], up)
    within_deg = _TRAVEL_DEG
    if swing_m < 0.05 * length_m:
        forward, within_deg = unit(headings.sum(axis=0)), _FOOT_DEG
    elif travel_m > 0.3 * length_m and abs(path @ forward) > np.cos(np.radians(_TRAVEL_DEG)):
        forward = path
    if not headings.any() or not forward.any():
        raise VrgaitError(
            "The knee, ankle, heel and mt5 markers never show which way the foot points. "
            "Check that each name is given to the right marker."
        )
    if file_axes:
        forward = _nearest_axis(forward, within_deg)
    return upright_axes(forward if np.sum(headings @ forward) >= 0 else -forward, up)


def facing(leg: Trajectories) -> Floats:
    """For a leg in world axes: 1 while it faces +X, -1 on the way back, and NaN in a turn."""
    headings = _headings(leg, np.array([0.0, 0.0, 1.0]))
    known = headings.any(axis=1)
    along = np.interp(leg.time_s, leg.time_s[known], headings[known, 0])
    return np.where(np.abs(along) > np.cos(np.radians(_TURNED_DEG)), np.sign(along), np.nan)


def is_planar(leg: Trajectories) -> bool:
    """For a leg in world axes: whether its markers have no sideways extent, as in 2D data."""
    sideways_m = leg.points_m[..., 1]
    return bool(np.nanmax(sideways_m) - np.nanmin(sideways_m) < 1e-3 * leg_length_m(leg))
