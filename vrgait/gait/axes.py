"""Which way is up and which is forward, from how the feet move in a lab's own axes."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.feet import Side
from vrgait.core.filters import finite_rows, smooth
from vrgait.core.geometry import unit

FootMarkers = Mapping[Side, tuple[Floats, Floats]]  # the rear and the front marker, each (n, 3)

_Z = np.array([0.0, 0.0, 1.0])
_HIGHEST_LIFT_M = 0.9
_HEEL_HEIGHT_M = 0.12
_ALONG_AN_AXIS = np.cos(np.radians(12))
_CARRIED_MPS = 0.15
_LEAST_DEG, _AGREED_DEG = 1.5, 3.0


def _up_scores(markers_m: FootMarkers) -> Floats:
    """For each axis, how much it looks like up (positive) or down (negative), in metres.

    The floor bounds a heel on one side only: it rests there for half of the time, and lifts away.
    It rises well above its place beside the toe in every push-off, and never sinks as far below.
    Sideways drift can mimic the first sign, and turning the second, so both are asked for.
    """
    scores = np.zeros(3)
    for rear_m, front_m in markers_m.values():
        whole = finite_rows(rear_m) & finite_rows(front_m)
        if whole.sum() < 3:
            continue
        low_m, middle_m, high_m = np.nanquantile(rear_m, [0.03, 0.5, 0.97], axis=0)
        rear_m, back_m = rear_m[whole], (rear_m - front_m)[whole]
        lopsided_m = high_m + low_m - 2 * middle_m
        moves = np.array([_correlation(rear_m[:, i], back_m[:, i]) for i in range(3)])
        lengthwise = np.median(np.abs(unit(back_m)), axis=0) > 0.8
        possible = ~lengthwise & (high_m - low_m < _HIGHEST_LIFT_M)
        # Most labs put the floor at 0, which settles a fragment that is too short to tell.
        on_floor = (low_m > 0) & (low_m < _HEEL_HEIGHT_M) & (high_m - low_m > _HEEL_HEIGHT_M / 2)
        scores += possible * (lopsided_m * np.maximum(moves, 0.0) ** 2 + 0.03 * on_floor)
    return scores


def _correlation(a: Floats, b: Floats) -> float:
    return float(unit(a - a.mean()) @ unit(b - b.mean()))


def _forward(markers_m: FootMarkers, up: Floats) -> Floats:
    """Along the line on which the feet pass each other, the way that the toes point at first."""
    level = np.eye(3) - np.outer(up, up)
    toes_m = np.stack([front - rear for rear, front in markers_m.values()], axis=1).reshape(-1, 3)
    toes_m = toes_m[finite_rows(toes_m)] @ level
    apart_m = markers_m["left"][0] - markers_m["right"][0]
    apart_m = apart_m[finite_rows(apart_m)] @ level
    line = np.linalg.eigh(toes_m.T @ toes_m)[1][:, -1]
    if len(apart_m) > 2 and (apart_m @ line).std() > 0.05:
        line = np.linalg.eigh(np.cov(apart_m.T))[1][:, -1]
    # Labs lay their axes along the walkway, more exactly than the feet can tell.
    nearest = np.eye(3)[np.abs(line).argmax()]
    if abs(line @ nearest) > _ALONG_AN_AXIS:
        line = nearest
    ahead = np.sign(toes_m @ line)
    if len(ahead) and abs(ahead.mean()) < 0.5:  # there and back
        ahead = ahead[: len(ahead) // 10 + 1]
    return np.asarray(line if ahead.sum() >= 0 else -line)


def find_axes(
    markers_m: FootMarkers,
    *,
    up: Floats | None = None,
    forward: Floats | None = None,
    usual_up: Floats = _Z,
) -> Floats:
    """The rotation into the world frame: `points @ R.T`.

    Up is one of the file's axes, of either sign; `usual_up` serves for feet that never lift.
    Forward may be any level direction. Raises ValueError if the two come out the same.
    """
    if up is None:
        scores = _up_scores(markers_m) * (1 if forward is None else 1 - np.abs(forward))
        axis = int(np.abs(scores).argmax())
        up = np.eye(3)[axis] * np.sign(scores[axis]) if abs(scores[axis]) > 0.01 else usual_up
    if forward is None:
        forward = _forward(markers_m, up) if _any_seen(markers_m) else np.eye(3)[0]
    if abs(forward @ up) > 0.01:
        raise ValueError("up and forward lie along the same axis")
    return np.array([forward, np.cross(up, forward), up])


def _flat_velocities_mps(time_s: Floats, rear_m: Floats, front_m: Floats) -> Floats:
    """Of a foot, in the quarter of the rows in which it turns least: it then lies flat."""
    ends_mps = np.gradient(smooth(time_s, np.hstack([rear_m, front_m]), 6.0), time_s, axis=0)
    rear_mps, front_mps = np.hsplit(ends_mps[finite_rows(ends_mps)], 2)
    calmest = np.argsort(np.linalg.norm(front_mps - rear_mps, axis=1))[: len(rear_mps) // 4]
    return np.asarray(front_mps[calmest])


def belt_angles_deg(time_s: Floats, markers_m: FootMarkers) -> tuple[float, float]:
    """How far a belt heads to the left of X, and uphill, going by how it carries a flat foot.

    Each is 0 overground, and where it is too small to tell from the feet.
    """
    if len(time_s) < 3:
        return 0.0, 0.0
    flat_mps = np.concatenate([_flat_velocities_mps(time_s, *m) for m in markers_m.values()])
    carried_mps = flat_mps[flat_mps[:, 0] < -_CARRIED_MPS]
    if len(carried_mps) <= 0.7 * len(flat_mps):
        return 0.0, 0.0
    x, y, z = -carried_mps.T
    angles_deg = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])
    low, middle, high = np.quantile(angles_deg, [0.25, 0.5, 0.75], axis=1)
    # A runner's foot never lies still on the belt, and its directions disagree.
    clear = (np.abs(middle) > _LEAST_DEG) & (high - low < _AGREED_DEG)
    left_deg, uphill_deg = np.where(clear, middle, 0.0).tolist()
    return left_deg, uphill_deg


def onto_belt(left_deg: float, uphill_deg: float) -> Floats:
    """The rotation after which X runs along such a belt, and Z stands upright on it."""
    left, uphill = math.radians(left_deg), math.radians(uphill_deg)
    across = np.array([-math.sin(left), math.cos(left), 0.0])
    forward = math.cos(uphill) * np.cross(across, _Z) + math.sin(uphill) * _Z
    return np.array([forward, across, np.cross(forward, across)])


def _any_seen(markers_m: FootMarkers) -> bool:
    return any(finite_rows(front - rear).any() for rear, front in markers_m.values())


def is_mirrored(markers_m: FootMarkers, up: Floats) -> bool:
    """Whether the left foot keeps to the right of the other, as it does in left-handed axes."""
    (left_heel, left_toe), (right_heel, right_toe) = markers_m["left"], markers_m["right"]
    leftwards = unit(np.cross(up, left_toe - left_heel + right_toe - right_heel))
    apart_m = np.sum((left_heel + left_toe - right_heel - right_toe) * leftwards, axis=1) / 2
    apart_m = apart_m[np.isfinite(apart_m)]
    return bool(len(apart_m) and np.quantile(apart_m, 0.75) < -0.02)
