"""Smoothing that holds a still foot still, and adds no delay to a moving one."""

from __future__ import annotations

import numpy as np

from vrgait.core.arrays import Floats

_LEAST_GAIN = 0.12


def beyond_noise(change: Floats, noise: float) -> Floats:
    """For vectors (..., n): near 0 where shorter than `noise`, and near 1 where much longer."""
    power = (change * change).sum(axis=-1, keepdims=True) ** 2
    return np.asarray(power / (power + noise**4))


def steadied(shown: Floats, measured: Floats, noise: float) -> Floats:
    """The next value to show. It never lies further than about `noise` / 2 from the measured one.

    Like the 1 Euro filter (Casiez et al. 2012) it smooths less as movement grows, but it goes
    by the distance still to be made up, so that its error has a bound.
    """
    change = measured - shown
    return np.asarray(
        shown + change * (_LEAST_GAIN + (1 - _LEAST_GAIN) * beyond_noise(change, noise))
    )
