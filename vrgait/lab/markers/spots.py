"""The spots of the markers' colour in one picture, each to a fraction of a pixel."""

from __future__ import annotations

import colorsys
import math
from dataclasses import dataclass
from typing import Literal

import cv2
import numpy as np

from vrgait.core.arrays import Bools, Floats, Image, Ints
from vrgait.core.errors import VrgaitError
from vrgait.formats.text import folded
from vrgait.tracking.colour import Blob, PatchColour, colour_mask, find_blobs

ColourName = Literal["red", "orange", "yellow", "green", "blue", "pink"]
COLOURS: dict[str, PatchColour] = {
    # Skin lies close to red and orange, so their ranges are narrow.
    "red": PatchColour(hue_deg=356, hue_tolerance_deg=16, min_saturation=0.42, min_value=0.25),
    "orange": PatchColour(hue_deg=28, hue_tolerance_deg=12, min_saturation=0.65, min_value=0.4),
    "yellow": PatchColour(hue_deg=58, hue_tolerance_deg=14, min_saturation=0.45, min_value=0.4),
    "green": PatchColour(hue_deg=125, hue_tolerance_deg=38, min_saturation=0.35, min_value=0.25),
    "blue": PatchColour(hue_deg=215, hue_tolerance_deg=28, min_saturation=0.45, min_value=0.25),
    "pink": PatchColour(hue_deg=315, hue_tolerance_deg=22, min_saturation=0.35, min_value=0.3),
}
_MAX_BLOBS = 30  # two bits of a claim for each
_MIN_AREA_PX = 5
_MAX_SHARE_OF_PICTURE = 0.005
_RIM = np.ones((3, 3), np.uint8)
_X, _Y, _MASS, _WIDTH, _BLOB, _PART, _DOUBT = range(7)
_WHOLE = 3  # both halves' bits


def named_colour(name: str) -> PatchColour:
    if folded(name) not in COLOURS:
        raise VrgaitError(f"There is no colour '{name}'. Use one of: {', '.join(COLOURS)}.")
    return COLOURS[folded(name)]


@dataclass(frozen=True, slots=True)
class Spots:
    """Places where a marker may be. A blob that may be two merged markers is there three times:
    whole, and as its halves. This is all that is kept of a picture."""

    table: Floats

    def __len__(self) -> int:
        """The number of blobs."""
        return int(np.count_nonzero(self.table[:, _PART] == _WHOLE))

    @property
    def pixels(self) -> Floats:
        return self.table[:, :2]

    @property
    def claims(self) -> Ints:
        """Bits for the half blobs that each place uses up."""
        return self.table[:, _PART].astype(np.int64) << 2 * self.table[:, _BLOB].astype(np.int64)

    @property
    def doubt(self) -> Floats:
        """The cost of taking each place for one marker."""
        return self.table[:, _DOUBT]

    def take(self, rows: Bools) -> Spots:
        return Spots(self.table[rows])

    @staticmethod
    def clear_pixels(rows: Floats) -> Floats:
        """The pixels of labelled rows (frames, markers, columns), without part-covered markers.

        Their centres are off by up to a radius. Blur makes a spot faint but never narrow.
        """
        pixels = rows[..., :2].copy()
        for marker in np.flatnonzero(np.isfinite(pixels[..., 0]).any(axis=0)):
            size = rows[:, marker, [_MASS, _WIDTH]]
            pixels[(size < 0.8 * np.nanmedian(size, axis=0)).all(axis=1), marker] = np.nan
        return pixels


def _moments(image: Image, blob: Blob, tint: Image) -> list[float] | None:
    """Centre, mass and covariance, with each pixel weighted by how much of the colour it has."""
    x, y, width, height = blob.box
    left, top = max(x - 1, 0), max(y - 1, 0)
    strength = image[top : y + height + 1, left : x + width + 1, :3] @ tint
    own = np.zeros(strength.shape, np.uint8)
    own[y - top : y - top + height, x - left : x - left + width] = blob.mask
    strength[cv2.dilate(own, _RIM) == 0] = 0
    m = cv2.moments(np.maximum(strength - 0.25 * strength.max(), 0))
    if (mass := m["m00"]) <= 0:
        return None
    spread = [m[key] / mass for key in ("mu20", "mu11", "mu02")]
    return [left + m["m10"] / mass, top + m["m01"] / mass, mass, *spread]


def find_spots(image: Image, colour: PatchColour) -> Spots:
    """The paper's red minus grey, for any hue, within the blobs of the product's colour mask."""
    tint = np.array(colorsys.hsv_to_rgb(colour.hue_deg / 360, 1, 1)[::-1], np.float32)
    tint -= tint.mean()
    largest_px = _MAX_SHARE_OF_PICTURE * image.shape[0] * image.shape[1]
    mask = colour_mask(image, colour)
    blobs = [blob for blob in find_blobs(mask, _MIN_AREA_PX) if blob.area_px < largest_px]
    found = [m for blob in blobs[:_MAX_BLOBS] if (m := _moments(image, blob, tint))]
    masses = sorted(m[2] for m in found)
    rows = []
    for number, (x, y, mass, xx, xy, yy) in enumerate(found):
        # Two equal discs d apart spread d^2 / 4 more along their line than across it.
        excess = math.hypot(xx - yy, 2 * xy)
        across = (xx + yy - excess) / 2
        merged = excess > 1.5 * across and mass > 1.3 * masses[len(masses) // 3]
        rows.append([x, y, mass, across, number, _WHOLE, 3.0 * merged])
        if merged:
            turn = math.atan2(2 * xy, xx - yy) / 2
            dx, dy = math.sqrt(excess) * math.cos(turn), math.sqrt(excess) * math.sin(turn)
            rows.append([x + dx, y + dy, mass / 2, across, number, 1, 1.5])
            rows.append([x - dx, y - dy, mass / 2, across, number, 2, 1.5])
    return Spots(np.array(rows, float).reshape(-1, 7))
