"""Angles of body segments in a plane, and their rates of change."""

from __future__ import annotations

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.filters import finite_rows, runs


def wrapped(angle_deg: Floats, about_deg: float = 0.0) -> Floats:
    """The same angle, within half a turn of `about_deg`."""
    return (angle_deg - about_deg + 180) % 360 - 180 + about_deg


def sagittal_deg(start_m: Floats, end_m: Floats, about_deg: float = 90.0) -> Floats:
    """The direction from start to end, turning from forward (+X) towards up (+Z)."""
    along = end_m - start_m
    return wrapped(np.degrees(np.arctan2(along[..., 2], along[..., 0])), about_deg)


def knee_deg(thigh_deg: Floats, shank_deg: Floats) -> Floats:
    """Flexion, from directions that point up the leg. Winter's convention."""
    return wrapped(thigh_deg - shank_deg)


def ankle_deg(shank_deg: Floats, foot_deg: Floats) -> Floats:
    """Plantarflexion, from a foot that points from the fifth metatarsal to the heel. Winter's."""
    return wrapped(shank_deg - foot_deg + 90)


def derivatives(time_s: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Velocity and acceleration of values (n,), from the parabola through three samples.

    For even times these are Winter's central differences, (x[i+1] - x[i-1]) / 2 dt and
    (x[i+1] - 2 x[i] + x[i-1]) / dt^2. The sample at each end of a stretch takes its neighbour's
    parabola; a stretch of under three samples has no derivatives.
    """
    velocity, acceleration = np.full((2, len(values)), np.nan)
    for a, b in runs(finite_rows(values)):
        if b - a >= 3:
            t, x = time_s[a:b], values[a:b]
            velocity[a:b] = np.gradient(x, t, edge_order=2)
            inner = 2 * np.diff(np.diff(x) / np.diff(t)) / (t[2:] - t[:-2])
            acceleration[a:b] = np.pad(inner, 1, mode="edge")
    return velocity, acceleration
