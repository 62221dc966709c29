"""A walk in figures: each side's measures, symmetry, coordination and success over obstacles."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from vrgait.core.belt import BeltTrack, SpeedSource
from vrgait.core.feet import SIDES, FeetTrack, Side
from vrgait.core.steps import Crossing
from vrgait.gait.strides import MEASURES, Stride

SYMMETRY_MEASURES = ("step_length_m", "step_time_s", "stance_time_s", "swing_time_s", "foot_lift_m")
CROSSING_MEASURES = (
    "lead_toe_clearance_m",
    "trail_toe_clearance_m",
    "lead_heel_clearance_m",
    "trail_heel_clearance_m",
    "takeoff_distance_m",
    "landing_distance_m",
    "step_change_m",
    "available_response_time_s",
)
_SIZE_STEP_CM = 5


@dataclass(frozen=True, slots=True)
class Stat:
    n: int
    mean: float | None = None
    sd: float | None = None  # of the sample
    cv_pct: float | None = None  # only where every value is positive
    median: float | None = None
    iqr: float | None = None

    @classmethod
    def of(cls, values: Iterable[float | None]) -> Stat:
        known = np.array([value for value in values if value is not None], float)
        if len(known) < 2:
            only = float(known[0]) if len(known) else None
            return cls(len(known), only, median=only)
        mean, sd = float(known.mean()), float(known.std(ddof=1))
        lower, middle, upper = np.quantile(known, [0.25, 0.5, 0.75]).tolist()
        cv_pct = 100 * sd / mean if known.min() > 0 else None
        return cls(len(known), mean, sd, cv_pct, middle, upper - lower)


@dataclass(frozen=True, slots=True)
class Symmetry:
    """Of the two sides' means. A step-to gait has no ratio, since one step may be negative."""

    ratio: float | None = None  # the larger over the smaller
    index_pct: float | None = None  # 100 (left - right) / their mean

    @classmethod
    def of(cls, left: float | None, right: float | None) -> Symmetry:
        if left is None or right is None or left + right <= 0:
            return cls()
        ratio = max(left, right) / min(left, right) if min(left, right) > 0 else None
        return cls(ratio, 200 * (left - right) / (left + right))


@dataclass(frozen=True, slots=True)
class Tally:
    cleared: int
    hit: int
    unscored: int
    success_pct: float | None  # of those that were scored

    @classmethod
    def of(cls, crossings: Iterable[Crossing]) -> Tally:
        count = Counter(crossing.outcome for crossing in crossings)
        scored = count["cleared"] + count["hit"]
        success_pct = 100 * count["cleared"] / scored if scored else None
        return cls(count["cleared"], count["hit"], count["unscored"], success_pct)


@dataclass(frozen=True)
class CrossingSummary:
    total: Tally
    by_kind: Mapping[str, Tally]
    by_size: Mapping[str, Tally]
    by_lead: Mapping[str, Tally]
    by_strategy: Mapping[str, Tally]
    measures: Mapping[str, Stat]  # of the scored crossings


@dataclass(frozen=True)
class Summary:
    """`gait.dictionary` defines each figure. Flagged strides count in none of them."""

    belt_speed_mps: float | None
    belt_source: SpeedSource
    duration_s: float
    distance_m: float | None
    speed_mps: float | None
    cadence_spm: float | None
    phase_coordination_pct: float | None
    steady_strides: int
    obstacle_strides: int
    flagged_strides: int
    tracked_pct: Mapping[Side, float]
    steady: Mapping[str, Mapping[str, Stat]]  # "left", "right" or "both", then the measure
    over_obstacles: Mapping[str, Mapping[str, Stat]]
    symmetry: Mapping[str, Symmetry]
    crossings: CrossingSummary


def _by_side(strides: Sequence[Stride]) -> dict[str, dict[str, Stat]]:
    groups = {side: [s for s in strides if side in (s.side, "both")] for side in (*SIDES, "both")}
    return {
        side: {name: Stat.of(getattr(s, name) for s in group) for name in MEASURES}
        for side, group in groups.items()
    }


