"""Gait measures and joint angles of a fused skeleton, by the product's own analysis."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from vrgait.core.belt import BeltTrack
from vrgait.core.feet import SIDES, FeetTrack
from vrgait.core.filters import smooth
from vrgait.core.recording import Recording
from vrgait.gait.analysis import Analysis, analyze
from vrgait.gait.soles import feet_from_markers
from vrgait.lab.imu.angles import Cycles, Pitches
from vrgait.lab.walkway.joint_angles import find_lag_s, fuse_pitches, shifted, skeleton_pitches
from vrgait.lab.walkway.skeleton import SkeletonTrack, facing

STEP_MEASURES = ("step_length_m", "step_width_m", "step_time_s", "stride_length_m", "speed_mps")
_ANKLE_HZ = 3.5  # higher lets noise into the step times; lower makes contacts later
_FOOT_M = 0.13


@dataclass(frozen=True)
class WalkMeasures:
    skeleton: SkeletonTrack
    analysis: Analysis
    pitches: Mapping[str, Pitches]  # by source: "skeleton", and with IMUs "imu" and "fused"
    imu_lag_s: float | None = None
    warnings: tuple[str, ...] = ()

    @property
    def cycles(self) -> Cycles:
        steady = [stride for stride in self.analysis.strides if stride.steady]
        return {side: [(s.start_s, s.end_s) for s in steady if s.side == side] for side in SIDES}


def analyze_overground(name: str, feet: FeetTrack) -> Analysis:
    return analyze(Recording(name, feet, origin="markers", belt=BeltTrack.constant(0.0)))


def _feet(skeleton: SkeletonTrack) -> FeetTrack:
    """From the ankles alone, as Müller et al. do: a Kinect's foot joint is mostly a guess.

    Each foot is therefore level, and points the way that the body faces.
    """
    along_m = _FOOT_M * facing(skeleton)
    markers_m = {}
    for side in SIDES:
        ankle_m = smooth(skeleton.time_s, skeleton.joint(f"ankle_{side}"), _ANKLE_HZ, 2)
        markers_m[side] = (ankle_m, ankle_m + along_m)
    return feet_from_markers(skeleton.time_s, markers_m)


def measure(name: str, skeleton: SkeletonTrack, imu: Pitches | None = None) -> WalkMeasures:
    """`imu` is on the skeleton's clock to within 0.4 s; the swings of the legs give the rest."""
    seen = skeleton_pitches(skeleton)
    measures = WalkMeasures(skeleton, analyze_overground(name, _feet(skeleton)), {"skeleton": seen})
    if imu is None:
        return measures
    lag_s = find_lag_s(seen, imu)
    if lag_s is None:
        warning = (
            "The IMUs are left out, since they do not show the walk that the Kinects saw. Check "
            "that each is named after its segment, and that both were recorded on one clock."
        )
        return replace(measures, warnings=(warning,))
    felt = shifted(imu, lag_s, seen.time_s)
    pitches = {"skeleton": seen, "imu": felt, "fused": fuse_pitches(seen, felt)}
    return replace(measures, pitches=pitches, imu_lag_s=lag_s)
