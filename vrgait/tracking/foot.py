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
_MIN_QUALITY = 0.3  # in standing
# Shares of the quality in standing that a fit needs: to guide the search, to count as a
# measurement, and to be believed with no motion to go by, when a look-alike is likelier.
_TO_FOLLOW, _TO_MEASURE, _TO_FIND = 0.33, 0.48, 0.6
_PREDICTED_QUALITY = 0.25
_SURPRISE_M = 0.2  # this far from its prediction, a patch is held to the higher standard
_SURE_M = 0.025
_FASTEST_MPS = 6.0
_SAME_THING_M = 0.04
_MOST_TRIES = 2  # fits in one search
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
        self._side, self._method = side, method
        self._finders = [finder]  # then a narrower one, once the patch's own colour is known
        self._fitting, self._click = fitting, click
        self._stances: deque[tuple[Stance, float]] = deque(maxlen=_MOST_STANCES)
        self._times_seen = self._searches = 0
        self._colour_seen = False
        self._decoys_m: list[Floats] = []
        self._shoe: Shoe | None = None
        self._motion: Motion | None = None
        self._measured_s = -math.inf
        self._shown: Floats | None = None
        self._tried: list[Blob] = []  # in this frame
        self._glimpses: list[tuple[float, Candidate]] = []  # what the last wide search saw

    def stand(self, shot: Shot) -> None:
        """Learns from one frame of standing."""
        size_m = np.array(self._fitting.patch_size_m)
        finder, candidates = self._finders[0], []
        if self._shoe:
            state = np.concatenate([self._shoe.stance.pose, np.zeros(12)])
            here = Motion(shot.time_s, state, _SAME_THING_M**2 / 16 * np.eye(18))
            candidates = self._genuine(finder.near(shot, here))
        candidates = candidates or self._genuine(finder.anywhere(shot, None))
        self._colour_seen |= bool(candidates)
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
        self._shown = self._shoe.stance.pose
        self._finders = [finder, finder.narrowed(self._shoe.stance.bgr)]

    def _likelihood(self, stance: Stance, candidate: Candidate) -> float:
        if self._click:
            return stance.quality - math.dist(self._click, candidate.blob.centre_px) / 50
        return stance.quality - 2 * float(stance.pose[2])  # a shoe is the lowest thing worn

    def calibration(self, frames: int) -> FootCalibration:
        """The outcome of this many frames of standing."""
        if self._colour_seen and not self._stances:
            raise CalibrationError(
                f"The {self._side} patch does not look as its size says. Check its size, and that "
                "nothing of its colour touches it. If it is not a box, use the centroid method."
            )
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
        self._glimpses, self._measured_s = [], -math.inf

    def update(self, shot: Shot) -> Sighting:
        if self._shoe is None:
            return UNSEEN
        shoe, last = self._shoe, self._motion
        recent = last and shot.time_s - last.time_s <= _REMEMBER_S
        expected = last.at(shot.time_s) if last and recent else None
        self._tried.clear()
        found = self._follow(shot, expected, shoe.stance) if expected else None
        found = found or self._find_anew(shot, expected, shoe.stance)
        if found:
            estimate, blob = found
            self._motion = expected = estimate.motion
            # With colour and depth far out of step, one frame alone does not place a moving foot.
            if estimate.quality >= _TO_MEASURE * shoe.stance.quality and expected.doubt_m < _SURE_M:
                self._measured_s = shot.time_s
                return self._measured(shot, shoe, estimate, blob)
        self._shown = None
        unseen_s = shot.time_s - self._measured_s
        if expected is None or unseen_s > PREDICT_S:
            return UNSEEN
        pose = expected.pose.copy()
        pose[2] = max(pose[2], shoe.stance.pose[2])  # a foot does not go on through the belt
        foot = shoe.foot(pose, "predicted", _PREDICTED_QUALITY * (1 - unseen_s / _REMEMBER_S))
        return Sighting(foot, foot, None, pose, shoe.stance.size_m)

    def _measured(self, shot: Shot, shoe: Shoe, estimate: Estimate, blob: Blob) -> Sighting:
        motion = estimate.motion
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
        place_m = expected.pose[:3]
        for finder in self._finders:
            candidates = self._genuine(finder.near(shot, expected))
            candidates = [c for c in candidates if self._reachable(shot, c)]
            for candidate in sorted(candidates, key=lambda c: _apart_m(c, place_m))[:_MOST_TRIES]:
                estimate = self._try(shot, candidate, expected, stance)
                surprise = min(_apart_m(candidate, place_m) / _SURPRISE_M, 1.0)
                needed = stance.quality * (_TO_FOLLOW + surprise * (_TO_FIND - _TO_FOLLOW))
                if estimate and estimate.quality >= needed:
                    return estimate, candidate.blob
        return None

    def _find_anew(
        self, shot: Shot, expected: Motion | None, stance: Stance
    ) -> tuple[Estimate, Blob] | None:
        """The best fit in the whole region."""
        # The colour ranges take turns, which keeps a frame with a lost foot short.
        self._searches += 1
        finder = self._finders[self._searches % len(self._finders)]
        candidates = self._genuine(finder.anywhere(shot, expected))
        candidates = [c for c in candidates if self._reachable(shot, c)][:_MOST_TRIES]
        found = []
        for candidate in candidates:
            pose = np.concatenate([candidate.surface_m, stance.pose[3:]])
            prior = Motion.unknown(shot.time_s, pose, self._velocity_mps(shot, candidate))
            estimate = self._try(shot, candidate, prior, stance)
            if estimate and estimate.quality >= stance.quality * _TO_FIND:
                found.append((estimate, candidate.blob))
        self._glimpses = [(shot.time_s, candidate) for candidate in candidates]
        return max(found, key=lambda pair: pair[0].quality, default=None)

    def _try(self, shot: Shot, seen: Candidate, prior: Motion, stance: Stance) -> Estimate | None:
        """Several searches may come upon one blob; it is fitted once."""
        blob = seen.blob
        for other in self._tried:
            same_place = math.dist(blob.centre_px, other.centre_px) ** 2 < blob.area_px / 25
            if same_place and 0.6 < blob.area_px / other.area_px < 1.6:
                return None
        self._tried.append(blob)
        return self._method.follow(shot, seen, prior, stance)

    def _reachable(self, shot: Shot, candidate: Candidate) -> bool:
        last = self._motion
        if last is None:
            return True
        return _apart_m(candidate, last.pose[:3]) < 0.1 + _FASTEST_MPS * (shot.time_s - last.time_s)

    def _velocity_mps(self, shot: Shot, candidate: Candidate) -> Floats:
        """From the frame before: a blurred patch fits only once its speed is roughly known."""
        rates_mps = [
            (candidate.surface_m - earlier.surface_m) / (shot.time_s - time_s)
            for time_s, earlier in self._glimpses
            if shot.time_s - time_s < PREDICT_S
        ]
        possible = [rate for rate in rates_mps if math.hypot(*rate) < _FASTEST_MPS]
        return min(possible, key=lambda rate: math.hypot(*rate), default=np.zeros(3))


def _apart_m(candidate: Candidate, place_m: Floats) -> float:
    return math.dist(candidate.surface_m, place_m)
