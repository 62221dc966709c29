"""Paints the ground of each setting, and the sky's panorama. Columns run along the path."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import cv2
import numpy as np

from vrgait.core.arrays import Floats, Image
from vrgait.core.world import PATH_WIDTH_M, Setting

TILE_M = 4.0
_EDGE_M = PATH_WIDTH_M / 2 + 0.06  # leaves room for a hurdle's posts
BED_Y_M, _BED_M = 1.6, 0.56  # the middle and width of the flower beds along the street
_FINE = 4  # bits of sub-pixel precision for OpenCV's drawing


def noise(rng: np.random.Generator, shape: tuple[int, int], cells: tuple[int, int]) -> Image:
    """Smooth values of about -1 to 1, with so many cells down and across. It tiles."""
    grid = np.pad(rng.uniform(-1, 1, cells).astype("f4"), 2, "wrap")
    down, across = shape[0] / cells[0], shape[1] / cells[1]
    wide = cv2.resize(grid, None, fx=across, fy=down, interpolation=cv2.INTER_CUBIC)
    return wide[round(2 * down) :, round(2 * across) :][: shape[0], : shape[1]]


def _rgb(code: int, lightness: float = 1.0) -> tuple[float, ...]:
    return tuple(min((code >> shift & 255) * lightness, 255.0) for shift in (16, 8, 0))


class _Patch:
    """A piece of ground that tiles, painted in metres from its corner."""

    def __init__(self, size_m: tuple[float, float], per_m: int, colour: int) -> None:
        self.size_m, self.per_m = np.array(size_m), per_m
        self.rng = np.random.default_rng(colour)
        self.image: Image = np.empty(
            (round(size_m[1] * per_m), round(size_m[0] * per_m), 3), np.uint8
        )
        cv2.rectangle(self.image, (0, 0), self.image.shape[1::-1], _rgb(colour), -1)

    def mottle(self, *layers: tuple[float, float]) -> None:
        """Each layer is a blotch's size in metres and its strength."""
        shape = self.image.shape[0], self.image.shape[1]
        gain = np.ones(shape, "f4")
        for size_m, strength in layers:
            across, down = np.maximum(self.size_m / size_m, 1).astype(int)
            gain += strength * noise(self.rng, shape, (down, across))
        self.image = cv2.multiply(self.image, cv2.merge([gain] * 3), dtype=cv2.CV_8U)

    def _pixels(self, shapes_m: Floats) -> Image:
        """Shapes (n, corners, 2), with copies of those that cross an edge."""
        for axis, size_m in enumerate(self.size_m):
            step_m, reach_m = np.eye(2)[axis] * size_m, shapes_m[..., axis]
            before, after = reach_m.min(axis=1) < 0, reach_m.max(axis=1) > size_m
            shapes_m = np.concatenate(
                [shapes_m, shapes_m[before] + step_m, shapes_m[after] - step_m]
            )
        return np.asarray(shapes_m * self.per_m * 2**_FINE, np.int32)

    def fill(self, shapes_m: Floats, colour: tuple[float, ...]) -> None:
        for shape in self._pixels(shapes_m):
            cv2.fillConvexPoly(self.image, shape, colour, cv2.LINE_AA, _FINE)

    def _spots(self, per_m2: float, length_m: float, spread: float) -> tuple[Floats, Floats]:
        count = round(per_m2 * self.size_m.prod())
        angle = self.rng.normal(0, spread, count)
        reach_m = length_m / 2 * self.rng.uniform(0.5, 1.2, (count, 1))
        centres_m = self.rng.random((count, 2)) * self.size_m
        return centres_m, np.stack([np.cos(angle), np.sin(angle)], axis=1) * reach_m

    def strokes(
        self, colours: Sequence[int], per_m2: float, length_m: float, spread: float
    ) -> None:
        for colour in colours:
            at_m, reach_m = self._spots(per_m2, length_m, spread)
            lines = self._pixels(np.stack([at_m - reach_m, at_m + reach_m], axis=1))
            cv2.polylines(self.image, list(lines), False, _rgb(colour), 1, cv2.LINE_AA, _FINE)

    def strew(
        self, colours: Sequence[int], per_m2: float, length_m: float, plump: float, shadow: int
    ) -> None:
        """Pebbles or leaves, each over a small shadow."""
        along = np.array([-1, -0.5, 0.4, 1, 0.4, -0.5])[:, None]
        across = np.array([0, 1, 0.9, 0, -0.9, -1])[:, None] * plump
        for colour in colours:
            at_m, reach_m = (a[:, None] for a in self._spots(per_m2, length_m, 9.0))
            shapes_m = at_m + reach_m * along + reach_m[..., ::-1] * (-1, 1) * across
            self.fill(shapes_m - 0.003, _rgb(shadow))
            self.fill(shapes_m, _rgb(colour))

    def pave(self, colours: Sequence[int], slab_m: tuple[float, float], joint_m: float) -> None:
        """Courses that run along the path, so that no line crosses it like an obstacle."""
        counts = np.maximum(np.round(self.size_m / slab_m), 1).astype(int)
        pitch_m = self.size_m / counts
        signs = np.repeat([(-1, -1), (1, -1), (1, 1), (-1, 1)], 2, axis=0)
        cut_m = np.array([(0, 1), (1, 0), (1, 0), (0, 1)] * 2) * joint_m * 1.2
        outline_m = signs * ((pitch_m - joint_m) / 2 - 0.5 / self.per_m - cut_m)
        for i, j in np.ndindex(*counts):
            shape_m = (outline_m + pitch_m * (i + j % 2 / 2, j + 0.5))[None]
            colour, lightness = int(self.rng.choice(colours)), self.rng.uniform(0.97, 1.03)
            self.fill(shape_m, _rgb(colour, lightness * 1.07))
            self.fill(shape_m + np.array([0.003, -0.002]), _rgb(colour, lightness))