def phase_coordination_pct(strides: Sequence[Stride]) -> float | None:
    """The phase coordination index of Plotnik et al. (2007); lower is better.

    The phase is where the other foot lands in a stride of the leg with the longer swing.
    """
    left_s, right_s = (
        Stat.of(s.swing_time_s for s in strides if s.side == side).mean for side in SIDES
    )
    if left_s is None or right_s is None:
        return None
    reference = "left" if left_s >= right_s else "right"
    phases_deg = [
        360 * (1 - s.step_time_s / s.stride_time_s)
        for s in strides
        if s.side == reference and s.step_time_s is not None
    ]
    cv_pct = Stat.of(phases_deg).cv_pct
    if cv_pct is None:
        return None
    return cv_pct + 100 * float(np.mean(np.abs(np.array(phases_deg) - 180))) / 180


def _size_cm(crossing: Crossing) -> int:
    """The lower end of its class: of height for a hurdle, of length for a puddle."""
    size_m = crossing.height_m if crossing.kind == "hurdle" else crossing.depth_m
    return _SIZE_STEP_CM * math.floor((size_m or 0.0) * 100 / _SIZE_STEP_CM + 1e-6)


def _size(crossing: Crossing) -> str:
    return f"{crossing.kind} {_size_cm(crossing)}-{_size_cm(crossing) + _SIZE_STEP_CM - 1} cm"


def _crossings(crossings: Sequence[Crossing]) -> CrossingSummary:
    by_size = sorted(crossings, key=lambda c: (c.kind, _size_cm(c)))

    def tallies(key: Callable[[Crossing], str | None]) -> dict[str, Tally]:
        groups: dict[str | None, list[Crossing]] = {}
        for crossing in by_size:
            groups.setdefault(key(crossing), []).append(crossing)
        return {name: Tally.of(group) for name, group in groups.items() if name}

    scored = [c for c in crossings if c.outcome != "unscored"]
    return CrossingSummary(
        total=Tally.of(crossings),
        by_kind=tallies(lambda c: c.kind),
        by_size=tallies(_size),
        by_lead=dict(sorted(tallies(lambda c: c.lead).items())),
        by_strategy=dict(sorted(tallies(lambda c: c.strategy).items())),
        measures={name: Stat.of(getattr(c, name) for c in scored) for name in CROSSING_MEASURES},
    )


def summarise(
    feet: FeetTrack, belt: BeltTrack, strides: Sequence[Stride], crossings: Sequence[Crossing]
) -> Summary:
    """From unfiltered feet. Speed and cadence fall back on obstacle strides if none is steady."""
    steady = [s for s in strides if s.steady]
    over = [s for s in strides if s.flag is None and not s.steady]
    by_side, by_side_over = _by_side(steady), _by_side(over)
    typical = (by_side if steady else by_side_over)["both"]
    stride_s = typical["stride_time_s"].mean
    walking_s = np.array([(s.start_s + s.end_s) / 2 for s in steady + over])
    walking_s = walking_s if len(walking_s) else feet.time_s
    walked_m = [[s.stride_length_m for s in strides if s.side == side] for side in SIDES]
    distance_m = max(sum(length_m or 0.0 for length_m in foot) for foot in walked_m)
    if belt.speed_mps.any() and len(feet):
        distance_m = float(np.ptp(belt.travel_at(feet.time_s[[0, -1]])))
    return Summary(
        belt_speed_mps=float(belt.speed_at(walking_s).mean()) if len(feet) else None,
        belt_source=belt.source,
        duration_s=float(np.ptp(feet.time_s)) if len(feet) else 0.0,
        distance_m=distance_m or None,
        speed_mps=typical["speed_mps"].mean,
        cadence_spm=120 / stride_s if stride_s else None,
        phase_coordination_pct=phase_coordination_pct(steady),
        steady_strides=len(steady),
        obstacle_strides=len(over),
        flagged_strides=len(strides) - len(steady) - len(over),
        tracked_pct={s: 100 * int(feet.foot(s).seen.sum()) / max(len(feet), 1) for s in SIDES},
        steady=by_side,
        over_obstacles=by_side_over,
        symmetry={
            name: Symmetry.of(by_side["left"][name].mean, by_side["right"][name].mean)
            for name in SYMMETRY_MEASURES
        },
        crossings=_crossings(crossings),
    )
