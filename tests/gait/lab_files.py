"""A simulated walker as a lab would record them: markers, written by other people's libraries."""

import warnings
from functools import cache

import c3d
import numpy as np

from vrgait.core.feet import SIDES, FeetTrack
from vrgait.core.geometry import unit
from vrgait.sim.walker import Walker

RATE_HZ = 60.0
NAMES = ("LHEE", "LTOE", "RHEE", "RTOE")
START_S, END_S = 6.0, 13.0


@cache
def truth():
    """The soles, from time 0, and the belt's speed."""
    walker = Walker("older", seed=4)
    feet = FeetTrack.of([walker.feet(t) for t in np.arange(0, END_S, 1 / RATE_HZ)])
    feet = feet.take(feet.time_s >= START_S)
    return FeetTrack(feet.time_s - START_S, feet.left, feet.right), walker.speed_mps


def marker_points(overground=False):
    """(frames, 4, 3): 45 mm above the heel and 30 mm above the ball, away from the lab's origin."""
    feet, speed_mps = truth()
    points = []
    for side in SIDES:
        heel_m, toe_m = feet.foot(side).heel_m, feet.foot(side).toe_m
        up = unit(np.cross(toe_m - heel_m, [0, 1, 0]))
        points += [heel_m + 0.045 * up, heel_m + 0.7 * (toe_m - heel_m) + 0.03 * up]
    points = np.stack(points, axis=1) + np.array([2.0, 1.0, 0.0])
    points[:, :, 0] += overground * speed_mps * feet.time_s[:, None]
    return points


def write_trc(path, points, names=NAMES, units="m"):
    lines = [
        "PathFileType\t4\t(X/Y/Z)\twalk.trc",
        "DataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits",
        f"{RATE_HZ}\t{RATE_HZ}\t{len(points)}\t{len(names)}\t{units}",
        "Frame#\tTime\t" + "\t\t\t".join(names) + "\t\t",
        "\t\t" + "\t".join(f"{axis}{i + 1}" for i in range(len(names)) for axis in "XYZ"),
        "",
    ]
    for i, row in enumerate(points.reshape(len(points), -1)):
        cells = ["" if np.isnan(value) else f"{value:.5f}" for value in row]
        lines.append("\t".join([str(i + 1), f"{i / RATE_HZ:.3f}", *cells]))
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def write_c3d(path, points_mm, names=NAMES, scale=-1.0):
    """Floating point for a negative scale, and integers for a positive one."""
    writer = c3d.Writer(point_rate=RATE_HZ, point_scale=scale, point_units="mm")
    frames = np.zeros((*points_mm.shape[:2], 5), np.float32)
    frames[..., :3] = np.nan_to_num(points_mm)
    frames[..., 3] = -1.0 * np.isnan(points_mm[..., 0])
    writer.add_frames([(frame, np.zeros((0, 0))) for frame in frames])
    writer.set_point_labels(list(names))
    with path.open("wb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that there is no analog data
        writer.write(file)
    return path
