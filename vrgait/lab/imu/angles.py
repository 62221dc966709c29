"""Hip and knee flexion from the segments' pitch, whatever measured it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from vrgait.core.arrays import Floats
from vrgait.core.feet import SIDES, Side

SEGMENTS = ("pelvis", "left_thigh", "left_shank", "right_thigh", "right_shank")
CUTOFF_HZ = 6.0  # joint angles in walking hold little above this
Cycles = Mapping[Side, list[tuple[float, float]]]  # from one contact of a foot to its next


@dataclass(frozen=True)
class Pitches:
    """Each segment's angle from the vertical in the sagittal plane, on an even grid of times.

    Positive where its lower end is ahead of its upper; NaN where it was not measured.
    """

    time_s: Floats
    deg: Mapping[str, Floats]  # by segment; some may be absent

    def joint_angles(self) -> dict[str, Floats]:
        """Flexion in degrees, as `left_hip`, `left_knee` and so on, where both segments are."""
        angles = {}
        for side in SIDES:
            thigh = self.deg.get(f"{side}_thigh")
            for joint, neighbour in (("hip", "pelvis"), ("knee", f"{side}_shank")):
                if thigh is not None and neighbour in self.deg:
                    angles[f"{side}_{joint}"] = thigh - self.deg[neighbour]
        return angles
