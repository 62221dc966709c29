"""Agreement between two systems' recordings of one walk, once their clocks and frames agree."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.errors import VrgaitError
from vrgait.core.feet import POINTS, SIDES, FeetTrack
from vrgait.core.filters import even_times, finite_rows, resample
from vrgait.core.geometry import Rigid, procrustes, unit
from vrgait.gait.agreement import agreement, curve_agreement, match_times
from vrgait.gait.analysis import Analysis
from vrgait.gait.smoothing import measured
from vrgait.gait.strides import MEASURES
from vrgait.lab.agreement.tables import Pairs

_SEARCH_HZ, _FINE_HZ = 50.0, 200.0
_LONGEST_S = 24 * 3600.0
_CANDIDATES = 12
_FIT_ROWS = 2000
_SAME_STRIDE_S = 0.15
_POOR_FIT_M, _NO_FIT_M = 0.05, 100.0
_ENDS = ("heel", "toe")
_DIRECTIONS = ("ap", "ml", "v")  # along X, Y and Z


@dataclass(frozen=True)
class WalkComparison:
    lag_s: float  # add it to A's times for B's
    a_to_b: Rigid
    time_s: Floats  # on B's clock
    curves: Pairs  # such as "left_toe_v_m", and "left_direction_ap" for the foot's unit vector
    strides: Pairs  # by measure, of the strides that both found and neither flagged
    warnings: tuple[str, ...] = ()

    def as_json(self) -> dict[str, object]:
        return {
            "lag_s": self.lag_s,
            "rotation_deg": self.a_to_b.angle_deg,
            "a_to_b": self.a_to_b,
            "overlap_s": float(np.ptp(self.time_s)),
            "curves": {name: curve_agreement(a, b) for name, (a, b) in self.curves.items()},
            "strides": {name: agreement(a, b) for name, (a, b) in self.strides.items()},
            "warnings": self.warnings,
        }


def _points_m(feet: FeetTrack, time_s: Floats, points: tuple[str, ...] = POINTS) -> Floats:
    """(times, sides, points, 3), from the stretch of the recording that these times need."""
    feet = feet.take(slice(*np.searchsorted(feet.time_s, (time_s[0] - 0.3, time_s[-1] + 0.3))))
    paths_m = [
        [resample(feet.time_s, measured(foot, foot.point(point)), time_s) for point in points]
        for foot in (feet.left, feet.right)
    ]
    return np.array(paths_m).transpose(2, 0, 1, 3)


def _rhythm(feet: FeetTrack) -> Floats:
    """Each toe's and heel's speed: the same in any frame, and there even for a single foot."""
    sole_m = _points_m(feet, even_times(feet.time_s, _SEARCH_HZ), _ENDS)
    speeds = np.linalg.norm(np.diff(sole_m, axis=0), axis=-1).reshape(-1, 4)
    means = np.nansum(speeds, axis=0) / np.isfinite(speeds).sum(axis=0).clip(1)
    return np.asarray(np.nan_to_num(speeds - means))


def _candidate_lags_s(a: FeetTrack, b: FeetTrack) -> Floats:
    """The peaks of the normalised cross-correlation. Walking repeats, so there are many."""
    from scipy.signal import correlate, correlation_lags, find_peaks

    one, two = _rhythm(a), _rhythm(b)
    products = sum(correlate(two[:, i], one[:, i]) for i in range(4))
    power_one = correlate(np.ones(len(two)), np.sum(one**2, axis=1))
    power_two = correlate(np.sum(two**2, axis=1), np.ones(len(one)))
    overlap = correlate(np.ones(len(two)), np.ones(len(one)))
    likeness = products / np.sqrt(np.maximum(power_one * power_two, 1e-18))
    likeness[overlap < 0.4 * min(len(one), len(two))] = 0.0
    peaks = find_peaks(likeness, height=0.1)[0]
    best = peaks[np.argsort(-likeness[peaks])[:_CANDIDATES]]
    shifts_s = correlation_lags(len(two), len(one))[best] / _SEARCH_HZ
    return np.asarray(b.time_s[0] - a.time_s[0] + shifts_s)


def _shared_s(a: FeetTrack, b: FeetTrack, lag_s: float) -> Floats:
    first, last = np.searchsorted(b.time_s, a.time_s[[0, -1]] + lag_s)
    return b.time_s[int(first) : int(last)]


def _misfit_m(one_m: Floats, two_m: Floats) -> float:
    """What is left between the paths once A is moved onto B, and each point has lost its offset."""
    whole = np.isfinite(one_m + two_m)
    if whole[..., 0].sum() < 12:
        return _NO_FIT_M
    apart_m = procrustes(one_m.reshape(-1, 3), two_m.reshape(-1, 3)).apply(one_m) - two_m
    apart_m -= np.nansum(apart_m, axis=0) / whole.sum(axis=0).clip(1)
    return float(np.sqrt(3 * np.nanmean(apart_m**2)))


def _refined(a: FeetTrack, b: FeetTrack, near_s: float) -> tuple[float, float]:
    """The least misfit near a lag, and the lag that gives it."""
    from scipy.optimize import minimize_scalar

    time_s = _shared_s(a, b, near_s)
    time_s = time_s[max(len(time_s) - _FIT_ROWS, 0) // 2 :][:_FIT_ROWS]
    if not len(time_s):
        return _NO_FIT_M, near_s
    reach_s = 2 / _SEARCH_HZ
    grid_s = even_times(time_s[[0, -1]] - near_s + (-2 * reach_s, 2 * reach_s), _FINE_HZ)
    fine_m, two_m = _points_m(a, grid_s, _ENDS), _points_m(b, time_s, _ENDS)

    def misfit_m(by_s: float) -> float:
        share, row = np.modf((time_s - near_s - by_s - grid_s[0]) * _FINE_HZ)
        before_m, after_m = fine_m[row.astype(int)], fine_m[row.astype(int) + 1]
        return _misfit_m(before_m + share[:, None, None, None] * (after_m - before_m), two_m)

    best = minimize_scalar(misfit_m, bounds=(-reach_s, reach_s), options={"xatol": 1e-4})
    return float(best.fun), float(near_s + best.x)


def _find_lag_s(a: FeetTrack, b: FeetTrack) -> tuple[float, tuple[str, ...]]:
    """No two strides are quite alike, so the true lag is the one at which the paths fit best."""
    tried = (_refined(a, b, near_s) for near_s in _candidate_lags_s(a, b))
    fits = [fit for fit in tried if fit[0] < _NO_FIT_M]
    if not fits:
        raise VrgaitError("The two recordings share no movement. Give their time shift with --lag.")
    (misfit_m, lag_s), *others = sorted(fits)
    if misfit_m > _POOR_FIT_M:
        return lag_s, (f"The paths stay {100 * misfit_m:.0f} cm apart: is this the same walk?",)
    if others and others[0][0] < 1.15 * misfit_m + 1e-4:
        return lag_s, (f"A lag of {others[0][1]:.3f} s fits almost as well; --lag sets it.",)
    return lag_s, ()


def _curves(one_m: Floats, two_m: Floats) -> Pairs:
    curves: Pairs = {}
    for s, side in enumerate(SIDES):
        paths = {
            f"{point}_{{}}_m": (one_m[:, s, p], two_m[:, s, p]) for p, point in enumerate(POINTS)
        }
        along_a, along_b = (unit(m[:, s, 1] - m[:, s, 0]) for m in (one_m, two_m))
        for name, (a, b) in (paths | {"direction_{}": (along_a, along_b)}).items():
            if finite_rows(a + b).sum() > 1:
                for i, direction in enumerate(_DIRECTIONS):
                    curves[f"{side}_{name.format(direction)}"] = (a[:, i], b[:, i])
    return curves


def _strides(a: Analysis, b: Analysis, lag_s: float) -> Pairs:
    pairs = []
    for side in SIDES:
        one, two = ([s for s in x.strides if s.side == side and not s.flag] for x in (a, b))
        starts_a, starts_b = (np.array([s.start_s for s in strides]) for strides in (one, two))
        matches = zip(*match_times(starts_a + lag_s, starts_b, _SAME_STRIDE_S), strict=True)
        pairs += [(one[i], two[j]) for i, j in matches]
    values = {m: np.array([[getattr(s, m) for s in p] for p in pairs], float) for m in MEASURES}
    return {m: (v[:, 0], v[:, 1]) for m, v in values.items() if finite_rows(v).sum() > 1}


def compare_walks(
    a: Analysis, b: Analysis, *, lag_s: float | None = None, same_frame: bool = False
) -> WalkComparison:
    """A against the reference B, from their filtered feet, at B's frames. Gaps are left out.

    The frames are matched by the best rigid fit of heels and toes, which takes out any offset that
    all four share. With `same_frame` they are left as they are, so that such an offset shows.
    """
    for analysis in (a, b):
        if not 0.5 < analysis.summary.duration_s < _LONGEST_S:
            raise VrgaitError(f"{analysis.recording.name} must last from half a second to a day.")
    warnings: tuple[str, ...] = ()
    if lag_s is None:
        lag_s, warnings = _find_lag_s(a.feet, b.feet)
    time_s = _shared_s(a.feet, b.feet, lag_s)
    if len(time_s):
        one_m, two_m = _points_m(a.feet, time_s - lag_s), _points_m(b.feet, time_s)
    if not len(time_s) or _misfit_m(one_m[:, :, :2], two_m[:, :, :2]) >= _NO_FIT_M:
        raise VrgaitError(f"With a lag of {lag_s:g} s no foot is seen in both. Check --lag.")
    soles_m = [m[:, :, :2].reshape(-1, 3) for m in (one_m, two_m)]
    a_to_b = Rigid.identity() if same_frame else procrustes(*soles_m)
    curves = _curves(a_to_b.apply(one_m), two_m)
    return WalkComparison(lag_s, a_to_b, time_s, curves, _strides(a, b, lag_s), warnings)
