"""Refines all sensors' poses together, on the surfaces that they share."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from vrgait.core.arrays import Floats
from vrgait.core.geometry import Rigid

_Pairs = tuple[Floats, Floats, Floats, Floats]  # two sets of points, directions, weights

_REACH_M = (0.2, 0.15, 0.1, 0.08, 0.06, 0.06, 0.06, 0.06)  # one round each
_MIN_ALIKE = np.cos(np.radians(25.0))
_USUAL_GAP_M = 0.005
# The points of a surface share their depth error, so thousands count for no more than this many.
_SURFACE_WEIGHT = 20.0
_OFFSET_PRIOR = 0.5  # an offset of 3 mm is as unlikely as a gap of 2 mm at one corner


@dataclass(frozen=True)
class SensorView:
    """A sensor's pose, and what it sees, in its own frame."""

    pose: Rigid
    points_m: Floats
    normals: Floats
    corners: Mapping[int, Floats]  # each marker's four


def _trust(gaps_m: Floats, reach_m: float) -> Floats:
    """Cauchy's weights: ever stricter as the rounds go on, so that a wrong pair counts little."""
    return 1 / (1 + (gaps_m / max(_USUAL_GAP_M, reach_m - _REACH_M[-1])) ** 2)


def _closest(a: SensorView, b: SensorView, tree: KDTree, a_to_b: Rigid, reach_m: float) -> _Pairs:
    """Nearest points on surfaces that face the same way, in b's frame."""
    points_m, normals = a_to_b.apply(a.points_m[::3]), a.normals[::3] @ a_to_b.rotation.T
    distance_m, nearest = tree.query(points_m, distance_upper_bound=reach_m)
    near = np.flatnonzero(np.isfinite(distance_m))
    near = near[np.sum(normals[near] * b.normals[nearest[near]], axis=1) > _MIN_ALIKE]
    points_m, others_m = points_m[near], b.points_m[nearest[near]]
    directions = (normals[near] + b.normals[nearest[near]]) / 2
    gaps_m = np.sum((points_m - others_m) * directions, axis=1)
    weights = _trust(gaps_m, reach_m) * _SURFACE_WEIGHT / max(len(near), 500)
    return points_m, others_m, directions, weights


def _same_corners(a: SensorView, b: SensorView, a_to_b: Rigid, reach_m: float) -> Iterator[_Pairs]:
    for marker in a.corners.keys() & b.corners.keys():
        corners_m = a_to_b.apply(a.corners[marker])
        weights = _trust(np.linalg.norm(corners_m - b.corners[marker], axis=1), reach_m)
        for direction in np.eye(3):
            yield corners_m, b.corners[marker], np.tile(direction, (4, 1)), weights


def _deepened(points_m: Floats, offset_m: float) -> Floats:
    return points_m * (1 + offset_m / points_m[:, 2:])


def _corrected(view: SensorView, offset_m: float) -> SensorView:
    corners = {marker: _deepened(c, offset_m) for marker, c in view.corners.items()}
    return SensorView(view.pose, _deepened(view.points_m, offset_m), view.normals, corners)


def _equations(a: SensorView, b: SensorView, tree: KDTree, reach_m: float) -> tuple[Floats, Floats]:
    """The normal equations of a's seven unknowns and then b's: turn, shift and depth offset."""
    a_to_b = b.pose.inverse() @ a.pose
    found = (_closest(a, b, tree, a_to_b, reach_m), *_same_corners(a, b, a_to_b, reach_m))
    points_m, others_m, directions, weights = map(np.concatenate, zip(*found, strict=True))
    gaps_m = np.sum((points_m - others_m) * directions, axis=1)
    own_m = a_to_b.inverse().apply(points_m)
    rays = (own_m / own_m[:, 2:] @ a_to_b.rotation.T, others_m / others_m[:, 2:])
    deeper = [np.sum(ray * directions, axis=1, keepdims=True) for ray in rays]
    directions = directions @ b.pose.rotation.T
    moved = np.hstack([np.cross(b.pose.apply(points_m), directions), directions])
    rows = np.hstack([moved, deeper[0], -moved, -deeper[1]])
    return rows.T @ (rows * weights[:, None]), rows.T @ (weights * gaps_m)


def refine(views: Mapping[str, SensorView]) -> dict[str, SensorView]:
    """Point-to-plane ICP (Chen and Medioni 1992), for all pairs of sensors at once.

    A floor alone would let a sensor slide along it, so the markers' corners stay in the sum.
    Each Kinect also reads all depths a few millimetres long or short; that offset is fitted too,
    or it would pass for a shift of the sensor. The first sensor is held still.
    """
    now, count = list(views.values()), len(views)
    trees = [KDTree(view.points_m) for view in now]  # an offset hardly changes who is nearest
    offsets_m = np.zeros(count)
    for reach_m in _REACH_M:
        prior = np.tile([0, 0, 0, 0, 0, 0, _OFFSET_PRIOR], count)
        normal, slope = np.diag(prior), prior * np.repeat(offsets_m, 7)
        for i, j in combinations(range(count), 2):
            block, pull = _equations(now[i], now[j], trees[j], reach_m)
            unknowns = np.r_[7 * i : 7 * i + 7, 7 * j : 7 * j + 7]
            normal[np.ix_(unknowns, unknowns)] += block
            slope[unknowns] += pull
        steps = np.append(np.zeros(6), np.linalg.lstsq(normal[6:, 6:], -slope[6:])[0])
        for k, step in enumerate(steps.reshape(count, 7)):
            move = Rigid(Rotation.from_rotvec(step[:3]).as_matrix(), step[3:6])
            now[k] = replace(_corrected(now[k], step[6]), pose=move @ now[k].pose)
            offsets_m[k] += step[6]
    return dict(zip(views, now, strict=True))
