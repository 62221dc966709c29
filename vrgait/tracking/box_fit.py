"""Fits the patch's box to its outline in colour and to its faces in depth.

An iterated Kalman update (Bell and Cathey 1993) with Cauchy weights. Colour and depth are each
compared with the box as it lay at their own time, seen from their own camera. The outline fixes
the place across the view; the depth pixels well inside the outline fix the distance and most of
the pitch. Holes in depth and hidden parts of the outline are simply absent from the sums.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.tracking.box import Contacts, SeenBox
from vrgait.tracking.finder import Candidate, Shot
from vrgait.tracking.method import Estimate, Stance
from vrgait.tracking.motion import Motion, pose_after, rotation, turn_axes
from vrgait.tracking.outline import Outline, find_outline, patch_bgr
from vrgait.tracking.view import View

_DEPTH_NOISE_M = 0.0015
_MIXED_M = 0.012  # what the background adds to a depth pixel right on the outline
_MIN_INSET_PX = 0.5
_CAUCHY = 2.5  # standard deviations at which a measurement counts half
_FIRST_SLACK_M = 0.006  # the first step forgives this much, to find the right basin
_SETTLED_M = 0.0012
_LONGEST_STEP_M = 0.02
_MOST_STEPS = 8
_LEVERS_M = np.array([1.0, 1.0, 1.0, 0.03, 0.01, 0.04])  # how far a unit of pose moves a corner
_MIN_OUTLINE, _MIN_DEPTH = 8, 3
_CONVINCING = 0.6
_TOES_UP, _TOES_DOWN = -0.5, 1.4  # radians from standing
_OTHER_PITCHES = (-0.15, 0.7)
_MOST_DOUBT_M = 0.015
# A narrow patch shows little of its roll, so the angles are drawn gently to those of standing.
_NEAR_STANDING = np.diag(np.r_[0, 0, 0, 1 / np.array([0.35, 0.15, 1.5]) ** 2, np.zeros(12)])
_ON_AN_INSTEP = np.array([0.0, 0.0, 0.3])  # yaw, roll and pitch to start from
_AT_REST = np.r_[0.3, 0.3, 0.3, 0.4, 0.08, 0.5, np.full(12, 1e-3)]
# Cut by hand, a patch may be off as a whole, and a little in each direction.
_SIZE_FIRMNESS = np.linalg.inv(0.08**2 + 0.04**2 * np.eye(3))


@dataclass(frozen=True, slots=True)
class _Rows:
    """One camera's measurements, linear in the unknowns round their present values."""

    slopes: Floats  # (unknowns, n)
    outside_m: Floats
    variance: Floats


class _Camera:
    """How the unknowns, a motion's 18 numbers and perhaps three log sizes, look to one camera."""

    def __init__(self, origin_m: Floats, lag_s: float, size_m: Floats, unknowns: int) -> None:
        self._origin_m, self._half_m = origin_m, size_m / 2
        self._reads = np.zeros((9, unknowns))
        self._reads[:6, :18] = pose_after(lag_s)
        if unknowns > 18:
            self._reads[6:, 18:] = np.eye(3)
        self._to_box = np.eye(9)

    def look(self, state: Floats) -> tuple[SeenBox, Floats]:
        """The box at this camera's time, and the rotation from the world into its frame."""
        values = self._reads @ state
        into_box = rotation(values).T
        self._to_box[:3, :3], self._to_box[3:6, 3:6] = into_box, turn_axes(values)
        eye_m = into_box @ (self._origin_m - values[:3])
        return SeenBox(self._half_m * np.exp(values[6:]), eye_m), into_box

    def rows(self, contacts: Contacts, variance: Floats) -> _Rows:
        return _Rows((self._to_box @ self._reads).T @ contacts.slopes, contacts.outside_m, variance)


class _Evidence:
    """All that one frame says of one patch."""

    def __init__(
        self, view: View, shot: Shot, seen: Candidate, outline: Outline, size_m: Floats, count: int
    ) -> None:
        frame, origin_m = shot.frame, view.color.origin_m
        self._colour = _Camera(origin_m, frame.color_time_s - shot.time_s, size_m, count)
        self._depth = _Camera(view.depth.origin_m, frame.depth_time_s - shot.time_s, size_m, count)
        self.outline = outline
        self._edge_variance = (outline.spread_rad * math.dist(origin_m, seen.surface_m)) ** 2
        rays = (seen.points_m - view.depth.origin_m).T
        self._range_m = np.sqrt(np.add.reduce(rays * rays))
        self._rays, self._focal_px = rays / self._range_m, view.depth.lens.fx

    def of_outline(self, state: Floats) -> tuple[_Rows, SeenBox]:
        box, into_box = self._colour.look(state)
        contacts = box.on_outline(into_box @ self.outline.rays)
        return self._colour.rows(contacts, self._edge_variance), box

    def of_depth(self, state: Floats) -> _Rows:
        box, into_box = self._depth.look(state)
        rays = into_box @ self._rays
        inset_px = box.inset_rad(rays) * self._focal_px
        inner = (inset_px > _MIN_INSET_PX).nonzero()[0]
        contacts, cosine = box.on_faces(rays.take(inner, axis=1), self._range_m[inner])
        mixed_m = _MIXED_M * np.exp(-2 * inset_px[inner] ** 2) * cosine
        return self._depth.rows(contacts, _DEPTH_NOISE_M**2 + mixed_m * mixed_m)


