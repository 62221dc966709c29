"""One leg's markers, turned into its kinematics, cycles and stride lengths."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.belt import BeltTrack
from vrgait.core.feet import Side
from vrgait.core.steps import GaitEvent
from vrgait.gait.cycles import cycle_curves
from vrgait.lab.markers.cycles import Curves, Span, find_cycles, find_events, over_cycle
from vrgait.lab.markers.leg.quantities import SEGMENTS, quantities
from vrgait.lab.markers.trajectories import CUTOFF_HZ, Trajectories


@dataclass(frozen=True)
class Leg:
    """Seven unfiltered markers in world axes."""

    name: str
    markers: Trajectories
    side: Side | None  # None where nothing tells
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class LegKinematics:
    leg: Leg
    cutoff_hz: float
    columns: dict[str, Floats]  # the 66 quantities, one value a frame
    events: tuple[GaitEvent, ...]  # empty where the side is unknown
    strides: dict[str, Floats]  # one value a cycle
    curves: Curves  # empty without a whole cycle


def _strides(
    time_s: Floats, columns: dict[str, Floats], cycles_s: Sequence[Span], belt: BeltTrack
) -> dict[str, Floats]:
    """Each cycle's time, and how far each segment went over the ground or the belt."""
    start_s, end_s = np.array(cycles_s, float).reshape(-1, 2).T
    strides = {"start_s": start_s, "stride_time_s": end_s - start_s}
    for name in SEGMENTS:
        level_m = np.column_stack([columns[f"{name}_x_m"], columns[f"{name}_y_m"]])
        path_m = cycle_curves(time_s, level_m, cycles_s)
        x_m, y_m = (path_m[:, -1] - path_m[:, 0]).T
        x_m = x_m + belt.travel_at(end_s) - belt.travel_at(start_s)
        strides[f"{name}_stride_length_m"] = np.hypot(x_m, y_m)
    return strides


def analyze_leg(leg: Leg, cutoff_hz: float = CUTOFF_HZ) -> LegKinematics:
    markers, side = leg.markers, leg.side or "right"
    time_s = markers.time_s
    columns = quantities(markers.filtered(cutoff_hz))
    events, belt = find_events(time_s, {side: (markers.point("heel"), markers.point("mt5"))})
    cycles_s = find_cycles(events, side)
    travelling = [f"{name}_{axis}_m" for name in SEGMENTS for axis in "xy"]
    return LegKinematics(
        leg,
        cutoff_hz,
        columns,
        events if leg.side else (),
        _strides(time_s, columns, cycles_s, belt),
        over_cycle(time_s, columns, cycles_s, travelling) if cycles_s else {},
    )
