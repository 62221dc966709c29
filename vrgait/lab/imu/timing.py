"""When an inertial sensor's samples were really taken."""

from __future__ import annotations

import numpy as np

from vrgait.core.arrays import Floats

_BURST = 32  # more samples than a radio link delivers at once


def _period_s(stamps_s: Floats) -> float:
    span = min(_BURST, len(stamps_s) - 1)
    period_s = float(np.median(stamps_s[span:] - stamps_s[:-span])) / span
    return period_s if period_s > 0 else float(np.ptp(stamps_s)) / (len(stamps_s) - 1)


def _steady_clock(stamps_s: Floats) -> Floats:
    """The latest times, at least a period apart, that precede no sample's own stamp.

    This is the lower envelope of the stamps: a late stamp is pulled back, while a lost packet
    delays everything after it and so stays a gap.
    """
    from scipy.ndimage import minimum_filter1d

    ticks_s = np.arange(len(stamps_s)) * _period_s(stamps_s)
    lags_s = minimum_filter1d(stamps_s - ticks_s, _BURST, mode="nearest", origin=-(_BURST // 2))
    steady_s = ticks_s + lags_s
    least_s = ticks_s / 2  # keeps the times rising whatever the stamps do
    return np.asarray(np.maximum.accumulate(steady_s - least_s) + least_s)


def _roughness(time_s: Floats, values: Floats) -> float:
    """How far samples lie from the line between their neighbours."""
    share = ((time_s[1:-1] - time_s[:-2]) / (time_s[2:] - time_s[:-2]))[:, None]
    return float(np.nansum(np.abs(values[1:-1] - (1 - share) * values[:-2] - share * values[2:])))


def sample_times(stamps_s: Floats, gyr_radps: Floats) -> Floats:
    """Strictly rising times, one a sample, counted from the first stamp.

    Uneven stamps are either true, or the jitter of a link from a sensor that ticks steadily.
    The gyroscope tells which: its signal is smoother on the right clock.
    """
    stamps_s = stamps_s - stamps_s[0]
    # Stamps that merely repeat are parted; the period may be misjudged where many are lost.
    least_s = np.arange(len(stamps_s)) * _period_s(stamps_s) / 100
    as_given_s = np.asarray(np.maximum.accumulate(stamps_s - least_s) + least_s)
    return min(as_given_s, _steady_clock(stamps_s), key=lambda t: _roughness(t, gyr_radps))