@dataclass(frozen=True, slots=True)
class _Fit:
    state: Floats
    covariance: Floats
    quality: float


def _solve(evidence: _Evidence, state: Floats, firmness: Floats, pull: Floats) -> _Fit | None:
    """Gauss-Newton from `state`. The prior is in information form: a matrix and a vector."""
    slack_m = _FIRST_SLACK_M
    for _ in range(_MOST_STEPS):
        (edges, box), faces = evidence.of_outline(state), evidence.of_depth(state)
        slopes = np.concatenate([edges.slopes, faces.slopes], axis=1)
        outside_m = np.concatenate([edges.outside_m, faces.outside_m])
        variance = np.concatenate([edges.variance + slack_m**2 / 4, faces.variance + slack_m**2])
        weights = 1 / (variance + (outside_m / _CAUCHY) ** 2)
        weighted = slopes * weights
        covariance = np.linalg.inv(firmness + weighted @ slopes.T)
        step = covariance @ (weighted @ outside_m + pull - firmness @ state)
        moved_m = math.hypot(*(step[:6] * _LEVERS_M).tolist())
        state = state + step / max(1.0, moved_m / _LONGEST_STEP_M)
        if moved_m < _SETTLED_M and slack_m < _SETTLED_M:
            break
        slack_m = min(moved_m / 4, _FIRST_SLACK_M)

    count = len(edges.outside_m)
    left_m = (outside_m - step @ slopes) / _CAUCHY
    trust = 1 / (1 + left_m * left_m / np.concatenate([edges.variance, faces.variance]))
    on_edges, on_faces = float(trust[:count].sum()), float(trust[count:].sum())
    if on_faces < _MIN_DEPTH or not covariance[:3, :3].trace() < _MOST_DOUBT_M**2:
        return None
    covered = min(on_edges * evidence.outline.spacing_rad / box.perimeter_rad, 1.0)
    quality = on_edges / count * math.sqrt(covered * on_faces / len(faces.outside_m))
    return _Fit(state, covariance, quality)


def _best(
    evidence: _Evidence, start: Floats, standing: Floats, firmness: Floats, pull: Floats
) -> _Fit | None:
    """A foot slaps down faster than 15 frames a second can foresee: if in doubt, try again."""
    best = _solve(evidence, start, firmness, pull)
    for pitch in _OTHER_PITCHES:
        if best and best.quality >= _CONVINCING:
            break
        other = start.copy()
        other[3:6] = standing + np.array([0.0, 0.0, pitch])
        fit = _solve(evidence, other, firmness, pull)
        if fit and (best is None or fit.quality > best.quality):
            best = fit
    return best


class BoxMethod:
    def __init__(self, view: View) -> None:
        self._view = view

    def stand(self, shot: Shot, candidate: Candidate, stated_size_m: Floats) -> Stance | None:
        bgr = patch_bgr(shot, candidate.blob)
        state = np.r_[self._centre_m(candidate, stated_size_m), _ON_AN_INSTEP, np.zeros(15)]
        firmness = np.diag(np.r_[_AT_REST**-2, 0, 0, 0])
        firmness[18:, 18:] = _SIZE_FIRMNESS
        evidence = self._evidence(shot, candidate, bgr, stated_size_m, state)
        fit = evidence and _best(evidence, state, _ON_AN_INSTEP, firmness, firmness @ state)
        if fit is None:
            return None
        return Stance(fit.state[:6], stated_size_m * np.exp(fit.state[18:]), bgr, fit.quality)

    def follow(
        self, shot: Shot, candidate: Candidate, expected: Motion, stance: Stance
    ) -> Estimate | None:
        firmness = np.linalg.inv(expected.covariance)
        pull = firmness @ expected.state + _NEAR_STANDING[:, :6] @ stance.pose
        start = expected.through(self._centre_m(candidate, stance.size_m), shot.frame.color_time_s)
        start[5] = stance.pose[5] + min(max(start[5] - stance.pose[5], _TOES_UP), _TOES_DOWN)
        evidence = self._evidence(shot, candidate, stance.bgr, stance.size_m, start)
        fit = evidence and _best(evidence, start, stance.pose[3:], firmness + _NEAR_STANDING, pull)
        if fit is None:
            return None
        return Estimate(fit.state[:6], Motion(shot.time_s, fit.state, fit.covariance), fit.quality)

    def _centre_m(self, candidate: Candidate, size_m: Floats) -> Floats:
        """A first guess: just behind the surface that was seen."""
        away_m = candidate.surface_m - self._view.color.origin_m
        return np.asarray(candidate.surface_m + away_m * (0.55 * size_m[2] / math.hypot(*away_m)))

    def _evidence(
        self, shot: Shot, candidate: Candidate, bgr: Floats, size_m: Floats, state: Floats
    ) -> _Evidence | None:
        outline = find_outline(self._view, shot, candidate, bgr, state[6:9])
        if len(outline.spread_rad) < _MIN_OUTLINE:
            return None
        return _Evidence(self._view, shot, candidate, outline, size_m, len(state))
