"""Turns the obstacles, lanes and distractors of a world into instances to draw."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise

from vrgait.core.feet import Side
from vrgait.core.world import PATH_WIDTH_M, Distractor, LanePoint, Shown, WorldState
from vrgait.render.labels import WHITE, Colour
from vrgait.render.marks import CELLS, FILL
from vrgait.render.shoes import SIDE_COLOUR

Rows = dict[str, list[tuple[float, ...]]]

_BEHIND_M, _WHOLE_M, _GONE_M = 1.2, 8.0, 9.8
_ARRIVAL_S = 0.3
_NEVER_M = 1000.0
_YELLOW: Colour = (1.0, 0.74, 0.1)
_RED: Colour = (0.86, 0.14, 0.16)
_OUTCOME: dict[str | None, Colour] = {"cleared": (0.1, 0.66, 0.38), "hit": (0.36, 0.37, 0.42)}
_LINE: dict[str | None, Colour] = {"cleared": (0.6, 1.0, 0.7), "hit": (0.5, 0.5, 0.55)}
_BADGE = {"cleared": "tick", "hit": "cross"}
_PLUMAGE: tuple[Colour, ...] = ((0.25, 0.5, 0.9), (0.85, 0.3, 0.22), (0.98, 0.78, 0.2))


class _Stage:
    """Collects rows by the batch that draws them. X is in metres from the viewpoint's origin."""

    def __init__(self, scroll_m: float) -> None:
        self.rows: Rows = defaultdict(list)
        self._scroll_m = scroll_m

    def solid(
        self,
        model: str,
        at: tuple[float, float, float],
        size: tuple[float, float, float],
        tint: Colour = WHITE,
        turn: float = 0.0,
        roll: float = 0.0,
    ) -> None:
        x = at[0] + self._scroll_m
        self.rows[model].append((x, *at[1:], turn, *size, roll, *tint, _NEVER_M))

    def mark(
        self,
        name: str,
        at: tuple[float, float],
        size: tuple[float, float],
        opacity: float,
        tint: Colour = WHITE,
    ) -> None:
        halves = size[0] / 2 / FILL, size[1] / 2 / FILL
        self.rows["mark"].append((*at, *halves, *CELLS[name], *tint, opacity))

    def letter(self, side: Side, at: tuple[float, float], opacity: float) -> None:
        self.mark("disc", at, (0.15, 0.125), opacity, SIDE_COLOUR[side])
        self.mark(side, at, (0.125, 0.1), opacity)


def _size(shown: Shown) -> tuple[float, float]:
    return shown.obstacle.depth_m, shown.obstacle.width_m or PATH_WIDTH_M


def _signs(stage: _Stage, shown: Shown, x: float, there: float) -> None:
    """Beside something to step over: the verdict, or until then the foot that it is meant for."""
    obstacle = shown.obstacle
    reach = _size(shown)[1] / 2 + 0.23
    for sign in (1, -1):
        at = x, obstacle.y_m + sign * reach
        if obstacle.side == ("right" if sign > 0 else "left"):
            continue
        if shown.outcome in _BADGE:
            stage.mark(_BADGE[shown.outcome], at, (0.11, 0.11), there)
        elif obstacle.side:
            stage.mark("disc", at, (0.175, 0.15), there)
            stage.letter(obstacle.side, at, there)


def _hurdle(stage: _Stage, shown: Shown, x: float, there: float) -> None:
    obstacle, (depth, width) = shown.obstacle, _size(shown)
    y, height = obstacle.y_m, max(obstacle.height_m * there, 0.002)
    tint = _OUTCOME.get(shown.outcome, SIDE_COLOUR[obstacle.side] if obstacle.side else _RED)
    stage.mark("bar", (x, y), (depth + 0.07 + 0.5 * height, width + 0.04), 0.6 * there)
    stage.solid("board", (x, y, 0.0), (max(depth, 0.002), width, height), tint)
    for end in (y - width / 2 - 0.02, y + width / 2 + 0.02):
        if abs(end) > 0.2:  # no post where the other foot passes
            stage.mark("shadow", (x + 0.01, end - 0.015), (0.15, 0.15), 0.5 * there)
            stage.solid("post", (x, end, 0.0), (1.0, 1.0, height + 0.05 * there), tint)
    _signs(stage, shown, x, there)


def _puddle(stage: _Stage, shown: Shown, x: float, there: float) -> None:
    depth, width = _size(shown)
    look = shown.obstacle.at_m * 7.3 % math.tau, float(shown.outcome == "hit"), 0.0, 0.0
    stage.rows["water"].append((x, shown.obstacle.y_m, depth / 2, width / 2, *look, *WHITE, there))
    # Water lies flat, so from afar it is only a line: cones announce it.
    for end in (shown.obstacle.y_m - width / 2 - 0.08, shown.obstacle.y_m + width / 2 + 0.08):
        if abs(end) > 0.3:
            stage.mark("shadow", (x + 0.01, end - 0.015), (0.15, 0.15), 0.5 * there)
            stage.solid("cone", (x, end, 0.0), (1.0, 1.0, there), _YELLOW)
    _signs(stage, shown, x, there)


