"""One foot from frame to frame: standing, following, predicting, losing and finding again."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.camera import Fitting, Pixel
from vrgait.core.feet import LOST, FootPose, Side
from vrgait.tracking.calibration import FootCalibration, Shoe, typical
from vrgait.tracking.colour import Blob
from vrgait.tracking.errors import CalibrationError
from vrgait.tracking.finder import Candidate, PatchFinder, Shot
from vrgait.tracking.method import Estimate, Method, Stance
from vrgait.tracking.motion import Motion
from vrgait.tracking.steady import steadied

PREDICT_S = 0.11  # by then a swinging foot may be 10 cm from its prediction
_REMEMBER_S = 0.22  # how long the last motion still helps to find the patch
_MIN_QUALITY = 0.25
_MIN_QUALITY_ANEW = 0.45  # with no motion to go by, a look-alike is likelier
_SAME_THING_M = 0.04
_MOST_STANCES = 150
_STILL_M, _STILL_RAD = 0.0025, 0.05


@dataclass(frozen=True, slots=True)
class Sighting:
    """One foot in one frame."""

    measured: FootPose
    live: FootPose
    blob: Blob | None = None
    pose: Floats | None = None  # of the patch, at the colour's time
    size_m: Floats | None = None


UNSEEN = Sighting(LOST, LOST)


class FootFollower:
    def __init__(
        self, side: Side, finder: PatchFinder, method: Method, fitting: Fitting, click: Pixel | None
    ) -> None:
        self._side, self._finder, self._method = side, finder, method
        self._fitting, self._click = fitting, click
        self._stances: deque[tuple[Stance, float]] = deque(maxlen=_MOST_STANCES)
        self._times_seen = 0
        self._decoys_m: list[Floats] = []
        self._shoe: Shoe | None = None
        self._motion: Motion | None = None
        self._shown: Floats | None = None

    def stand(self, shot: Shot) -> None:
        """Learns from one frame of standing."""
        size_m = np.array(self._fitting.patch_size_m)
        candidates: list[Candidate] = []
        if self._shoe:
            here = Motion(
                shot.time_s, np.r_[self._shoe.stance.pose, np.zeros(12)], np.eye(18) / 1e4
            )
            candidates = self._genuine(self._finder.near(shot, here))
        candidates = candidates or self._genuine(self._finder.anywhere(shot, None))
        found = [
            (stance, candidate)
            for candidate in candidates
            if (stance := self._method.stand(shot, candidate, size_m))
            and stance.quality >= _MIN_QUALITY
        ]
        if not found:
            return
        stance, chosen = max(found, key=lambda pair: self._likelihood(*pair))
        if not self._shoe:  # whatever else has the colour now is not the patch, and never will be
            apart = [c for c in candidates if _apart_m(c, chosen.surface_m) > 3 * _SAME_THING_M]
            self._decoys_m = [candidate.surface_m for candidate in apart]
        self._times_seen += 1
        self._stances.append((stance, chosen.blob.solidity))
        self._shoe = Shoe.under(typical([s for s, _ in self._stances]), self._fitting)

    def _likelihood(self, stance: Stance, candidate: Candidate) -> float:
        if self._click:
            return stance.quality - math.dist(self._click, candidate.blob.centre_px) / 50
        return stance.quality - 2 * float(stance.pose[2])  # a shoe is the lowest thing worn

    def calibration(self, frames: int) -> FootCalibration:
        """The outcome of this many frames of standing."""
        if not self._stances:
            raise CalibrationError(
                f"The {self._side} patch was not found while the patient stood. Check that the "
                "foot is on the belt and in view, that the patch has its stated size, and that "
                "the click or the saved colour is this patch's."
            )
        stances, solidities = zip(*self._stances, strict=True)
        return FootCalibration.of(stances, float(np.median(solidities)), self._times_seen / frames)

    def forget_motion(self) -> None:
        self._motion = self._shown = None

    def update(self, shot: Shot) -> Sighting:
        if self._shoe is None:
            return UNSEEN
        shoe, last = self._shoe, self._motion
        unseen_s = shot.time_s - last.time_s if last else math.inf
        expected = last.at(shot.time_s) if last and unseen_s <= _REMEMBER_S else None
        found = self._follow(shot, expected, shoe.stance) if expected else None
        found = found or self._find_anew(shot, expected, shoe.stance)
        if found:
            return self._sighting(shot, shoe, *found)
        self._shown = None
        if expected is None or unseen_s > PREDICT_S:
            return UNSEEN
        pose = expected.pose.copy()
        pose[2] = max(pose[2], shoe.stance.pose[2])  # a foot does not go on through the belt
        foot = shoe.foot(pose, "predicted", _MIN_QUALITY * (1 - unseen_s / _REMEMBER_S))
        return Sighting(foot, foot, None, pose, shoe.stance.size_m)

    def _sighting(self, shot: Shot, shoe: Shoe, estimate: Estimate, blob: Blob) -> Sighting:
        self._motion = motion = estimate.motion
        shown = motion.pose
        if self._shown is not None and math.dist(self._shown[:3], shown[:3]) < _STILL_M:
            place_m = steadied(self._shown[:3], shown[:3], _STILL_M)
            angles = steadied(self._shown[3:, None], shown[3:, None], _STILL_RAD)[:, 0]
            shown = np.concatenate([place_m, angles])
        self._shown = shown
        return Sighting(
            shoe.foot(estimate.pose, "tracked", estimate.quality),
            shoe.foot(shown, "tracked", estimate.quality),
            blob,
            estimate.pose + motion.state[6:12] * (shot.frame.color_time_s - shot.time_s),
            shoe.stance.size_m,
        )

    def _genuine(self, candidates: Iterable[Candidate]) -> list[Candidate]:
        decoys_m = self._decoys_m
        return [c for c in candidates if all(_apart_m(c, at) > _SAME_THING_M for at in decoys_m)]

    def _follow(self, shot: Shot, expected: Motion, stance: Stance) -> tuple[Estimate, Blob] | None:
        """The candidate nearest to the prediction that fits."""
        candidates = self._genuine(self._finder.near(shot, expected))
        for candidate in sorted(candidates, key=lambda c: _apart_m(c, expected.pose[:3])):
            if _reachable(candidate, expected):
                estimate = self._method.follow(shot, candidate, expected, stance)
                if estimate and estimate.quality >= _MIN_QUALITY:
                    return estimate, candidate.blob
        return None

    def _find_anew(
        self, shot: Shot, expected: Motion | None, stance: Stance
    ) -> tuple[Estimate, Blob] | None:
        """The best fit in the whole region, within reach of where the foot just was."""
        found = []
        for candidate in self._genuine(self._finder.anywhere(shot, expected))[:3]:
            if expected is None or _reachable(candidate, expected, 2.0):
                prior = Motion.unknown(shot.time_s, np.r_[candidate.surface_m, stance.pose[3:]])
                estimate = self._method.follow(shot, candidate, prior, stance)
                if estimate and estimate.quality >= _MIN_QUALITY_ANEW:
                    found.append((estimate, candidate.blob))
        return max(found, key=lambda pair: pair[0].quality, default=None)


def _apart_m(candidate: Candidate, place_m: Floats) -> float:
    return math.dist(candidate.surface_m, place_m)


def _reachable(candidate: Candidate, expected: Motion, leeway: float = 1.0) -> bool:
    return _apart_m(candidate, expected.pose[:3]) < leeway * (0.08 + 4 * expected.doubt_m)
