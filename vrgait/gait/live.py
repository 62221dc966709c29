"""Events, strides and belt speed as a session runs, from past samples only.

These answer within a frame or two and are that much rougher than `gait.events`, whose thresholds
they share. The log keeps the feet, and `analyze` finds everything again.
"""

from __future__ import annotations

import math
from collections import deque
from dataclasses import dataclass, field
from statistics import fmean, linear_regression, median
from typing import NamedTuple

from vrgait.core.belt import BeltSample
from vrgait.core.feet import SIDES, FeetSample, FootPose, Side, other
from vrgait.core.filters import MAX_GAP_S
from vrgait.core.steps import GaitEvent
from vrgait.gait.belt_speed import CREEP_MPS, FLAT_M, STILL_MPS
from vrgait.gait.events import HELD_UP_M, SHORTEST_STEP_M
from vrgait.gait.motion import ball
from vrgait.gait.timing import DOWN_M, STOPPED_SHARE

_SPEED_SPAN_S = 0.025  # at least a frame, and long enough to quieten a marker system's noise
_MEMORY_S = 0.3
_LEAVING_MPS = 0.3
_RESTING_MPS = 0.12
_SHORTEST_SWING_S, _SHORTEST_STANCE_S = 0.12, 0.1
_SETTLED_S = 0.12  # after contact, when the footprint is taken
_LONGEST_STRIDE_S = 4.0
_RECENT = 5
_FLAT_SPAN_S = 0.12
_BELT_MEMORY_S, _BELT_HOLD_S = 1.0, 3.0


@dataclass(frozen=True, slots=True)
class LiveStride:
    """As `gait.strides.Stride` defines these. The step is None if the other foot made none."""

    side: Side
    start_s: float
    stride_time_s: float
    stride_length_m: float
    step_length_m: float | None


class _Place(NamedTuple):
    time_s: float
    heel_x_m: float
    ball_x_m: float
    lowest_m: float

    @classmethod
    def of(cls, time_s: float, foot: FootPose, travel_m: float) -> _Place:
        (heel_x, _, heel_z), (toe_x, _, toe_z) = foot.heel_m.tolist(), foot.toe_m.tolist()
        lowest_m = min(heel_z, ball(heel_z, toe_z))
        return cls(time_s, heel_x + travel_m, ball(heel_x, toe_x) + travel_m, lowest_m)


class _Footprint(NamedTuple):
    contact_s: float
    heel_x_m: float


@dataclass
class _Foot:
    side: Side
    places: deque[_Place] = field(default_factory=deque)
    in_stance: bool | None = None
    since_s: float = -math.inf  # the latest event
    rest: _Place | None = None  # the last place at which it was still
    top_mps: float = 0.0
    landed_s: float | None = None  # a contact whose footprint is not yet taken
    footprint: _Footprint | None = None
    steps_m: deque[float] = field(default_factory=lambda: deque(maxlen=_RECENT))

    def update(self, place: _Place) -> GaitEvent | None:
        if self.places and place.time_s - self.places[-1].time_s > MAX_GAP_S:
            self.places.clear()
            self.in_stance = self.rest = self.landed_s = self.footprint = None
        self.places.append(place)
        while place.time_s - self.places[0].time_s > _MEMORY_S:
            self.places.popleft()
        span = (p for p in reversed(self.places) if place.time_s - p.time_s >= _SPEED_SPAN_S)
        if (before := next(span, None)) is None:
            return None
        interval_s = place.time_s - before.time_s
        ball_mps = (place.ball_x_m - before.ball_x_m) / interval_s
        if self.in_stance is None:
            self.in_stance = ball_mps < _LEAVING_MPS and place.lowest_m < HELD_UP_M
            self.rest, self.top_mps = place, ball_mps
            return None
        if self.in_stance:
            return self._leave(place, ball_mps)
        self.top_mps = max(self.top_mps, ball_mps)
        heel_mps = (place.heel_x_m - before.heel_x_m) / interval_s
        return self._land(place, before, min(heel_mps, ball_mps))

    def _leave(self, place: _Place, ball_mps: float) -> GaitEvent | None:
        still = ball_mps < _LEAVING_MPS and place.lowest_m < HELD_UP_M
        if still or self.rest is None or place.time_s - self.since_s < _SHORTEST_STANCE_S:
            self.rest = place
            return None
        if place.ball_x_m - self.rest.ball_x_m < SHORTEST_STEP_M and place.lowest_m < HELD_UP_M:
            return None
        self.in_stance, self.top_mps, self.landed_s = False, ball_mps, None
        self.since_s = (self.rest.time_s + place.time_s) / 2
        return GaitEvent(self.side, "off", self.since_s)

    def _land(self, place: _Place, before: _Place, speed_mps: float) -> GaitEvent | None:
        stopped = speed_mps < max(_RESTING_MPS, STOPPED_SHARE * self.top_mps)
        # A foot that has ceased to sink is down, even if the belt's height is a little off.
        settled = before.lowest_m <= place.lowest_m < HELD_UP_M
        down = place.lowest_m < DOWN_M or settled
        if not (stopped and down) or place.time_s - self.since_s < _SHORTEST_SWING_S:
            return None
        self.in_stance, self.rest = True, place
        self.since_s = self.landed_s = (before.time_s + place.time_s) / 2
        return GaitEvent(self.side, "contact", self.since_s)


