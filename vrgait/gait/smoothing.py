"""The zero-lag filter of offline analysis."""

from __future__ import annotations

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.feet import FeetTrack, FootTrack
from vrgait.core.filters import finite_rows, smooth


def measured(foot: FootTrack, points_m: Floats) -> Floats:
    """The points, NaN wherever the foot was not seen: a prediction is no measurement."""
    return np.where(foot.seen[:, None], points_m, np.nan)


def _smooth_foot(time_s: Floats, foot: FootTrack) -> FootTrack:
    points_m = measured(foot, np.hstack([foot.heel_m, foot.toe_m, foot.patch_m]))
    if np.array_equal(finite_rows(points_m), foot.seen):  # the same gaps, so one pass will do
        sole_m, patch_m = np.hsplit(smooth(time_s, points_m), [6])
    else:
        sole_m, patch_m = smooth(time_s, points_m[:, :6]), smooth(time_s, points_m[:, 6:])
    filled = finite_rows(sole_m)
    state = np.where(filled & ~foot.seen, "predicted", foot.state)
    heel_m, toe_m, patch_m = (
        np.where(filled[:, None], new_m, old_m)
        for new_m, old_m in zip(
            (sole_m[:, :3], sole_m[:, 3:], patch_m),
            (foot.heel_m, foot.toe_m, foot.patch_m),
            strict=True,
        )
    )
    return FootTrack(heel_m, toe_m, patch_m, state, foot.quality)


def smooth_feet(feet: FeetTrack) -> FeetTrack:
    """The same rows after a fourth-order 8 Hz Butterworth filter, forwards and backwards.

    The filter is that of Paolini et al. (2014). Only tracked poses enter it. Rows in a gap of up
    to `MAX_GAP_S` are interpolated and marked `predicted`; those in a longer gap stay as they are.
    """
    time_s = feet.time_s
    return FeetTrack(time_s, _smooth_foot(time_s, feet.left), _smooth_foot(time_s, feet.right))
