"""Hip and knee angles from a skeleton, alone or together with inertial sensors."""

from __future__ import annotations

import numpy as np
from scipy.ndimage import gaussian_filter1d

from vrgait.core.arrays import Floats
from vrgait.core.feet import SIDES
from vrgait.core.filters import even_times, finite_rows, resample, smooth
from vrgait.lab.imu.angles import CUTOFF_HZ, Pitches
from vrgait.lab.walkway.skeleton import RATE_HZ, SkeletonTrack, facing

# Lower and upper joint. A Kinect has no tilt of the pelvis, so the lower spine stands for it.
SEGMENT_ENDS = {
    "pelvis": ("spine_base", "spine_mid"),
    **{f"{side}_thigh": (f"knee_{side}", f"hip_{side}") for side in SIDES},
    **{f"{side}_shank": (f"ankle_{side}", f"knee_{side}") for side in SIDES},
}
_MAX_LAG_S = 0.4  # under half a stride, beyond which one stride passes for the next
_MAX_MISFIT = 0.5  # of the movement's own size
_DRIFT_S = 2.0
_STRIDE_DETAIL_S = 0.04
_SKELETON_SHARE = 2 / 3


def skeleton_pitches(skeleton: SkeletonTrack) -> Pitches:
    """In the plane of the way that the body faces. Gaps longer than `MAX_GAP_S` stay NaN."""
    time_s = even_times(skeleton.time_s, RATE_HZ)
    ahead = facing(skeleton)
    pitches = {}
    for segment, (lower, upper) in SEGMENT_ENDS.items():
        down_m = skeleton.joint(lower) - skeleton.joint(upper)
        deg = np.degrees(np.arctan2(np.sum(down_m * ahead, axis=1), -down_m[:, 2]))
        pitches[segment] = smooth(time_s, resample(skeleton.time_s, deg, time_s), CUTOFF_HZ)
    return Pitches(time_s, pitches)


def find_lag_s(skeleton: Pitches, imu: Pitches) -> float | None:
    """What to add to the IMUs' times so that both show the same swings; None if none does."""
    legs = [segment for segment in imu.deg if segment != "pelvis"]
    seen = np.array([skeleton.deg[segment] for segment in legs])
    whole = finite_rows(seen.T)
    seen, time_s = seen[:, whole], skeleton.time_s[whole]
    lags_s = np.arange(-_MAX_LAG_S, _MAX_LAG_S, 0.004)
    misfits = np.full(len(lags_s), np.inf)
    for i, lag_s in enumerate(lags_s):
        at_s = time_s - lag_s
        felt = [np.interp(at_s, imu.time_s, imu.deg[s], left=np.nan, right=np.nan) for s in legs]
        both = np.isfinite(seen - felt).all(axis=0)
        if both.sum() > RATE_HZ:
            misfits[i] = (seen - felt)[:, both].std(axis=1).sum() / seen[:, both].std(axis=1).sum()
    return float(lags_s[misfits.argmin()]) if misfits.min() < _MAX_MISFIT else None


def shifted(imu: Pitches, lag_s: float, time_s: Floats) -> Pitches:
    deg = {s: resample(imu.time_s + lag_s, values, time_s) for s, values in imu.deg.items()}
    return Pitches(time_s, deg)


def fuse_pitches(skeleton: Pitches, imu: Pitches) -> Pitches:
    """A complementary filter, for both on the same times.

    Rodrigues et al. (2019) turn each of the skeleton's bones by its sensor's quaternion. Here
    each source gives what it is good at. The skeleton gives the level, since the IMUs know only
    the change from standing. The IMUs give the fine detail, and bridge the skeleton's gaps.
    The stride's shape is a weighted mean of both, since one errs by view and the other by flesh.
    """
    fused = dict(skeleton.deg)
    for segment, felt in imu.deg.items():
        apart = skeleton.deg[segment] - felt
        both = np.isfinite(apart)
        if both.any():
            total, weight = (
                gaussian_filter1d(values, _DRIFT_S * RATE_HZ, mode="constant")
                for values in (np.nan_to_num(apart), both.astype(float))
            )
            level = (total + 0.01 * apart[both].mean()) / (weight + 0.01)
            shape = gaussian_filter1d(np.nan_to_num(apart - level), _STRIDE_DETAIL_S * RATE_HZ)
            fused[segment] = np.where(
                np.isnan(felt), fused[segment], felt + level + _SKELETON_SHARE * shape
            )
    return Pitches(skeleton.time_s, fused)
