"""Writes a simulated walk as the files that real sensors would leave."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from vrgait.core.geometry import Rigid
from vrgait.formats.frame_folder import FrameFolderWriter
from vrgait.formats.imu_csv import IMU_COLUMNS
from vrgait.formats.table import write_table
from vrgait.lab.walkway.sim.imus import strap_on
from vrgait.lab.walkway.sim.kinect import observe
from vrgait.lab.walkway.sim.room import CAMERA, snapshot
from vrgait.lab.walkway.skeleton import SkeletonTrack
from vrgait.lab.walkway.skeleton_csv import write_skeleton
from vrgait.lab.walkway.takes import SNAPSHOT_FOLDER, Take, TakeSensor, stored_files


def write_take(
    folder: Path, body: SkeletonTrack, poses: Mapping[str, Rigid], seed: int = 0
) -> Take:
    """A take with each sensor's skeletons and its snapshot of the markers."""
    rng = np.random.default_rng(seed)
    sensors = []
    for name, pose in poses.items():
        with FrameFolderWriter(folder / name / SNAPSHOT_FOLDER, CAMERA) as writer:
            writer.add(snapshot(pose, rng))
        write_skeleton(folder / name / "skeleton-1.csv", observe(body, pose, rng))
        sensors.append(TakeSensor(name=name, files=stored_files(folder / name)))
    duration_s = float(body.time_s[-1])
    take = Take(
        id="simulated",
        simulated=True,
        start_unix_s=0,
        duration_s=duration_s,
        sensors=tuple(sensors),
    )
    take.save(folder)
    return take


def write_imus(folder: Path, body: SkeletonTrack, start_s: float, seed: int = 0) -> None:
    folder.mkdir(parents=True)
    for name, track in strap_on(body, np.random.default_rng(seed), start_s).items():
        rows = np.column_stack([track.time_s, track.acc_mps2, track.gyr_radps])
        write_table(folder / f"{name}.csv", IMU_COLUMNS[:7], rows.tolist())
