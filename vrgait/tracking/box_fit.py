"""Fits the patch's box to its outline in colour and to its faces in depth.

An iterated Kalman update (Bell and Cathey 1993) with Cauchy weights. Colour and depth are each
compared with the box as it lay at their own time, seen from their own camera. The outline fixes
the place across the view; the depth pixels well inside the outline fix the distance and most of
the pitch. Holes in depth and hidden parts of the outline are simply absent from the sums.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.geometry import unit
from vrgait.tracking.box import SeenBox
from vrgait.tracking.finder import Candidate, Shot
from vrgait.tracking.method import Estimate, Stance
from vrgait.tracking.motion import Motion, pose_after, rotation, turn_axes
from vrgait.tracking.outline import Outline, find_outline, patch_bgr
from vrgait.tracking.view import Eye, View

_DEPTH_NOISE_M = 0.0015
_MIXED_M = 0.012  # what the background adds to a depth pixel right on the outline
_MIN_INSET_PX = 0.5
_CAUCHY = 2.5  # standard deviations at which a measurement counts half
_SLACK_M = (0.012, 0.005, 0.002)  # the first steps forgive this much, to find the right basin
_MOST_STEPS = 8
_SETTLED = np.array([0.0004, 0.0004, 0.0004, 0.02, 0.04, 0.008])
_LONGEST_STEP = np.array([0.03, 0.03, 0.03, 0.3, 0.3, 0.4])
_MIN_OUTLINE, _MIN_DEPTH = 8, 3
_MOST_DOUBT_M = 0.015
_NEAR_STANDING = np.array([9.0, 9.0, 9.0, 0.35, 0.15, 1.5])  # how far a walking foot turns
_ON_AN_INSTEP = np.array([0.0, 0.0, 0.3])  # yaw, roll and pitch to start from
_AT_REST = np.r_[0.3, 0.3, 0.3, 0.4, 0.08, 0.5, np.full(12, 1e-3)]
# Cut by hand, a patch may be off as a whole, and a little in each direction.
_SIZE_COVARIANCE = 0.08**2 + 0.04**2 * np.eye(3)


@dataclass(frozen=True, slots=True)
class _Sums:
    """One camera's share of the normal equations, over the pose and the log size."""

    matrix: Floats  # (9, 9)
    vector: Floats  # (9)
    agreeing: float  # the summed robust weights
    share: float  # of the box that agreeing measurements cover


@dataclass(frozen=True, slots=True)
class _Fit:
    motion: Motion
    size_m: Floats
    quality: float


def _sums(
    pose: Floats, turned: Floats, slopes: Floats, outside_m: Floats, weights: Floats
) -> tuple[Floats, Floats]:
    """Weighted normal equations, carried from the box's frame to the pose's six numbers."""
    change = np.eye(9)
    change[:3, :3], change[3:6, 3:6] = turned.T, turn_axes(pose)
    slopes = slopes @ change
    weighted = slopes.T * weights
    return weighted @ slopes, weighted @ outside_m


def _outline_sums(
    eye: Eye, outline: Outline, pose: Floats, half_m: Floats, slack_m: float
) -> _Sums:
    turned = rotation(pose)
    eye_m = (eye.origin_m - pose[:3]) @ turned
    box = SeenBox(half_m, eye_m)
    contacts = box.on_outline(outline.rays @ turned)
    variance = outline.spread_rad**2 * (eye_m @ eye_m) + slack_m**2 / 4
    trust = 1 / (1 + contacts.outside_m**2 / (_CAUCHY**2 * variance))
    sums = _sums(pose, turned, contacts.slopes, contacts.outside_m, trust / variance)
    agreeing = float(trust.sum())
    return _Sums(*sums, agreeing, min(agreeing * outline.spacing_rad / box.perimeter_rad, 1.0))


def _depth_sums(
    eye: Eye, rays: Floats, range_m: Floats, pose: Floats, half_m: Floats, slack_m: float
) -> _Sums:
    turned = rotation(pose)
    box = SeenBox(half_m, (eye.origin_m - pose[:3]) @ turned)
    rays = rays @ turned
    inset_px = box.inset_rad(rays) * eye.lens.fx
    inner = inset_px > _MIN_INSET_PX
    contacts, cosine = box.on_faces(rays[inner], range_m[inner])
    mixed_m = _MIXED_M * np.exp(-2 * inset_px[inner] ** 2)
    variance = _DEPTH_NOISE_M**2 + (mixed_m * cosine) ** 2 + slack_m**2
    trust = 1 / (1 + contacts.outside_m**2 / (_CAUCHY**2 * variance))
    sums = _sums(pose, turned, contacts.slopes, contacts.outside_m, trust / variance)
    agreeing = float(trust.sum())
    return _Sums(*sums, agreeing, agreeing / max(len(trust), 1))


