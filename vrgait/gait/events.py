"""Foot contact and foot off, from the feet alone.

A swing is a spell in which the foot moves over the belt or is held above it, and that takes it to
a new place. `gait.timing` then times each of its ends. Nothing is assumed about cadence, symmetry
or the order of the feet. A gap of up to `MAX_GAP_S` is bridged; no event is placed in a longer one.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.belt import BeltTrack
from vrgait.core.feet import FeetTrack, Side
from vrgait.core.filters import lowpass, runs
from vrgait.core.steps import GaitEvent
from vrgait.gait.motion import RATE_HZ, Motion, motions, samples, velocity
from vrgait.gait.timing import contact_row, off_row

SHORTEST_STEP_M = 0.04
HELD_UP_M = 0.05  # a foot at rest above this is in the air
_REST_MPS, _REST_SHARE = 0.12, 0.15  # the share is of the top speed nearby
_SLOWEST_SWING_MPS = 0.25
_SHORTEST_SWING_S, _SHORTEST_REST_S = 0.08, 0.05
_BESIDE_S = 0.2  # how much of the rest beside a swing is looked at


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
    nearby_mps = maximum_filter1d(np.nan_to_num(speed_mps), samples(1.0))
    slow = speed_mps < np.maximum(_REST_MPS, _REST_SHARE * nearby_mps)
    if not slow.any():
        return
    height_m = np.minimum(motion.heel_m[:, 2], ball_m[:, 2])
    height_m -= np.median(height_m[slow])
    resting = slow & (height_m < HELD_UP_M)
    for a, b in runs(resting):
        if b - a < samples(_SHORTEST_REST_S) and a > 0 and seen[a - 1] and seen[b : b + 1].all():
            resting[a:b] = False

    def resting_place_m(first: int, last: int) -> Floats:
        places_m = ball_m[max(first, 0) : last][resting[max(first, 0) : last]]
        return np.asarray(np.add.reduce(places_m) / len(places_m))

    around = samples(_BESIDE_S)
    for first, last in runs(seen & ~resting):
        if last - first < samples(_SHORTEST_SWING_S):
            continue
        leaves, lands = first > 0 and resting[first - 1], last < len(seen) and bool(resting[last])
        start_m = resting_place_m(first - around, first) if leaves else ball_m[first]
        end_m = resting_place_m(last, last + around) if lands else ball_m[last - 1]
        step_m = end_m - start_m
        step_m[2] = 0.0
        length_m = math.hypot(step_m[0], step_m[1])
        if length_m >= SHORTEST_STEP_M and speed_mps[first:last].max() >= _SLOWEST_SWING_MPS:
            yield _Swing(first, last, bool(leaves), lands, step_m / length_m)
        elif np.count_nonzero(height_m[first:last] > HELD_UP_M) >= around:
            yield _Swing(first, last, bool(leaves), lands, np.array([0.0, 0.0, 1.0]))


def _foot_events(side: Side, motion: Motion) -> Iterator[GaitEvent]:
    swings = list(_swings(motion))
    ball_mps = velocity(motion.ball_m)
    tops_mps = [float(np.fmax.reduce(ball_mps[s.first : s.last] @ s.direction)) for s in swings]
    whole_mps = [top for s, top in zip(swings, tops_mps, strict=True) if s.leaves and s.lands]
    usual_mps = float(np.median(whole_mps)) if whole_mps else 0.0
    sole_m = np.stack([motion.heel_m, motion.toe_m])
    # Each event is sought between its swing and the middle of the rest beside it.
    middles = [0, *((a.last + b.first + 1) // 2 for a, b in pairwise(swings)), len(ball_mps)]
    for i, (swing, top_mps) in enumerate(zip(swings, tops_mps, strict=True)):
        if not (swing.leaves and swing.lands):  # its fastest part may be the unseen one
            top_mps = max(top_mps, usual_mps)
        start_s, length, off = float(motion.time_s[swing.first]), swing.last - swing.first, 0.0
        if swing.leaves:
            first = max(swing.first - samples(_BESIDE_S), middles[i])
            heel_m, toe_m = sole_m[:, first : swing.last][:, ::-1]
            off = length - 1 - off_row(heel_m, toe_m, swing.direction, top_mps, length)
            yield GaitEvent(side, "off", start_s + off / RATE_HZ)
        if swing.lands:
            last = min(swing.last + samples(_BESIDE_S), middles[i + 1])
            heel_m, toe_m = sole_m[:, swing.first : last]
            contact = contact_row(heel_m, toe_m, swing.direction, top_mps, length)
            yield GaitEvent(side, "contact", start_s + max(contact, off + 1) / RATE_HZ)


def find_events(motion: Mapping[Side, Motion]) -> tuple[GaitEvent, ...]:
    """In order of time, from each foot's motion in belt coordinates."""
    events = [event for side, foot in motion.items() for event in _foot_events(side, foot)]
    return tuple(sorted(events, key=lambda event: event.time_s))


def detect_events(feet: FeetTrack, belt: BeltTrack) -> tuple[GaitEvent, ...]:
    """In order of time, from unfiltered feet."""
    return find_events({side: foot.on(belt) for side, foot in motions(feet).items()})
