"""A simulated adult who wears every marker of both systems, for demos and known truth."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from vrgait.core.arrays import Floats
from vrgait.core.feet import SIDES, Side

# The distance between each left marker and its right twin.
WIDTHS_M = {
    "hip": 0.36,
    "thigh": 0.33,
    "knee": 0.30,
    "fibula": 0.30,
    "ankle": 0.24,
    "heel": 0.20,
    "mt5": 0.29,
    "toe": 0.27,
    "shoulder": 0.44,
    "elbow": 0.52,
    "wrist": 0.52,
}
NAMES = tuple(WIDTHS_M)
STRIDE_S = 1.1
SPEED_MPS = 1.0
_THIGH_M, _SHANK_M, _TRUNK_M, _ARM_M, _FOREARM_M = 0.41, 0.42, 0.53, 0.30, 0.25
# Points in the sagittal plane are complex here: forward + 1j * up. These count from the ankle.
_HEEL, _MT5, _TOES = -0.045 - 0.05j, 0.11 - 0.05j, 0.065
_SOLE_HEEL, _SOLE_BALL = -0.06 - 0.08j, 0.12 - 0.08j
_OFF = 0.62  # of the cycle


class Body:
    """Markers at any time between the samples given: (frames, left and right, `NAMES`, 3)."""

    def __init__(self, time_s: Floats, points_m: Floats) -> None:
        self._spline = CubicSpline(time_s, points_m)

    def side(self, time_s: Floats | float, side: Side) -> Floats:
        """(..., `NAMES`, 3) in the world frame."""
        return np.asarray(self._spline(time_s)[..., SIDES.index(side), :, :])

    def marker(self, time_s: Floats, side: Side, name: str) -> Floats:
        return self.side(time_s, side)[..., NAMES.index(name), :]


def _turn(angle_deg: Any) -> Any:
    return np.exp(1j * np.radians(angle_deg))


def upper_body(hip: Any, lean_deg: Any, shoulder_deg: Any, elbow_deg: Any) -> dict[str, Any]:
    """Shoulder, elbow and wrist above a hip, all as forward + 1j * up."""
    shoulder = hip + _TRUNK_M * _turn(90 - lean_deg)
    elbow = shoulder + _ARM_M * _turn(shoulder_deg - lean_deg - 90)
    wrist = elbow + _FOREARM_M * _turn(shoulder_deg + elbow_deg - lean_deg - 90)
    return {"shoulder": shoulder, "elbow": elbow, "wrist": wrist}


def _leg(hip: Any, knee: Any, ankle: Any, pitch_deg: Any, toes_deg: Any) -> dict[str, Any]:
    mt5 = ankle + _MT5 * _turn(pitch_deg)
    return {
        "hip": hip,
        "thigh": knee + (hip - knee) * (0.42 - 0.04j),
        "knee": knee,
        "fibula": knee + 0.18 * (ankle - knee),
        "ankle": ankle,
        "heel": ankle + _HEEL * _turn(pitch_deg),
        "mt5": mt5,
        "toe": mt5 + _TOES * _turn(pitch_deg + toes_deg),
    }


def _in_space(plane: Mapping[str, Any], side: Side, sway_m: Any = 0.0) -> Floats:
    half = 0.5 if side == "left" else -0.5
    axes = (
        np.broadcast_arrays(plane[n].real, half * WIDTHS_M[n] + sway_m, plane[n].imag)
        for n in NAMES
    )
    return np.stack([np.stack(xyz, axis=-1) for xyz in axes], axis=-2)


def posed(left: Mapping[str, float], right: Mapping[str, float]) -> Body:
    """A still body. Each side may give `x_m`, `z_m`, and `lean` and the joints in degrees."""
    sides = []
    for side, given in zip(SIDES, (left, right), strict=True):
        lean, shoulder, elbow, flexion, bend, plantar, toes = (
            given.get(name, 0.0)
            for name in ("lean", "shoulder", "elbow", "hip", "knee", "ankle", "toes")
        )
        hip = complex(given.get("x_m", 0.0), given.get("z_m", 0.91))
        knee = hip + _THIGH_M * _turn(flexion - lean - 90)
        ankle = knee + _SHANK_M * _turn(flexion - lean - bend - 90)
        leg = _leg(hip, knee, ankle, flexion - lean - bend - plantar, toes)
        sides.append(_in_space(leg | upper_body(hip, lean, shoulder, elbow), side))
    return Body(np.array([0.0, 1.0]), np.array([sides, sides]))


def standing() -> Body:
    """With the forearms raised, clear of the hip markers."""
    return posed({"elbow": 50}, {"elbow": 50})


def _stride() -> CubicSpline:
    """The ankle's place, the foot's pitch and the toes' bend over one cycle on the belt.

    The foot rolls over its heel, lies flat and rolls over its ball without slipping; the spline
    carries it through the swing.
    """
    phase = np.linspace(0, _OFF, 32)
    pitch_deg = 17 * np.clip(1 - phase / 0.14, 0, 1) ** 1.6
    pitch_deg -= 52 * np.clip((phase - 0.34) / (_OFF - 0.34), 0, 1) ** 2.4
    pivot = np.where(pitch_deg > 0, _SOLE_HEEL, _SOLE_BALL)
    flat = 0.27 + 0.08j - SPEED_MPS * STRIDE_S * phase
    ankle = flat + pivot * (1 - _turn(pitch_deg))
    stance = np.column_stack([ankle.real, ankle.imag, pitch_deg, -0.8 * np.minimum(pitch_deg, 0)])
    swing = [[-0.25, 0.215, -58, 14], [0.03, 0.125, -14, 5], [0.265, 0.105, 19, 6]]
    knots = np.r_[phase, 0.7, 0.82, 0.95, 1.0]
    return CubicSpline(knots, np.vstack([stance, swing, stance[:1]]), bc_type="periodic")


def walking(seconds: float, *, overground: bool = False, seed: int = 0) -> Body:
    """Walks along +X, on a belt or through the origin. The seed varies the strides."""
    time_s = np.arange(-0.2, seconds + 0.2, 1 / 120)
    offsets = np.random.default_rng(seed).uniform(0, 2 * np.pi, 3)
    pace, vigour, drift = np.sin(time_s * [[1.3], [0.9], [0.5]] + offsets[:, None])
    cycles = time_s / STRIDE_S + 0.012 * pace
    travel_m = SPEED_MPS * (time_s - seconds / 2) if overground else 0.02 * drift
    sway_m = -0.015 * np.sin(2 * np.pi * (cycles - 0.05))
    stride, sides = _stride(), []
    for side, phase in zip(SIDES, (cycles + 0.5, cycles), strict=True):
        x_m, z_m, pitch_deg, toes_deg = stride(phase % 1).T
        turn = 2 * np.pi * phase
        ankle = x_m + travel_m + 1j * z_m
        height_m = 0.893 - 0.014 * np.cos(2 * turn - 0.7) + 0.006 * np.sin(turn + 0.5)
        hip = travel_m + 0.014 * np.cos(turn) + 1j * (height_m + 0.003 * vigour)
        reach_m = np.abs(ankle - hip)
        cosine = (_THIGH_M**2 + reach_m**2 - _SHANK_M**2) / (2 * _THIGH_M * reach_m)
        ahead = np.sqrt(2 * 0.004 * np.logaddexp(0, (1 - cosine) / 0.004))  # a knee never locks
        knee = hip + _THIGH_M * (ankle - hip) / reach_m * np.exp(1j * ahead)
        swing = -np.cos(turn) * (1 + 0.15 * vigour)
        arm = upper_body(hip, 3 + 3 * swing, 14 * swing - 2, 20 + 9 * swing)
        sides.append(_in_space(_leg(hip, knee, ankle, pitch_deg, toes_deg) | arm, side, sway_m))
    return Body(time_s, np.stack(sides, axis=1))
