"""A two-webcam test from its videos to its files, and the comparison of two tests."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path

import numpy as np

from vrgait.core.errors import InputError
from vrgait.core.feet import SIDES, Side
from vrgait.formats.table import read_table
from vrgait.gait.cycles import PERCENT
from vrgait.lab.markers.cycles import Curves, cycle_columns
from vrgait.lab.markers.files import write_columns, write_markers
from vrgait.lab.markers.stick_figure import Bone, write_stick_figure
from vrgait.lab.markers.work import Watch, on_both_sides, unwatched
from vrgait.lab.webcams.analysis import Stride, WebcamTest, analyze_test
from vrgait.lab.webcams.joint_angles import CROSSED_COLUMNS, SAGITTAL_COLUMNS, repeatability_deg
from vrgait.lab.webcams.report import repeat_report, walk_report
from vrgait.lab.webcams.setup import Person, WebcamSetup
from vrgait.lab.webcams.tracking import BONES, SideTrack, track_side, write_labelled
from vrgait.lab.webcams.video import scan_video
from vrgait.report.page import write_page

Videos = Mapping[Side, Path]
_COLUMNS = SAGITTAL_COLUMNS + CROSSED_COLUMNS


def run_test(
    walk: Videos,
    standing: Videos | None,
    setup: WebcamSetup,
    person: Person,
    watch: Watch = unwatched,
) -> WebcamTest:
    def track(side: Side, watch: Watch) -> SideTrack:
        still = scan_video(standing[side], setup, side, watch) if standing else None
        return track_side(scan_video(walk[side], setup, side, watch), still, setup, person, side)

    return analyze_test(on_both_sides(track, watch), person)


def write_test(folder: Path, test: WebcamTest) -> None:
    """Writes straight into `folder`: give it a draft from `formats.atomic`."""
    markers = test.markers
    write_columns(folder / "angles.csv", {"time_s": markers.time_s} | test.angles)
    columns = [*(field.name for field in fields(Stride)), "kept"]
    write_columns(
        folder / "strides.csv", {c: [getattr(s, c) for s in test.strides] for c in columns}
    )
    if test.curves:
        write_columns(folder / "cycle.csv", cycle_columns(test.curves))
    write_markers(folder, markers, test.events)
    write_page(folder / "report.html", walk_report(test))
    bones: list[Bone] = [(f"{s}_{a}", f"{s}_{b}", s) for s in SIDES for a, b in BONES]
    bones += [(f"left_{name}", f"right_{name}", None) for name in ("shoulder", "hip")]
    title, points_m = test.person.name or "Treadmill test", markers.filtered().by_name()
    write_stick_figure(folder / "stick-figure.html", title, markers.time_s, points_m, bones)


def write_videos(folder: Path, test: WebcamTest, walk: Videos, watch: Watch = unwatched) -> None:
    def write(side: Side, watch: Watch) -> None:
        write_labelled(folder / f"{side}-labelled.mp4", walk[side], test.tracks[side], watch)

    on_both_sides(write, watch)


def _read_curves(path: Path) -> Curves:
    file = path / "cycle.csv" if path.is_dir() else path
    if not file.is_file():
        mend = "Give the results of `vrgait lab webcams analyze` for a walk with whole strides."
        raise InputError(file, "there is no such file", mend)
    table = read_table(file, ["cycle_pct", *(f"{c}_{k}" for c in _COLUMNS for k in ("mean", "sd"))])
    if not np.array_equal(table.times("cycle_pct"), PERCENT):
        raise InputError(file, "cycle_pct does not run from 0 to 100", "Restore all 101 rows.")
    return {c: (table.numbers(f"{c}_mean"), table.numbers(f"{c}_sd")) for c in _COLUMNS}


def compare_tests(first: Path, second: Path, folder: Path | None = None) -> dict[str, float]:
    """Each angle's repeatability in degrees; with a draft `folder`, also as a table and report."""
    tests = _read_curves(first), _read_curves(second)
    rms_deg = {c: repeatability_deg(tests[0][c], tests[1][c]) for c in _COLUMNS}
    if folder:
        names = [c.removesuffix("_deg") for c in rms_deg]
        write_columns(folder / "repeatability.csv", {"angle": names, "rms_deg": rms_deg.values()})
        page = repeat_report(tests, (str(first), str(second)), rms_deg)
        write_page(folder / "repeatability.html", page)
    return rms_deg
