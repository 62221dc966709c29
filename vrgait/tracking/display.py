"""The shoes on screen: steady at rest, and carried forward to the time of display.

A causal Butterworth filter would add about 40 ms to the delay of the camera and the screen.
This filter takes delay away instead. It is for the picture only: hits are judged, and
trajectories logged, on what the camera saw.
"""

from __future__ import annotations

import math

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.feet import BALL_SHARE, LOST, FeetSample, FootPose
from vrgait.core.filters import MAX_GAP_S
from vrgait.core.geometry import unit
from vrgait.tracking.steady import beyond_noise, steadied

_LONGEST_LEAD_S = 0.15
_STALE_S = 0.5  # with no sample for this long, the camera has stopped
_SHORTEST_SLOPE_S = 0.024  # over less time, a slope is mostly noise
_NOISE_M = np.array([[0.006], [0.012]])  # of the sole's middle, and of its heel-to-toe vector
_NOISE_MPS = np.array([[0.13], [0.4]])
_HARDER = 1.6  # the braking that was seen is a frame old, and it grows until the foot lands
# The share of a forward lead that may pass the last step's reach, as the foot itself passes it.
_BEYOND_REACH = ([0.0, 0.15], [0.1, 0.7])
_STEP_M = 0.05
_TURN_FADE_S = 0.05  # a foot's turning is brief, so it is carried forward less far


def _lowest_m(middle_m: Floats, sole_m: Floats) -> float:
    """The height of the heel or the ball; the rigid toe may rightly dip below the belt."""
    return float(middle_m[2] + min(-sole_m[2] / 2, (BALL_SHARE - 0.5) * sole_m[2]))


def _travel_m(velocity_mps: Floats, acceleration: Floats, lead_s: float) -> Floats:
    """Braking is carried on until the foot stops; speeding up is not counted on."""
    braking = np.where(acceleration * velocity_mps < 0, _HARDER * acceleration, 0.0)
    moving_s = np.minimum(lead_s, np.abs(velocity_mps) / (np.abs(braking) + 1e-9))
    return np.asarray(velocity_mps * moving_s + braking * moving_s**2 / 2)


class _Foot:
    """The state is two rows: the middle of the sole, and the vector from heel to toe."""

    def __init__(self, time_s: float, pose: FootPose) -> None:
        self.time_s, self._pose = time_s, pose
        self._measured_m = self._shown_m = self._rows_m(pose)
        self._slope_mps: Floats | None = None
        self._anchor_s, self._anchor_m, self._step_s = time_s, self._measured_m, 0.0
        self._reach_m = math.inf  # where the last step ended
        self._back_m = self._front_m = float(self._measured_m[0, 0])  # of the present step
        self._velocity_mps = self._acceleration = np.zeros((2, 3))

    @staticmethod
    def _rows_m(pose: FootPose) -> Floats:
        return np.array([(pose.heel_m + pose.toe_m) / 2, pose.toe_m - pose.heel_m])

    def update(self, time_s: float, pose: FootPose) -> None:
        rows_m = self._rows_m(pose)
        self._shown_m = steadied(self._shown_m / _NOISE_M, rows_m / _NOISE_M, 1.0) * _NOISE_M
        self.time_s, self._pose, self._measured_m = time_s, pose, rows_m
        self._note_reach(float(rows_m[0, 0]))
        if time_s - self._anchor_s >= _SHORTEST_SLOPE_S:
            self._note_slope(time_s - self._anchor_s, rows_m - self._anchor_m)
            self._anchor_s, self._anchor_m = time_s, rows_m

    def _note_slope(self, step_s: float, moved_m: Floats) -> None:
        slope_mps, acceleration = moved_m / step_s, np.zeros((2, 3))
        if self._slope_mps is not None:
            acceleration = (slope_mps - self._slope_mps) * 2 / (step_s + self._step_s)
        trust = beyond_noise(slope_mps / _NOISE_MPS, 1.0) ** 2
        acceleration *= trust * beyond_noise(acceleration * step_s / _NOISE_MPS, 1.0)
        velocity_mps = slope_mps * trust + acceleration * step_s / 2
        # A foot that has just stopped has not bounced.
        self._velocity_mps = np.where(velocity_mps * slope_mps > 0, velocity_mps, 0.0)
        self._acceleration, self._slope_mps, self._step_s = acceleration, slope_mps, step_s

    def _note_reach(self, x_m: float) -> None:
        if x_m < self._front_m - _STEP_M / 2:  # going back with the belt
            if self._front_m > self._back_m + _STEP_M:
                self._reach_m = self._front_m
            self._back_m = self._front_m = x_m
        self._front_m = max(self._front_m, x_m)

    def after(self, lead_s: float) -> FootPose:
        (middle_m, sole_m), pose = self._shown_m, self._pose
        velocity_mps, acceleration = self._velocity_mps, self._acceleration
        turning_s = -_TURN_FADE_S * math.expm1(-lead_s / _TURN_FADE_S)
        travel_m = _travel_m(velocity_mps[0], acceleration[0], lead_s)
        # A swing ends too abruptly to foresee, but on a treadmill it ends about where the last did.
        room_m = self._reach_m - middle_m[0]
        share = np.interp(-room_m, *_BEYOND_REACH)
        travel_m[0] = min(travel_m[0], max(room_m, share * travel_m[0]))
        ahead_m = middle_m + travel_m
        turned_m = sole_m + _travel_m(velocity_mps[1], acceleration[1], turning_s)
        turned_m = unit(turned_m) * np.linalg.norm(self._measured_m[1])

        # A sinking foot eases down to the belt, and never through it.
        height_m = max(_lowest_m(middle_m, sole_m), 0.0)
        lowest_m = _lowest_m(ahead_m, turned_m)
        if lowest_m < height_m:
            eased_m = height_m * math.exp((lowest_m - height_m) / (height_m + 1e-9))
            ahead_m[2] += eased_m - lowest_m
        patch_m = pose.patch_m + (ahead_m - self._measured_m[0])
        heel_m, toe_m = ahead_m - turned_m / 2, ahead_m + turned_m / 2
        return FootPose(heel_m, toe_m, patch_m, pose.state, pose.quality)


class DisplayFilter:
    """`camera_delay_s` is how much older a sample is than its time says when it arrives."""

    def __init__(self, camera_delay_s: float = 0.0) -> None:
        self._delay_s = camera_delay_s
        self._feet: list[_Foot | None] = [None, None]

    def update(self, sample: FeetSample) -> None:
        for i, (foot, pose) in enumerate(zip(self._feet, (sample.left, sample.right), strict=True)):
            if pose.state == "lost":
                self._feet[i] = None
            elif foot and 0 < sample.time_s - foot.time_s <= MAX_GAP_S:
                foot.update(sample.time_s, pose)
            else:
                self._feet[i] = _Foot(sample.time_s, pose)

    def at(self, time_s: float) -> FeetSample:
        """The feet to draw at a time on the samples' clock. A lost foot stays lost."""
        left, right = (
            foot.after(min(max(time_s + self._delay_s - foot.time_s, 0.0), _LONGEST_LEAD_S))
            if foot and time_s - foot.time_s < _STALE_S
            else LOST
            for foot in self._feet
        )
        return FeetSample(time_s, left, right)
