"""When, between samples, a swing ends and begins.

No single cue serves every gait, so each event blends several, and each cue scales with the swing's
own speed.

Contact. A flat or forefoot landing is timed by the heel ceasing to move forwards (as in Ghoussayni
et al., 2004), once the sole is down. That is early for a slow heel strike, where the foot hovers,
and late where the heel skids. So a heel strike is timed by the foot's fastest descent (O'Connor et
al., 2007) and by the ground checking the heel's.

Foot off. The ball gathers speed, the toe starts to rise, and the foot has just tipped fastest
about its toes. A foot that is dragged shows only the first.

Paths are at `RATE_HZ`, may end in NaN, and come to rest at the row `rest`. They are so short
that a plain loop is often quicker than NumPy.
"""

from __future__ import annotations

import math

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.gait.motion import RATE_HZ, ball, samples, velocity

STOPPED_SHARE = 0.09  # of the swing's top speed
DOWN_M = 0.015
_LEAVING_SHARE = 0.2
_SLOWEST_CUE_MPS, _SLOWEST_PUSH_DPS = 0.1, 120.0  # anything slower may be noise
_HEEL_FIRST_M = (0.008, 0.02)  # the toe above the heel: from a flat landing to a heel strike
_HOVERING_MPS = (2.2, 3.5)  # top speeds: from a swing that hovers to one that stops as it lands
_AFTER_PUSH_S = 0.035  # force plates unload this long after the fastest tipping, at any speed


def _falls_to(values: Floats, level: float, start: int) -> float | None:
    """The fractional row, from `start` on, at which the values first come down to a level."""
    before = math.nan
    for i, value in enumerate(values[start:].tolist(), start):
        if value <= level:
            return float(i if math.isnan(before) else i - (level - value) / (before - value))
        before = value
    return None


def _stop(speed_mps: Floats, level_mps: float, rest: int) -> float:
    """Where a movement ends: after its last fast part, since a foot may hesitate on the way."""
    moving_mps = speed_mps[:rest]
    fast = (moving_mps >= 0.4 * np.fmax.reduce(moving_mps)).nonzero()[0]
    stop = _falls_to(
        speed_mps[: rest + samples(0.06)], level_mps, int(fast[-1]) if len(fast) else 0
    )
    return float(rest) if stop is None else stop


def _peak(values: Floats, near: float, before_s: float, after_s: float, least: float) -> int | None:
    """The row of the highest local maximum in a window, if it exceeds `least`."""
    first = max(int(near) - samples(before_s) - 1, 0)
    part = values[first : int(near) + samples(after_s) + 2].tolist()
    row = None
    for i in range(1, len(part) - 1):
        if part[i] > least and part[i - 1] <= part[i] >= part[i + 1]:
            row, least = first + i, part[i]
    return row


def _centre(values: Floats, peak: int, share: float) -> float:
    """The centroid of a peak's top, which noise moves far less than it moves the highest row."""
    excess: list[float] = (values - share * values[peak]).tolist()
    first = last = peak
    while first > 0 and excess[first - 1] > 0:
        first -= 1
    while last < len(excess) and excess[last] > 0:
        last += 1
    return sum(i * excess[i] for i in range(first, last)) / sum(excess[first:last])


def _heel_strike(
    heel_z: Floats, toe_z: Floats, landed: float, floor_m: float
) -> tuple[float, float]:
    """Its row, and how clearly, from 0 to 1, the landing was a heel strike at all."""
    heel_mps = -velocity(heel_z)
    middle_mps = 0.6 * heel_mps - 0.4 * velocity(toe_z)
    low_mps = np.where(heel_z < floor_m + 2 * DOWN_M, middle_mps, np.nan)
    if (fastest := _peak(low_mps, landed, 0.08, 0.15, _SLOWEST_CUE_MPS)) is None:
        return landed, 0.0
    clearly = float(np.interp(toe_z[fastest] - heel_z[fastest], _HEEL_FIRST_M, (0.0, 1.0)))
    strike = min(max(_centre(middle_mps, fastest, 0.75), fastest - 2.0), fastest + 2.0)
    if (sinking := _peak(heel_mps, strike, 0.06, 0.01, 0.0)) is not None:
        checked = _falls_to(heel_mps, 0.6 * heel_mps[sinking], sinking) or strike
        strike = (strike + min(checked, strike + samples(0.04))) / 2
    return strike, clearly


def contact_row(heel_m: Floats, toe_m: Floats, way: Floats, top_mps: float, rest: int) -> float:
    """The fractional row of contact. `way` is the swing's direction: up, for a step on the spot."""
    ahead_mps = velocity(heel_m @ way) * (-1 if way[2] else 1)
    stopped = _stop(ahead_mps, STOPPED_SHARE * top_mps, rest)
    heel_z, toe_z = heel_m[:, 2], toe_m[:, 2]
    lowest_m = np.minimum(heel_z, ball(heel_z, toe_z))
    floor_m = float(np.fmin.reduce(lowest_m[rest - 1 :]))
    landed = max(stopped, _falls_to(lowest_m, floor_m + DOWN_M, int(stopped)) or 0.0)
    strike, clearly = _heel_strike(heel_z, toe_z, landed, floor_m)
    trust = clearly * float(np.interp(top_mps, _HOVERING_MPS, (1.0, 0.6)))
    return landed + trust * (strike - landed)


def off_row(heel_m: Floats, toe_m: Floats, way: Floats, top_mps: float, rest: int) -> float:
    """The fractional row of foot off, in a swing that is played backwards."""
    leaving = _stop(-velocity(ball(heel_m, toe_m) @ way), _LEAVING_SHARE * top_mps, rest)
    earliest, latest = leaving + samples(0.06), leaving - samples(0.03)
    cues = [(leaving, 1.0)]
    sole_m = toe_m - heel_m
    level_m = np.hypot(sole_m[:, 0], sole_m[:, 1]) if way[2] else sole_m @ way
    tipping_dps = velocity(np.degrees(np.arctan2(sole_m[:, 2], level_m)))
    if (fastest := _peak(tipping_dps, leaving, 0.0, 0.12, _SLOWEST_PUSH_DPS)) is not None:
        pushed = min(_centre(tipping_dps, fastest, 0.6) - _AFTER_PUSH_S * RATE_HZ, earliest)
        cues.append((pushed, 2.0))
        # The foot's outer edge rises while its big toe still pushes, and a marker there with it.
        earliest = min(earliest, pushed + samples(0.02))
    rise_mps = -velocity(toe_m[:, 2])
    if (fastest := _peak(rise_mps, leaving, 0.09, 0.04, _SLOWEST_CUE_MPS)) is not None:
        rising = _falls_to(rise_mps, rise_mps[fastest] / 2, fastest) or leaving
        cues.append((min(rising, earliest), 2.0))
    total = sum(weight * max(row, latest) for row, weight in cues)
    return total / sum(weight for _, weight in cues)
