"""Where the scenery of each setting stands, along a loop that repeats."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from vrgait.core.arrays import Floats
from vrgait.core.world import Setting
from vrgait.render.models import plants, town
from vrgait.render.models.mesh import Mesh, paint
from vrgait.render.painting import BED_Y_M

LOOP_M = 128.0
_TOY = 0.8  # houses are small, so that their roofs show from a viewpoint that looks down
Model = Callable[[int], Mesh]

_GREENS = (0x6DAE4A, 0x88BC4E, 0x56994A, 0x79B558, 0x9CC454)
_BLOSSOM = (0xF7B9CB, 0xE9B648)
_NEEDLES = (0x3F8058, 0x4C8D55, 0x37735A, 0x5A9755)
_PETALS = (0xFFFFFF, 0xF78FB3, 0xFFD84A, 0xB497F0, 0xFF8A6B)
_WALLS = (0xFFD98F, 0xFAAE92, 0xA9DEDA, 0xFFF4E6, 0xA9C8F5, 0xF9C0C6)
_GRASS = (0x72AA48, 0x80B34E, 0x66A046)
_STONE = (0xB4B3AB, 0xA3A6A3, 0xBDB5A5)


@dataclass(frozen=True)
class Planting:
    """One model's instances, as rows for assets/shaders/prop.glsl, sorted along the loop."""

    model: Model
    rows: Floats
    far_m: float
    casts_shadow: bool


class _Gardener:
    def __init__(self, seed: int, high: bool) -> None:
        self.rng = np.random.default_rng(abs(seed))
        self.high = high
        self._rows: dict[Model, list[Floats]] = {}
        self._taken = np.zeros((0, 3))  # x, y and radius of what needs room

    def put(
        self,
        model: Model,
        x_m: Floats,
        y_m: Floats,
        tints: Sequence[int] = (0xFFFFFF,),
        *,
        turn: Floats | None = None,
        scale: tuple[float, float] = (1.0, 1.0),
        room_m: float = 0.0,
        yields: bool = True,
        group: int = 1,
    ) -> None:
        """Faces each to the path, unless turned. Neighbours in a `group` share their tint."""
        count = len(x_m)
        rows = np.zeros((count, 12))
        rows[:, 0], rows[:, 1] = x_m % LOOP_M, y_m
        rows[:, 3] = np.where(y_m > 0, 0.0, np.pi) if turn is None else turn
        rows[:, 4:7] = self.rng.uniform(*scale, (count, 1))
        palette = np.array([paint(tint)[:3] for tint in tints])
        rows[:, 8:11] = np.repeat(self.rng.choice(palette, count), group, axis=0)[:count]
        if yields:
            gap_m = np.hypot(rows[:, :1] - self._taken[:, 0], rows[:, 1:2] - self._taken[:, 1])
            rows = rows[(gap_m > self._taken[:, 2] + room_m).all(axis=1)]
        if room_m:
            claims = np.column_stack([rows[:, :2], np.full(len(rows), room_m)])
            self._taken = np.vstack([self._taken, claims])
        self._rows.setdefault(model, []).append(rows)

    def row(self, every_m: float, y_m: float, first_m: float = 0.0) -> tuple[Floats, Floats]:
        """Evenly spaced places, on alternate sides."""
        x_m = np.arange(0, LOOP_M, every_m) + first_m
        return x_m, y_m * (-1.0) ** np.arange(len(x_m))

    def scatter(
        self,
        model: Model,
        per_m: float,
        band_m: tuple[float, float],
        tints: Sequence[int],
        scale: tuple[float, float] = (0.8, 1.25),
        *,
        room_m: float = 0.0,
        group: int = 1,
    ) -> None:
        """Loosely even, on both sides, thicker towards the path, in drifts of `group`."""
        count = round(per_m * LOOP_M / group)
        x_m = (np.arange(count) + self.rng.uniform(0, 0.9, count)) * LOOP_M / count
        away_m = band_m[0] + (band_m[1] - band_m[0]) * self.rng.random(count) ** 1.6
        side = np.repeat((-1.0) ** np.arange(count), group)
        x_m, away_m = np.repeat(x_m, group), np.repeat(away_m, group)
        if group > 1:
            x_m += self.rng.normal(0, 0.26, len(x_m))
            away_m += self.rng.normal(0, 0.18, len(x_m))
            away_m = np.clip(away_m, *band_m)
        swing = 0.5 if model in (plants.tuft, plants.flowers) else np.pi  # these have no back
        turn = self.rng.uniform(-swing, swing, len(x_m))
        self.put(
            model, x_m, away_m * side, tints, turn=turn, scale=scale, room_m=room_m, group=group
        )

    def plantings(self) -> list[Planting]:
        found = []
        for model, parts in self._rows.items():
            rows = np.concatenate(parts)
            far_m = _FAR_M.get(model, 32.0) * (2.0 if self.high else 1.0)
            rows[:, 11] = far_m
            small = model in (plants.tuft, plants.flowers, plants.toadstools)
            found.append(Planting(model, rows[rows[:, 0].argsort()], far_m, not small))
        return sorted(found, key=lambda planting: planting.far_m)


_FAR_M: dict[Model, float] = {
    plants.tuft: 4.5,
    plants.flowers: 7.0,
    plants.toadstools: 6.0,
    plants.fern: 9.0,
    plants.rock: 16.0,
    plants.log: 18.0,
    plants.bush: 20.0,
    town.planter: 11.0,
    town.bench: 18.0,
    town.fence: 24.0,
    town.table: 20.0,
}


