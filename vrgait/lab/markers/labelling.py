"""Gives each spot its marker's name, and keeps the names through blur, merging and loss.

Kosesoy and Oz (2021) sort the spots by height and match them to the last whole frame. Sorting
fails once the heel rises above the ankle, so here every frame is fitted to the body's own lengths
and to where each marker was heading. A wrong name therefore cannot outlast its cause.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vrgait.core.arrays import Floats, Ints
from vrgait.core.errors import InputError
from vrgait.lab.markers.anatomy import Anatomy
from vrgait.lab.markers.rays import on_plane
from vrgait.lab.markers.spots import Spots
from vrgait.tracking.view import Eye

_TRIAL_FRAMES = 24
_UNKNOWN_BODY_GIVE = 0.2
_NO_HISTORY_COST = 6.0
_FORGET_S = 0.25
_ACCELERATION_MPS2 = 25.0  # the SD of a foot's, near its peak
_LONG_LINK_M = 0.15


@dataclass(frozen=True)
class SideView:
    """Spots as seen from the side: for each frame, their places (spots, 2), along and up."""

    time_s: Floats
    spots: Sequence[Spots]
    places_m: Sequence[Floats]

    @classmethod
    def through(cls, eye: Eye, y_m: float, time_s: Floats, spots: Sequence[Spots]) -> SideView:
        """As if all spots lay in the plane at `y_m`."""
        places_m = on_plane(eye, np.concatenate([s.pixels for s in spots]), y_m)[:, ::2]
        return cls(
            time_s, spots, np.split(places_m, np.cumsum([len(s.pixels) for s in spots])[:-1])
        )


def _pick(values: Floats, chosen: Ints) -> Floats:
    """One row for each marker; NaN for a missing one."""
    return np.asarray(np.concatenate([values, np.full((1, *values.shape[1:]), np.nan)])[chosen])


def fit_body(
    view: SideView, anatomy: Anatomy, source: object, ways: Sequence[int] = (1,)
) -> tuple[Anatomy, int]:
    """This body's own lengths, and which of `ways` it faces, from the frames with most spots."""
    wanted = len(anatomy.names)
    counts = np.minimum([len(spots) for spots in view.spots], wanted)
    full = np.flatnonzero(counts == np.sort(counts)[-min(len(counts), 3)])
    frames = np.unique(full[np.linspace(0, len(full) - 1, _TRIAL_FRAMES).astype(int)])

    def attempt(way: int, scale: float) -> tuple[float, int, Floats]:
        guess = anatomy.sized(anatomy.lengths_m, _UNKNOWN_BODY_GIVE)
        costs, points_m = [], []
        for i in frames:
            spots, places_m = view.spots[i], view.places_m[i] * [way, 1]
            own = np.tile(spots.doubt, (wanted, 1))
            chosen, cost = guess.assign(places_m / scale, spots.claims, own)
            costs.append(cost)
            points_m.append(_pick(places_m, chosen))
        better = np.argsort(costs)[: (len(costs) + 1) // 2]
        return float(np.mean(np.take(costs, better))), way, np.array(points_m)[better]

    attempts = (attempt(way, scale) for way in ways for scale in (0.55, 0.7, 0.85, 1.0, 1.2))
    _, way, points_m = min(attempts, key=lambda result: result[0])
    seen = np.isfinite(points_m[..., 0]).mean(axis=0) > 0.5
    if seen.sum() < wanted - 3:
        raise InputError(
            source,
            f"no body with {wanted} markers is seen (most frames show "
            f"{np.median([len(s) for s in view.spots]):.0f} spots of the markers' colour)",
            "Check the colour and the light, and that the camera sees the marked side.",
        )
    if absent := [name for name, found in zip(anatomy.names, seen, strict=True) if not found]:
        raise InputError(
            source,
            f"the {' and '.join(absent)} marker{'s are' if absent[1:] else ' is'} not seen",
            "Check that every marker is on, uncovered and inside the picture.",
        )
    return anatomy.sized(np.nanmedian(anatomy.measure(points_m), axis=0)), way


class _Follower:
    """Labels frame after frame, forwards or backwards in time."""

    def __init__(self, anatomy: Anatomy) -> None:
        self._anatomy = anatomy
        count = len(anatomy.names)
        self._required = np.array([name not in anatomy.optional for name in anatomy.names])
        self._seen_s = np.full(count, np.inf)
        self._place_m, self._velocity_mps = np.zeros((2, count, 2))
        self._speed_doubt_mps = np.zeros(count)
        self._scale = 1.0  # the body looks larger as it comes nearer

    def _motion_costs(self, age_s: Floats, places_m: Floats) -> Floats:
        dt = np.minimum(age_s, _FORGET_S)[:, None]
        expected_m = self._place_m + self._velocity_mps * dt
        sd_m = 0.012 + self._speed_doubt_mps[:, None] * dt + _ACCELERATION_MPS2 * dt**2 / 2
        miss = np.sum((places_m - expected_m[:, None]) ** 2, axis=-1) / sd_m**2
        costs = np.minimum(miss / 2 + 2 * np.log(sd_m / 0.025), 3 * _NO_HISTORY_COST)
        return np.where(dt < _FORGET_S, costs, _NO_HISTORY_COST)

    def _match(self, age_s: Floats, spots: Spots, places_m: Floats) -> Ints:
        own = self._motion_costs(age_s, places_m) + spots.doubt
        chosen, _ = self._anatomy.assign(places_m / self._scale, spots.claims, own)
        # With neither a past nor a neighbour, any spot would do: take none.
        vouched = age_s < _FORGET_S
        vouched[self._anatomy.ends[(chosen[self._anatomy.ends] >= 0).all(axis=1)]] = True
        return np.where(vouched, chosen, -1)

    def label(self, time_s: float, spots: Spots, places_m: Floats) -> Ints | None:
        """None where too little of the body is seen to be sure."""
        age_s, enough = np.abs(time_s - self._seen_s), self._required.sum() - 1
        least = 3 if np.sum(age_s < _FORGET_S) >= 3 else enough
        if len(places_m) < least:
            return None
        chosen = self._match(age_s, spots, places_m)
        count = np.sum((chosen >= 0) & self._required)
        if least < enough <= len(places_m) and count < enough:
            # After frames that a camera lost without saying so, the past only misleads.
            no_past = np.full(len(age_s), np.inf)
            afresh = self._match(no_past, spots, places_m)
            if (more := np.sum((afresh >= 0) & self._required)) >= count + 2 and more >= enough:
                chosen, count, age_s = afresh, more, no_past
        if count < least:
            return None
        self._remember(time_s, age_s, _pick(places_m, chosen))
        return chosen

    def _remember(self, time_s: float, age_s: Floats, points_m: Floats) -> None:
        found, fresh = np.isfinite(points_m[:, 0]), age_s < _FORGET_S
        stretch = self._anatomy.measure(points_m) / self._anatomy.lengths_m
        moved = found & fresh
        self._velocity_mps[found] = 0.0
        self._velocity_mps[moved] = (points_m - self._place_m)[moved] / age_s[moved, None]
        self._speed_doubt_mps[found] = np.where(fresh, 0.0, 1.5)[found]
        self._place_m[found], self._seen_s[found] = points_m[found], time_s
        long = np.isfinite(stretch) & (self._anatomy.lengths_m > _LONG_LINK_M)
        if long.sum() >= 3:
            self._scale += 0.1 * (float(np.clip(stretch[long].mean(), 0.7, 1.4)) - self._scale)


def label(view: SideView, anatomy: Anatomy, way: int = 1) -> Floats:
    """Each marker's pixel (frames, markers, 2); NaN where it is hidden, wholly or in part.

    Labelling starts where nearly all markers show, and spreads both ways in time from there.
    """
    chosen: list[Ints | None] = [None] * len(view.time_s)

    def step(follower: _Follower, i: int) -> Ints | None:
        return follower.label(float(view.time_s[i]), view.spots[i], view.places_m[i] * [way, 1])

    forwards = _Follower(anatomy)
    for i in range(len(chosen)):
        chosen[i] = step(forwards, i)
    backwards = _Follower(anatomy)
    for i in reversed(range(len(chosen))):
        if any(earlier is None for earlier in chosen[max(i - 3, 0) : i + 1]):
            again = step(backwards, i)
            chosen[i] = again if chosen[i] is None else chosen[i]
    nobody = np.full(len(anatomy.names), -1)
    rows = zip(view.spots, chosen, strict=True)
    found = np.array([_pick(s.table, nobody if c is None else c) for s, c in rows])
    return Spots.clear_pixels(found)