def _lay(tile: Image, strip: _Patch, y_m: float, ragged_m: float = 0.0) -> None:
    """Lays a strip along the tile. A ragged edge fades into what is under it."""
    rows, columns = strip.image.shape[:2]
    top = round((TILE_M / 2 + y_m) * strip.per_m - rows / 2)
    under = tile[top : top + rows]
    if not ragged_m:
        under[:] = strip.image
        return
    inset_m = (rows / 2 - np.abs(np.arange(rows, dtype="f4") - rows / 2))[:, None] / strip.per_m
    wander = sum(noise(strip.rng, (rows, columns), (n // 3, n)) / 2 for n in (10, 50, 160))
    share = np.clip((inset_m / ragged_m - 1.3 + 0.8 * wander) * 2, 0, 1).astype("f4")
    under[:] = cv2.blendLinear(strip.image, under, share, 1 - share)


def _kerbs(tile: Image, per_m: int, colours: Sequence[int], joint: int, width_m: float) -> None:
    for side in (-1, 1):
        kerb = _Patch((TILE_M, width_m), per_m, joint + side)
        kerb.pave(colours, (0.2, width_m), 0.01)
        kerb.mottle((0.04, 0.03))
        _lay(tile, kerb, side * (_EDGE_M + width_m / 2 - 0.005))


def _lawn(size_m: tuple[float, float], per_m: int) -> _Patch:
    lawn = _Patch(size_m, per_m, 0x6FA548)
    lawn.strokes((0x5E9440, 0x7DB250, 0x659C44, 0x8ABB58), 3 * per_m, 0.045, 0.45)
    lawn.strew((0xF4F4E4, 0xEED65C), 2, 0.014, 0.9, 0x55863C)
    lawn.mottle((0.5, 0.03), (0.12, 0.035))
    return lawn


def _park(per_m: int) -> tuple[Image, Image]:
    lawn = _lawn((TILE_M / 2, TILE_M / 2), per_m)
    path = _Patch((TILE_M, 2 * _EDGE_M), per_m, 0xC2A67E)
    path.strokes((0xB59871, 0xCFB58E), 2 * per_m, 0.006, 9.0)
    path.strew((0xD6C3A3, 0xB3A088, 0xCBB08A), 30, 0.014, 0.7, 0xA68B68)
    path.mottle((0.34, 0.025), (0.07, 0.015))
    tile = np.tile(lawn.image, (2, 2, 1))
    _lay(tile, path, 0.0)
    _kerbs(tile, per_m, (0xD9D3C5, 0xC9C4B8, 0xD2C8B4), 0x77795A, 0.085)
    return lawn.image, tile


def _street(per_m: int) -> tuple[Image, Image]:
    flags = _Patch((TILE_M / 2, TILE_M / 2), per_m, 0xA39A8C)
    flags.pave((0xD2C7B4, 0xC9BFAE, 0xD6CCBC, 0xCDBFA8), (0.5, 0.333), 0.009)
    flags.mottle((0.25, 0.02), (0.02, 0.018))
    path = _Patch((TILE_M, 2 * _EDGE_M), per_m, 0x7F7876)
    path.pave((0x998F8C, 0x948C8B, 0x9D928C, 0x968B86), (0.2, 0.102), 0.005)
    path.mottle((0.34, 0.025), (0.015, 0.02))
    tile = np.tile(flags.image, (2, 2, 1))
    _lay(tile, path, 0.0)
    _kerbs(tile, per_m, (0xB9745A, 0xAE6B54, 0xC07F62), 0x80675C, 0.15)
    for side in (-1, 1):
        edging = _Patch((TILE_M, _BED_M + 0.11), per_m, 0x9A9285)
        edging.pave((0xE4DDD0, 0xDBD4C7), (0.4, 1.0), 0.01)
        _lay(tile, edging, side * BED_Y_M)
        _lay(tile, _lawn((TILE_M, _BED_M), per_m), side * BED_Y_M)
    return flags.image, tile


def _forest(per_m: int) -> tuple[Image, Image]:
    floor = _Patch((TILE_M / 2, TILE_M / 2), per_m, 0x58803E)
    floor.strokes((0x4B7238, 0x668F45, 0x6F7A3E, 0x76994A), 2 * per_m, 0.035, 1.2)
    floor.strew((0xB98A3E, 0x9A6A38, 0x8FA047), 6, 0.05, 0.45, 0x405C30)
    floor.mottle((0.4, 0.07), (0.1, 0.05))
    path = _Patch((TILE_M, 2 * _EDGE_M + 0.2), per_m, 0xAD8C66)
    path.strokes((0x9E7E5B, 0xB99972, 0xA67F55), 0.7 * per_m, 0.025, 9.0)
    path.strew((0xBBA78C, 0x9C8C78), 12, 0.016, 0.7, 0x8A6E50)
    path.strew((0xC99A48, 0xB5763E), 1.5, 0.04, 0.45, 0x8A6E50)
    path.mottle((0.3, 0.035), (0.06, 0.02))
    tile = np.tile(floor.image, (2, 2, 1))
    _lay(tile, path, 0.0, ragged_m=0.07)
    return floor.image, tile


@lru_cache(maxsize=3)
def ground(setting: Setting, high: bool) -> tuple[Image, Image]:
    """The open ground, of half a tile's side, and the tile with the path down its middle."""
    return {"park": _park, "street": _street, "forest": _forest}[setting](384 if high else 256)


@lru_cache(maxsize=2)
def panorama(high: bool) -> Image:
    """Channels: cloud, its lit side, far hills, near hills. Row 0 is the horizon."""
    rng = np.random.default_rng(11)
    rows, columns = shape = (256, 1536) if high else (160, 896)
    up = np.linspace(0, 1, rows, dtype="f4")[:, None]
    cloud, lit = np.zeros(shape, np.uint8), np.zeros(shape, np.uint8)
    for i in range(19):  # cumulus: a row of puffs on a flat base, smaller near the horizon
        x, base = (i * 0.382 + 0.02) % 1 * 0.9 + 0.05, 0.2 + 0.55 * (i * 0.7549 % 1) ** 1.7
        size = rows * (0.02 + 0.085 * base) * rng.uniform(0.8, 1.25)
        puffs = np.zeros(shape, np.uint8)
        for along in np.linspace(-1, 1, 7):
            radius = size * (1 - 0.6 * abs(along)) * rng.uniform(0.7, 1.15)
            centre = round(x * columns + along * size * 2.1), round(base * rows + radius * 0.45)
            cv2.circle(puffs, centre, round(radius), 255, -1, cv2.LINE_AA)
        puffs[: round(base * rows)] = 0
        cloud = np.maximum(cloud, puffs)
    lit[4:] = cloud[:-4]
    layers: list[Image] = [cv2.GaussianBlur(cloud, (0, 0), 0.9), cv2.GaussianBlur(lit, (0, 0), 3)]
    for height, cells, trees in ((0.17, 10, 0.002), (0.085, 16, 0.007)):
        ridge = height * (1 + 0.4 * noise(rng, (1, columns), (1, cells)))
        ridge += trees * noise(rng, (1, columns), (1, columns // 5))
        layers.append((np.clip((ridge - up) * rows, 0, 1) * 255).astype(np.uint8))
    return cv2.merge(layers)