def _tile(stage: _Stage, shown: Shown, x: float, there: float) -> None:
    """A stone, target or hazard."""
    obstacle = shown.obstacle
    at = x, obstacle.y_m
    stage.mark(obstacle.kind, at, _size(shown), there)
    if shown.outcome in _BADGE:
        stage.mark(_BADGE[shown.outcome], at, (0.11, 0.11), there)
    elif obstacle.kind == "stone" and obstacle.side:
        stage.letter(obstacle.side, at, there)


def _line(stage: _Stage, shown: Shown, x: float, there: float) -> None:
    depth, width = _size(shown)
    tint = _LINE.get(shown.outcome, WHITE)
    stage.mark("line", (x, shown.obstacle.y_m), (depth, width * FILL), there, tint)


def _fork(stage: _Stage, shown: Shown, x: float, there: float) -> None:
    """Both ways look alike until the choice is made; then the right one is shown."""
    x -= shown.obstacle.depth_m / 2
    for dot in range(-2, 5):  # the line that parts them
        stage.mark("disc", (x + 0.11 * dot, 0.0), (0.05, 0.035), there)
    for side, sign in (("left", 1), ("right", -1)):
        right_way = shown.outcome is not None and shown.obstacle.side == side
        faded = 0.25 if shown.outcome is not None and not right_way else 1.0
        tint = (0.45, 1.0, 0.6) if right_way else WHITE
        stage.mark("arrow", (x + 0.1, 0.24 * sign), (0.6, 0.4 * sign), there * faded, tint)
        board = _OUTCOME["cleared"] if right_way else (0.12, 0.25, 0.42)
        size = 0.7, 0.7, 0.7 * there + 0.001
        stage.mark("shadow", (x, 0.74 * sign), (0.16, 0.3), 0.45 * there)
        stage.solid("signpost", (x, 0.72 * sign, 0.0), size, board, math.pi * (sign < 0))


_DRAW: dict[str, Callable[[_Stage, Shown, float, float], None]] = {
    "hurdle": _hurdle,
    "puddle": _puddle,
    "stone": _tile,
    "target": _tile,
    "hazard": _tile,
    "line": _line,
    "fork": _fork,
}


def _nearness(x: float) -> float:
    return max(0.0, min(1.0, (_GONE_M - x) / (_GONE_M - _WHOLE_M)))


def _lane(stage: _Stage, lane: Sequence[LanePoint], origin_m: float) -> None:
    ends = [
        (x, point.y_m, point.width_m, _nearness(x))
        for point in lane
        if (x := point.at_m - origin_m) < _GONE_M + 1
    ]
    path = PATH_WIDTH_M / 2 + 0.03, 0.0, 0.0, 0.0
    stage.rows["lane"] += [near + far + path for near, far in pairwise(ends) if far[0] > -_BEHIND_M]


def _distractor(stage: _Stage, one: Distractor, x: float, time_s: float) -> None:
    turn, tint = math.radians(one.heading_deg), _PLUMAGE[one.number % len(_PLUMAGE)]
    at = x, one.y_m, one.z_m
    stage.mark("shadow", at[:2], (0.24, 0.24), 0.55 / (1 + 3 * max(one.z_m, 0.0)))
    if one.kind == "ball":
        radius = 0.15
        rolled = (one.at_m * math.cos(turn) + one.y_m * math.sin(turn)) / radius % math.tau
        stage.solid("ball", (x, one.y_m, max(one.z_m, radius)), (radius,) * 3, WHITE, turn, rolled)
        return
    flap = math.sin(math.tau * (2.5 * time_s % 1) + one.number)
    if one.kind == "bird":
        stage.solid("bird", at, (1.8, 1.8, 1.8), tint, turn)
        lift = 1.5 * math.copysign(max(abs(flap), 0.01), flap)
        stage.solid("wings", at, (1.8, 1.8, lift), tint, turn)
    else:  # yellow, and climbing with its back to the walker: side on, it is only a sliver
        size = 2.8, 2.1 - 0.5 * flap, 1.2 + 0.9 * flap
        stage.solid("butterfly", at, size, _PLUMAGE[-1], 0.3 * math.sin(turn), roll=-1.0)


class Course:
    """Remembers only when each thing in view arrived, so that it can fade in."""

    def __init__(self) -> None:
        self._arrived_s: dict[tuple[str, float, float], float] | None = None

    def rows(self, world: WorldState, origin_m: float, scroll_m: float) -> Rows:
        """`origin_m` is in belt coordinates. Subtracting it here keeps 20 km as exact as 2 m."""
        stage, known, self._arrived_s = _Stage(scroll_m), self._arrived_s, {}
        for lane in world.lanes:
            _lane(stage, lane, origin_m)
        for shown in world.obstacles:
            obstacle = shown.obstacle
            key = obstacle.kind, obstacle.at_m, obstacle.y_m
            self._arrived_s[key] = -math.inf if known is None else known.get(key, world.time_s)
            near = obstacle.at_m - origin_m
            there = _nearness(near)
            if obstacle.appears_s is None:  # a sudden one shows whole, at once
                there *= min(1.0, 0.1 + abs(world.time_s - self._arrived_s[key]) / _ARRIVAL_S)
            if there > 0 and near + obstacle.depth_m > -_BEHIND_M:
                _DRAW[obstacle.kind](stage, shown, near + obstacle.depth_m / 2, there)
        for one in world.distractors:
            _distractor(stage, one, one.at_m - origin_m, world.time_s)
        return stage.rows
