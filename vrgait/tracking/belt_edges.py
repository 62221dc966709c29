"""Notices a camera that was slid or turned level with the belt, which its plane cannot show.

The brightness across the belt's edges is kept as a few short rows of numbers: no picture.
"""

from __future__ import annotations

from typing import Annotated

import cv2
import numpy as np
from pydantic import Field

from vrgait.core.arrays import Floats, Image
from vrgait.core.camera import CameraModel
from vrgait.core.settings import Settings
from vrgait.tracking.belt_frame import BeltFrame
from vrgait.tracking.view import View

_STEP_M = 0.005
_HALF, _REACH = 12, 50  # in steps: what is kept on each side of an edge, and how far it is sought
_MIN_CONTRAST = 12  # grey levels
_MIN_MATCH, _MIN_GAIN = 0.9, 0.05  # correlations
_Profile = Annotated[tuple[int, ...], Field(min_length=2 * _HALF + 1, max_length=2 * _HALF + 1)]


class BeltEdges(Settings):
    """Each holds two opposite edges. A stretch that was out of view is all zeros."""

    front_sides: tuple[_Profile, _Profile]
    back_sides: tuple[_Profile, _Profile]
    ends: tuple[_Profile, _Profile]


def _profiles(camera: CameraModel, belt: BeltFrame, image: Image, half: int) -> Floats:
    """Brightness (3, 2, n) across the edges, clear of the corners, where markers may lie."""
    eye = View(camera, belt.color_to_world.rigid).color
    across_m, along = np.meshgrid(np.arange(-half, half + 1) * _STEP_M, np.linspace(-1, 1, 15))
    x_m, y_m, level = belt.length_m / 2, belt.width_m / 2, 0 * along
    strips_m = [
        [np.dstack([x_m * (middle + 0.2 * along), s * y_m + across_m, level]) for s in (1, -1)]
        for middle in (0.35, -0.35)
    ]
    strips_m.append([np.dstack([s * x_m + across_m, 0.2 * y_m * along, level]) for s in (1, -1)])
    pixels = eye.project(np.array(strips_m)).astype(np.float32)
    flat = pixels.reshape(-1, 2 * half + 1, 2)
    seen = cv2.remap(image, flat[..., 0], flat[..., 1], cv2.INTER_LINEAR)
    grey = seen[..., :3].mean(axis=-1).reshape(pixels.shape[:-1])
    middle_px = pixels[..., half - _HALF : half + _HALF + 1, :]
    in_view = ((middle_px >= 0) & (middle_px < image.shape[1::-1])).all(axis=(2, 3, 4))
    return np.asarray(np.median(grey, axis=2) * in_view[..., None])


def measure_edges(camera: CameraModel, belt: BeltFrame, image: Image) -> BeltEdges:
    front, back, ends = _profiles(camera, belt, image, _HALF).round().astype(int).tolist()
    return BeltEdges(front_sides=front, back_sides=back, ends=ends)


def _slide_m(saved: tuple[int, ...], now: Floats) -> float | None:
    if np.ptp(saved) < _MIN_CONTRAST:
        return None
    windows = np.lib.stride_tricks.sliding_window_view(now, len(saved))
    a, b = saved - np.mean(saved), windows - windows.mean(axis=1, keepdims=True)
    match = b @ a / np.maximum(np.linalg.norm(a) * np.linalg.norm(b, axis=1), 1e-9)
    match[np.ptp(windows, axis=1) < _MIN_CONTRAST / 2] = 0
    if match.max() < _MIN_MATCH:
        return None
    # Other edges run beside the belt's, so take the nearest of those that match as well as any.
    steps = np.abs(np.flatnonzero(match >= match.max() - _MIN_GAIN) - _REACH)
    return float(steps.min() * _STEP_M)


def edge_shift_m(
    camera: CameraModel, belt: BeltFrame, edges: BeltEdges, image: Image
) -> float | None:
    """How far the edges have slid at least; None if none of them can be made out.

    A real move shifts both edges of a pair, and a leg or a shadow only one, so the smaller counts.
    """
    saved = (edges.front_sides, edges.back_sides, edges.ends)
    shifts_m = []
    for pair, now in zip(saved, _profiles(camera, belt, image, _HALF + _REACH), strict=True):
        found_m = [m for m in map(_slide_m, pair, now) if m is not None]
        shifts_m += [min(found_m)] if found_m else []
    return max(shifts_m, default=None)