class LiveGait:
    """Finds events in a stream of samples. A foot that is not tracked makes none."""

    def __init__(self) -> None:
        self._feet = {side: _Foot(side) for side in SIDES}
        self._belt: BeltSample | None = None
        self._strides: deque[LiveStride] = deque(maxlen=2 * _RECENT)
        self.new_strides: tuple[LiveStride, ...] = ()  # those that the latest update completed

    def update(self, sample: FeetSample, belt_speed_mps: float) -> tuple[GaitEvent, ...]:
        """The events that this sample reveals, each with its own time, which is a little past."""
        self.new_strides = ()
        if self._belt and sample.time_s <= self._belt.time_s:
            return ()
        start = BeltSample(sample.time_s, belt_speed_mps, 0.0)
        self._belt = (self._belt or start).advanced(sample.time_s, belt_speed_mps)
        events = []
        for side, foot in self._feet.items():
            if sample.foot(side).state == "tracked":
                place = _Place.of(sample.time_s, sample.foot(side), self._belt.travel_m)
                if event := foot.update(place):
                    events.append(event)
                if foot.landed_s is not None and place.time_s - foot.landed_s >= _SETTLED_S:
                    self._take_footprint(foot, _Footprint(foot.landed_s, place.heel_x_m))
        if self._strides and sample.time_s - self._strides[-1].start_s > 2 * _LONGEST_STRIDE_S:
            self._strides.clear()
        return tuple(events)

    def _take_footprint(self, foot: _Foot, new: _Footprint) -> None:
        old, between = foot.footprint, self._feet[other(foot.side)].footprint
        foot.footprint, foot.landed_s = new, None
        if old is None or new.contact_s - old.contact_s > _LONGEST_STRIDE_S:
            return
        step_m = None
        if between and between.contact_s > old.contact_s:
            step_m = new.heel_x_m - between.heel_x_m
            foot.steps_m.append(step_m)
        time_s, length_m = new.contact_s - old.contact_s, new.heel_x_m - old.heel_x_m
        stride = LiveStride(foot.side, old.contact_s, time_s, length_m, step_m)
        self._strides.append(stride)
        self.new_strides += (stride,)

    @property
    def stride_time_s(self) -> float | None:
        """The median of the last few strides; None before the first, and after a stop."""
        return median(s.stride_time_s for s in self._strides) if self._strides else None

    @property
    def cadence_spm(self) -> float | None:
        return 120 / self.stride_time_s if self.stride_time_s else None

    def step_length_m(self, side: Side) -> float | None:
        """The median of the last few steps that this foot ended."""
        steps_m = self._feet[side].steps_m
        return median(steps_m) if steps_m else None

    def in_stance(self, side: Side) -> bool | None:
        return self._feet[side].in_stance


class LiveBeltSpeed:
    """The speed at which flat feet have been carried backwards over the last second."""

    def __init__(self) -> None:
        self._flat: dict[Side, deque[tuple[float, float]]] = {side: deque() for side in SIDES}
        self._readings: deque[tuple[float, float]] = deque()

    def _read(self, side: Side, time_s: float, foot: FootPose) -> float | None:
        flat = self._flat[side]
        if foot.state != "tracked":
            return None
        lies_flat = max(abs(foot.heel_m.item(2)), abs(foot.toe_m.item(2))) < FLAT_M
        if not lies_flat or (flat and not 0 < time_s - flat[-1][0] <= MAX_GAP_S):
            flat.clear()
        if not lies_flat:
            return None
        flat.append((time_s, ball(foot.heel_m.item(0), foot.toe_m.item(0))))
        while len(flat) > 3 and time_s - flat[1][0] >= _FLAT_SPAN_S:
            flat.popleft()
        if len(flat) < 3 or time_s - flat[0][0] < _FLAT_SPAN_S:
            return None
        speed_mps = -linear_regression([t for t, _ in flat], [x for _, x in flat]).slope
        return speed_mps if speed_mps > -CREEP_MPS else None

    def update(self, sample: FeetSample) -> float | None:
        """None until a foot has lain flat, and once none has for a few seconds."""
        readings = self._readings
        for side in SIDES:
            if (speed_mps := self._read(side, sample.time_s, sample.foot(side))) is not None:
                readings.append((sample.time_s, speed_mps))
        if not readings or sample.time_s - readings[-1][0] > _BELT_HOLD_S:
            return None
        while readings[-1][0] - readings[0][0] > _BELT_MEMORY_S:
            readings.popleft()
        speeds_mps = sorted(speed for _, speed in readings)
        tail = len(speeds_mps) // 3
        speed_mps = fmean(speeds_mps[tail : len(speeds_mps) - tail])
        return speed_mps if speed_mps >= STILL_MPS else 0.0
