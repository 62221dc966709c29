"""The belt's speed, read from the feet that lie flat on it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.belt import BeltTrack
from vrgait.core.feet import FeetTrack, Side
from vrgait.core.filters import finite_rows, lowpass, runs
from vrgait.core.geometry import unit
from vrgait.gait.motion import RATE_HZ, Motion, motions, velocity

FLAT_M = 0.02  # both ends of a flat sole are within this of their standing height
CREEP_MPS = 0.15  # a flat foot that moves forwards faster than this is shuffling, not standing
STILL_MPS = 0.04  # a slower belt is taken to stand still
_SHORTEST_S, _LONGEST_S = 0.05, 0.6
_LONGEST_BELT_M = 3.5
_SLOWEST_BELT_MPS = 0.08
_DISAGREEMENT_MPS, _DISAGREEMENT_SHARE = 0.05, 0.05
_DISAGREEMENT_S = 10.0


def _readings(motion: Motion) -> Iterator[tuple[float, float]]:
    """A time and a speed for each spell in which the foot lies flat."""
    ball_mps = velocity(lowpass(motion.ball_m, RATE_HZ, 6.0))
    heading = unit((motion.toe_m - motion.heel_m)[:, :2])
    planted = np.sum(ball_mps[:, :2] * heading, axis=1) < CREEP_MPS
    if not planted.any():
        return
    heel_z, toe_z = motion.heel_m[:, 2], motion.toe_m[:, 2]
    low = planted & (heel_z < np.quantile(heel_z[planted], 0.25) + FLAT_M)
    flat = low & (np.abs(toe_z - np.median(toe_z[low])) < FLAT_M)
    for first, last in runs(flat):
        if last - first >= _SHORTEST_S * RATE_HZ:
            parts = int(np.ceil((last - first) / (_LONGEST_S * RATE_HZ)))
            size = (last - first) // parts
            for a in range(first, first + parts * size, size):
                # The middle half of the speeds: landing and push-off are in the tails.
                speeds_mps = np.sort(-ball_mps[a : a + size, 0])[size // 4 : size - size // 4]
                yield motion.time_s[a + size // 2], speeds_mps.mean()


def _is_overground(motion: Mapping[Side, Motion], speeds_mps: Floats) -> bool:
    places_m = np.concatenate([m.heel_m[finite_rows(m.heel_m), 0] for m in motion.values()])
    covered_m = np.ptp(np.quantile(places_m, [0.01, 0.99]))
    resting = np.median(speeds_mps) < _SLOWEST_BELT_MPS
    return bool(
        covered_m > _LONGEST_BELT_M
        or (resting and covered_m > _LONGEST_BELT_M / 2)
        or (resting and speeds_mps.max() < 2 * _SLOWEST_BELT_MPS)
    )


def belt_from_motion(motion: Mapping[Side, Motion]) -> BeltTrack | None:
    """None if no foot is ever seen to lie flat. Across a gap the speed is interpolated."""
    from scipy.ndimage import median_filter, uniform_filter1d

    readings = [reading for foot in motion.values() for reading in _readings(foot)]
    if not readings:
        return None
    time_s, speeds_mps = np.array(readings).T
    time_s, order = np.unique(time_s, return_index=True)
    speeds_mps = median_filter(speeds_mps[order], 5, mode="mirror")
    if _is_overground(motion, speeds_mps):
        return BeltTrack.constant(0.0, "feet")
    # Averaging takes out noise, but must not blur a start or a stop.
    averaged_mps = uniform_filter1d(speeds_mps, 7, mode="nearest")
    speeds_mps = np.where(np.abs(averaged_mps - speeds_mps) < 0.02, averaged_mps, speeds_mps)
    return BeltTrack.from_speeds(time_s, np.where(speeds_mps < STILL_MPS, 0.0, speeds_mps), "feet")


def belt_from_feet(feet: FeetTrack) -> BeltTrack:
    """The belt under unfiltered feet. It stands still overground, and if the feet cannot tell."""
    return belt_from_motion(motions(feet)) or BeltTrack.constant(0.0, "feet")


def disagreement(given: BeltTrack, from_feet: BeltTrack, time_s: Floats) -> str | None:
    """A warning, if over half of these (rising) times, or for long, the two speeds differ."""
    given_mps, feet_mps = given.speed_at(time_s), from_feet.speed_at(time_s)
    allowed_mps = np.maximum(_DISAGREEMENT_MPS, _DISAGREEMENT_SHARE * given_mps)
    apart = np.abs(given_mps - feet_mps) > allowed_mps
    longest_s = max((time_s[b - 1] - time_s[a] for a, b in runs(apart)), default=0.0)
    if apart.sum() <= len(apart) / 2 and longest_s < _DISAGREEMENT_S:
        return None
    return (
        f"The belt's speed was given as {np.median(given_mps[apart]):.2f} m/s, but the feet moved "
        f"at {np.median(feet_mps[apart]):.2f} m/s for {100 * apart.mean():.0f} % of the walk. "
        "Lengths use the given speed: check it, and its units."
    )
