"""Walks in closed form, built from chosen footprints, so that every measure is known exactly."""

from dataclasses import dataclass, replace

import numpy as np

from vrgait.core.belt import BeltTrack
from vrgait.core.feet import SIDES, FeetTrack, FootTrack
from vrgait.core.recording import Recording

SOLE_M = 0.26


@dataclass(frozen=True)
class Swing:
    side: str
    off_s: float
    contact_s: float
    x_m: float  # where the heel lands, in belt coordinates
    y_m: float
    lift_m: float = 0.08


def steps(count=24, step_s=0.55, lengths_m=(0.55, 0.55), width_m=0.12, swing_s=0.4, lift_m=0.08):
    """Left, right, left... The left foot first lands at 1 s + `swing_s`."""
    x_m = np.cumsum(np.resize(lengths_m, count))
    return [
        Swing(SIDES[i % 2], t, t + swing_s, x_m[i], width_m / 2 * (1 - 2 * (i % 2)), lift_m)
        for i, t in enumerate(1 + step_s * np.arange(count))
    ]


def heel_path(swings, side, time_s):
    """Each swing moves along a half cosine, and lifts as a sine squared."""
    own = [swing for swing in swings if swing.side == side]
    place = np.array([0.0, own[0].y_m if own else 0.06 * (1 if side == "left" else -1), 0.0])
    path = np.tile(place, (len(time_s), 1))
    for swing in own:
        phase = np.pi * np.clip((time_s - swing.off_s) / (swing.contact_s - swing.off_s), 0, 1)
        target = np.array([swing.x_m, swing.y_m, 0.0])
        path += np.outer((1 - np.cos(phase)) / 2, target - place)
        path[:, 2] += swing.lift_m * np.sin(phase) ** 2
        place = target
    return path


def feet_of(swings, belt=None, rate_hz=30.0, time_s=None, noise_m=0.0):
    if time_s is None:
        time_s = np.arange(0, max(s.contact_s for s in swings) + 0.6, 1 / rate_hz)
    random = np.random.default_rng(0)
    tracks = []
    for side in SIDES:
        heel_m = heel_path(swings, side, time_s)
        heel_m[:, 0] -= belt.travel_at(time_s) if belt else 0.0
        ends_m = np.array([heel_m, heel_m + np.array([SOLE_M, 0, 0])])
        tracks.append(FootTrack.where_seen(*(ends_m + random.normal(0, noise_m, ends_m.shape))))
    return FeetTrack(time_s, *tracks)


def treadmill(swings=None, speed_mps=1.0, given=True, **options):
    belt = BeltTrack.constant(speed_mps)
    feet = feet_of(swings or steps(), belt, **options)
    return Recording("walk", feet, belt=belt if given else None)


def hidden(feet, side, start_s, end_s, state="lost"):
    foot = feet.foot(side)
    rows = (feet.time_s >= start_s) & (feet.time_s <= end_s)
    gone = np.where(rows & (state == "lost"), np.nan, 0.0)[:, None]
    foot = replace(
        foot,
        heel_m=foot.heel_m + gone,
        toe_m=foot.toe_m + gone,
        state=np.where(rows, state, foot.state),
    )
    return replace(feet, **{side: foot})


def times(events, side, kind):
    return np.array([e.time_s for e in events if (e.side, e.event) == (side, kind)])


def assert_events(events, swings, within_s=0.05):
    """One off and one contact for each swing, and no others."""
    for side in SIDES:
        for kind, name in (("off", "off_s"), ("contact", "contact_s")):
            true_s = [getattr(s, name) for s in swings if s.side == side]
            np.testing.assert_allclose(times(events, side, kind), true_s, rtol=0, atol=within_s)