class BoxMethod:
    def __init__(self, view: View) -> None:
        self._view = view

    def stand(self, shot: Shot, candidate: Candidate, stated_size_m: Floats) -> Stance | None:
        state = np.r_[candidate.surface_m, _ON_AN_INSTEP, np.zeros(12)]
        prior = Motion(shot.time_s, state, np.diag(_AT_REST**2))
        bgr = patch_bgr(shot, candidate.blob)
        fit = self._fit(shot, candidate, prior, bgr, stated_size_m, _SIZE_COVARIANCE)
        return fit and Stance(fit.motion.pose, fit.size_m, bgr, fit.quality)

    def follow(
        self, shot: Shot, candidate: Candidate, expected: Motion, stance: Stance
    ) -> Estimate | None:
        # A narrow patch shows little of its roll, so roll must not be left to wander.
        prior = expected.given(np.concatenate([expected.pose[:3], stance.pose[3:]]), _NEAR_STANDING)
        fit = self._fit(shot, candidate, prior, stance.bgr, stance.size_m, 1e-10 * np.eye(3))
        return fit and Estimate(fit.motion.pose, fit.motion, fit.quality)

    def _first_guess(
        self, shot: Shot, candidate: Candidate, prior: Motion, size_m: Floats
    ) -> Floats:
        """The prior, moved to just behind the surface that was seen."""
        away = unit(candidate.surface_m - self._view.color.origin_m)
        centre_m = candidate.surface_m + away * size_m[2] / 2
        reads = pose_after(shot.frame.color_time_s - shot.time_s)[:3]
        shared = reads @ prior.covariance
        moved = shared.T @ np.linalg.solve(shared @ reads.T, centre_m - reads @ prior.state)
        return np.asarray(prior.state + moved)

    def _fit(
        self,
        shot: Shot,
        candidate: Candidate,
        prior: Motion,
        bgr: Floats,
        size_m: Floats,
        size_covariance: Floats,
    ) -> _Fit | None:
        """The unknowns are the motion's 18 numbers and the three log sizes."""
        view, frame = self._view, shot.frame
        state = np.concatenate([self._first_guess(shot, candidate, prior, size_m), np.zeros(3)])
        outline = find_outline(view, shot, candidate, bgr, state[6:9])
        if len(outline.rays) < _MIN_OUTLINE:
            return None
        rays = candidate.points_m - view.depth.origin_m
        range_m = np.sqrt((rays * rays).sum(axis=1))
        rays /= range_m[:, None]

        believed = np.concatenate([prior.state, np.zeros(3)])
        firmness = np.zeros((21, 21))
        firmness[:18, :18] = np.linalg.inv(prior.covariance)
        firmness[18:, 18:] = np.linalg.inv(size_covariance)
        in_colour, in_depth = reads = np.zeros((2, 9, 21))
        in_colour[:6, :18] = pose_after(frame.color_time_s - shot.time_s)
        in_depth[:6, :18] = pose_after(frame.depth_time_s - shot.time_s)
        reads[:, 6:, 18:] = np.eye(3)

        for number in range(_MOST_STEPS):
            slack_m = _SLACK_M[number] if number < len(_SLACK_M) else 0.0
            half_m = size_m / 2 * np.exp(state[18:])
            colour = _outline_sums(view.color, outline, in_colour[:6] @ state, half_m, slack_m)
            depth = _depth_sums(view.depth, rays, range_m, in_depth[:6] @ state, half_m, slack_m)
            matrix = firmness + in_colour.T @ colour.matrix @ in_colour
            matrix += in_depth.T @ depth.matrix @ in_depth
            vector = firmness @ (believed - state) + colour.vector @ in_colour
            step = np.linalg.solve(matrix, vector + depth.vector @ in_depth)
            moved = np.abs(step[:6])
            state = state + step / max(1.0, float((moved / _LONGEST_STEP).max()))
            if not slack_m and (moved < _SETTLED).all():
                break

        motion = Motion(shot.time_s, state[:18], np.linalg.inv(matrix)[:18, :18])
        if depth.agreeing < _MIN_DEPTH or not motion.doubt_m < _MOST_DOUBT_M:
            return None
        fitting = colour.agreeing / len(outline.rays)
        quality = fitting * float(np.sqrt(colour.share * depth.share))
        return _Fit(motion, size_m * np.exp(state[18:]), quality)