def _park(g: _Gardener) -> None:
    g.put(town.lamp, *g.row(8, 0.95, 5), scale=(0.8, 0.8), room_m=0.3)
    g.put(town.bench, *g.row(16, -1.35, 3.2), scale=(0.85, 0.85), room_m=0.75)
    for start_m, side in ((6, 1), (38, -1), (70, 1), (100, -1)):
        x_m = start_m + np.arange(0.0, 12, 2)
        g.put(town.fence, x_m, np.full(6, 3.4 * side), room_m=0.5)
    g.put(town.cafe, *g.row(32, 11, 24), _WALLS, room_m=4.0)
    g.scatter(plants.oak, 0.3, (2.3, 6), _GREENS + _BLOSSOM, (0.7, 1.0), room_m=0.6)
    g.scatter(plants.oak, 0.55 if g.high else 0.3, (7, 30), _GREENS, (1.0, 1.6))
    g.scatter(plants.poplar, 0.35, (4, 22), _GREENS, (0.9, 1.5))
    g.scatter(plants.birch, 0.12, (2.2, 7), _GREENS[1::3], (0.85, 1.1))
    g.scatter(plants.bush, 0.9, (1.6, 8), _GREENS, (0.7, 1.5))
    g.scatter(plants.rock, 0.2, (1.1, 4), _STONE, (0.4, 1.0))
    g.scatter(plants.flowers, 17 if g.high else 10, (0.76, 2.6), _PETALS, group=7)
    g.scatter(plants.tuft, 50 if g.high else 16, (0.66, 3.6), _GRASS)


def _street(g: _Gardener) -> None:
    x_m = np.tile(np.arange(0, LOOP_M, town.HOUSE_M * _TOY), 2)
    side = np.repeat([1.0, -1.0], len(x_m) // 2)
    x_m += side  # the two sides are out of step
    y_m = side * (4.3 + g.rng.choice([0.0, 0.35, 0.8], len(x_m)))
    kind = np.cumsum(g.rng.integers(1, 3, len(x_m))) % 3  # never the same twice running
    for i, model in enumerate((town.shop, town.cafe, town.townhouse)):
        g.put(model, x_m[kind == i], y_m[kind == i], _WALLS, scale=(_TOY, _TOY))
    g.put(town.lamp, *g.row(8, 1.0, 4.5), scale=(0.85, 0.85), room_m=0.3)
    x_m, y_m = g.row(16 / 3, -BED_Y_M, 6.5)
    turn = g.rng.uniform(0, 6, len(x_m))
    g.put(plants.oak, x_m, y_m, _GREENS + _BLOSSOM[:1], turn=turn, scale=(0.5, 0.62))
    g.put(town.bench, *g.row(16, 1.08, 2.4), scale=(0.75, 0.75), room_m=0.6)
    tints = (0xD9584A, 0x3C948A, 0xEDB53E)
    g.put(town.table, *g.row(6.4, -2.9, 3.6), tints, scale=(0.75, 0.75), room_m=0.8)
    g.put(town.planter, *g.row(3.2, 0.95, 0.3), _PETALS, scale=(0.55, 0.7), room_m=0.2)
    g.scatter(town.planter, 0.4, (3.7, 3.9), _PETALS, (0.8, 1.1))
    bed_m = (BED_Y_M - 0.17, BED_Y_M + 0.17)
    g.scatter(plants.bush, 0.35, (BED_Y_M, BED_Y_M), _GREENS, (0.5, 0.62))
    g.scatter(plants.flowers, 16 if g.high else 7, bed_m, _PETALS, group=7)
    g.scatter(plants.tuft, 16 if g.high else 8, bed_m, _GRASS)


def _forest(g: _Gardener) -> None:
    g.scatter(plants.log, 0.14, (2.0, 3.5), _STONE, (0.7, 0.95), room_m=0.6)
    g.scatter(plants.fir, 0.6, (2.1, 7), _NEEDLES, (0.55, 1.15), room_m=0.4)
    g.scatter(plants.fir, 1.9 if g.high else 0.7, (6, 26), _NEEDLES, (0.9, 1.7))
    g.scatter(plants.birch, 0.55, (1.5, 9), (0x9CC454, 0xC6C84E, 0xE0B545), (0.6, 1.05))
    g.scatter(plants.oak, 0.14, (2.6, 9), _GREENS, (1.1, 1.5))
    g.scatter(plants.bush, 0.9, (1.9, 10), _NEEDLES + _GREENS[2:3], (0.8, 1.7))
    g.scatter(plants.rock, 0.8, (0.95, 5), _STONE, (0.4, 1.4))
    g.scatter(plants.fern, 7 if g.high else 3, (0.95, 4), _GREENS, (0.55, 1.0))
    g.scatter(plants.toadstools, 1.2, (0.72, 2), (0xD9483A, 0xD9483A, 0xD99A4E))
    g.scatter(plants.flowers, 5, (0.75, 2.5), (0x9A9CF5, 0xFFFFFF), (0.6, 0.9), group=5)
    g.scatter(plants.tuft, 36 if g.high else 11, (0.63, 3.2), (0x5E8E42, 0x6F9C48, 0x86A04A))


def plan(setting: Setting, seed: int, high: bool) -> list[Planting]:
    """The same seed gives the same scenery."""
    gardener = _Gardener(seed, high)
    {"park": _park, "street": _street, "forest": _forest}[setting](gardener)
    return gardener.plantings()
