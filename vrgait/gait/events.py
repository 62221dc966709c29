"""Foot contact and foot off, from the feet alone.

A swing is a spell in which the foot moves over the belt or is held above it, and that takes it to
a new place. Each end is then timed by cues that scale with that swing's own speed, so nothing is
assumed about cadence, symmetry or the order of the feet:

- Contact is the latest of three things that must all have happened: the heel has stopped moving
  forwards (Ghoussayni et al., 2004), the sole has come down to the belt, and the middle of the foot
  has passed its fastest descent (O'Connor et al., 2007). The third times a heel strike; the first a
  shuffle, which has no such descent; and the second a foot lowered behind an obstacle.
- Foot off lies midway between the ball gathering speed and the toe starting to rise.

A gap of up to `MAX_GAP_S` is bridged. No event is placed in a longer one.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.belt import BeltTrack
from vrgait.core.feet import FeetTrack, Side
from vrgait.core.filters import finite_rows, lowpass, runs
from vrgait.core.steps import GaitEvent
from vrgait.gait.motion import RATE_HZ, Motion, ball, motions, velocity

SHORTEST_STEP_M = 0.04
HELD_UP_M = 0.05  # a foot at rest above this is in the air
STOPPED_SHARE = 0.09  # of the swing's top speed
LEAVING_SHARE = 0.2
DOWN_M = 0.015
_REST_MPS, _REST_SHARE = 0.12, 0.15
_SLOWEST_SWING_MPS = 0.25
_SHORTEST_SWING_S, _SHORTEST_REST_S = 0.08, 0.05
_SLOWEST_STRIKE_MPS = 0.12


def _samples(seconds: float) -> int:
    return round(seconds * RATE_HZ)


@dataclass(frozen=True)
class _Swing:
    """Rows `first` to `last` (exclusive), and whether the foot is seen to rest on each side."""

    first: int
    last: int
    leaves: bool
    lands: bool
    direction: Floats  # a unit vector; upwards for a step on the spot


def _swings(motion: Motion) -> Iterator[_Swing]:
    from scipy.ndimage import maximum_filter1d

    ball_m = lowpass(motion.ball_m, RATE_HZ, 6.0)
    speed_mps = np.linalg.norm(velocity(ball_m), axis=1)
    seen = np.isfinite(speed_mps)
    nearby_mps = maximum_filter1d(np.nan_to_num(speed_mps), _samples(1.0))
    slow = speed_mps < np.maximum(_REST_MPS, _REST_SHARE * nearby_mps)
    if not slow.any():
        return
    height_m = np.minimum(motion.heel_m[:, 2], ball_m[:, 2])
    height_m -= np.median(height_m[slow])
    resting = slow & (height_m < HELD_UP_M)
    for a, b in runs(resting):
        if b - a < _samples(_SHORTEST_REST_S) and a > 0 and seen[a - 1] and seen[b : b + 1].all():
            resting[a:b] = False
    around = _samples(0.15)
    for first, last in runs(seen & ~resting):
        if last - first < _samples(_SHORTEST_SWING_S):
            continue
        before, after = slice(max(first - around, 0), first), slice(last, last + around)
        leaves, lands = first > 0 and resting[first - 1], bool(resting[last : last + 1].any())
        start_m = ball_m[before][resting[before]].mean(axis=0) if leaves else ball_m[first]
        end_m = ball_m[after][resting[after]].mean(axis=0) if lands else ball_m[last - 1]
        step_m = (end_m - start_m) * [1.0, 1.0, 0.0]
        length_m = float(np.linalg.norm(step_m))
        if length_m >= SHORTEST_STEP_M and speed_mps[first:last].max() >= _SLOWEST_SWING_MPS:
            yield _Swing(first, last, bool(leaves), lands, step_m / length_m)
        elif np.count_nonzero(height_m[first:last] > HELD_UP_M) >= around:
            yield _Swing(first, last, bool(leaves), lands, np.array([0.0, 0.0, 1.0]))


def _falls_to(values: Floats, level: float, start: int) -> float | None:
    """The fractional index, from `start` on, at which the values first come down to a level."""
    under = np.flatnonzero(values[start:] <= level)
    if not len(under):
        return None
    i = start + int(under[0])
    if i == start or np.isnan(values[i - 1]):
        return float(i)
    return float(i - (level - values[i]) / (values[i - 1] - values[i]))


def _stop(speed_mps: Floats, top_mps: float, share: float) -> float | None:
    """Where a movement ends: after its last fast part, since a foot may hesitate on the way."""
    fast = np.flatnonzero(speed_mps >= 0.4 * np.nanmax(speed_mps))
    return _falls_to(speed_mps, share * top_mps, int(fast[-1])) if len(fast) else None


def _strike(descent_mps: Floats, earliest: float) -> float | None:
    """The centre of a peak of descent that comes after `earliest`, or only just before it."""
    first = max(int(earliest) - _samples(0.04), 0)
    part_mps = np.nan_to_num(descent_mps[first : int(earliest) + _samples(0.16)])
    peak = int(part_mps.argmax())
    if peak in (0, len(part_mps) - 1) or part_mps[peak] < _SLOWEST_STRIKE_MPS:
        return None
    excess_mps = np.nan_to_num(descent_mps) - 0.75 * part_mps[peak]
    a, b = next((a, b) for a, b in runs(excess_mps > 0) if a <= first + peak < b)
    return float(np.arange(a, b) @ excess_mps[a:b] / excess_mps[a:b].sum())


def _contact(heel_m: Floats, toe_m: Floats, direction: Floats, top_mps: float, rest: int) -> float:
    """The fractional row of contact, in a swing that comes to rest at row `rest`."""
    heel_mps, toe_mps = velocity(heel_m), velocity(toe_m)
    stopped = _stop(
        np.abs(heel_mps[:, 2]) if direction[2] else heel_mps @ direction, top_mps, STOPPED_SHARE
    )
    stopped = min(rest + _samples(0.05), rest if stopped is None else stopped)
    lowest_m = np.minimum(heel_m[:, 2], ball(heel_m[:, 2], toe_m[:, 2]))
    down = _falls_to(lowest_m, np.nanmedian(lowest_m[rest:]) + DOWN_M, int(stopped))
    earliest = max(stopped, down or 0.0)
    strike = _strike(-(0.6 * heel_mps[:, 2] + 0.4 * toe_mps[:, 2]), earliest)
    return earliest if strike is None else max(strike, (strike + earliest) / 2)


def _off(heel_m: Floats, toe_m: Floats, direction: Floats, top_mps: float, rest: int) -> float:
    """The fractional row of foot off, in a swing that is played backwards to rest at `rest`."""
    ahead_mps = -velocity(ball(heel_m, toe_m)) @ direction
    leaving = _stop(ahead_mps, top_mps, LEAVING_SHARE)
    leaving = float(rest) if leaving is None else leaving
    rise_mps = -velocity(toe_m[:, 2])
    first = max(int(leaving) - _samples(0.07), 0)
    near_mps = np.nan_to_num(rise_mps[first : int(leaving) + _samples(0.03)])
    if near_mps.max() < _SLOWEST_STRIKE_MPS:
        return leaving
    rising = _falls_to(rise_mps, near_mps.max() / 2, first + int(near_mps.argmax()))
    return leaving if rising is None else (leaving + min(rising, leaving + _samples(0.1))) / 2


def _foot_events(side: Side, motion: Motion) -> Iterator[GaitEvent]:
    swings = list(_swings(motion))
    ball_mps = velocity(motion.ball_m)
    tops_mps = [float(np.max(ball_mps[s.first : s.last] @ s.direction)) for s in swings]
    whole_mps = [top for s, top in zip(swings, tops_mps, strict=True) if s.leaves and s.lands]
    usual_mps = float(np.median(whole_mps)) if whole_mps else 0.0
    sole_m = np.stack([motion.heel_m, motion.toe_m])
    whole = finite_rows(motion.heel_m)
    margin = _samples(0.2)
    for i, (swing, top_mps) in enumerate(zip(swings, tops_mps, strict=True)):
        if not (swing.leaves and swing.lands):  # its fastest part may be the unseen one
            top_mps = max(top_mps, usual_mps)
        # Each event is sought between this swing and the middle of the rest beside it.
        first = max(swing.first - margin, (swings[i - 1].last + swing.first) // 2 if i else 0)
        following = swings[i + 1].first if i + 1 < len(swings) else 2 * len(whole)
        last = min(swing.last + margin, (swing.last + following + 1) // 2, len(whole))
        off = float(swing.first)
        if swing.leaves:
            heel_m, toe_m = sole_m[:, first : swing.last][:, ::-1]
            back = _off(heel_m, toe_m, swing.direction, top_mps, swing.last - swing.first)
            off = swing.last - 1 - back
            yield GaitEvent(side, "off", _time_s(motion, swing.first, off))
        if swing.lands:
            heel_m, toe_m = sole_m[:, swing.first : last]
            row = _contact(heel_m, toe_m, swing.direction, top_mps, swing.last - swing.first)
            yield GaitEvent(
                side, "contact", _time_s(motion, swing.first, max(swing.first + row, off + 1))
            )


def _time_s(motion: Motion, known: int, row: float) -> float:
    return float(motion.time_s[known] + (row - known) / RATE_HZ)


def find_events(motion: Mapping[Side, Motion]) -> tuple[GaitEvent, ...]:
    """In order of time, from each foot's motion in belt coordinates."""
    events = [event for side, foot in motion.items() for event in _foot_events(side, foot)]
    return tuple(sorted(events, key=lambda event: event.time_s))


def detect_events(feet: FeetTrack, belt: BeltTrack) -> tuple[GaitEvent, ...]:
    """In order of time, from unfiltered feet."""
    return find_events({side: foot.on(belt) for side, foot in motions(feet).items()})
