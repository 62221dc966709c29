"""A picture of any scene, for choosing one by eye."""

from __future__ import annotations

import zlib
from collections.abc import Iterator

import cv2

from vrgait.core.arrays import Image
from vrgait.core.world import WorldState
from vrgait.render.screen import ScreenOptions, open_screen
from vrgait.sim.walker import Walker
from vrgait.training import engine
from vrgait.training.scene import Scene

_READY_S = 1.5
_CARD_S, _CARD_HZ = 22.0, 15.0


def simulated_worlds(scene: Scene, seconds: float, rate_hz: float) -> Iterator[WorldState]:
    """The scene as the simulated older walker meets it, with no camera between them.

    The seed comes from its name, so that two scenes in one setting do not look alike.
    """
    walker = Walker("older")
    state = engine.start(scene, seed=zlib.crc32(scene.name.encode()), body=walker.body)
    for frame in range(round(seconds * rate_hz)):
        time_s = frame / rate_hz
        feet, events = walker.feet(time_s), walker.events((frame - 1) / rate_hz, time_s)
        tick = engine.Tick(feet, walker.belt(time_s), events, (), time_s >= _READY_S)
        state, _ = engine.step(state, tick)
        world = engine.view(state)
        walker.see(world)
        yield world


def _telling(world: WorldState) -> tuple[bool, bool, float]:
    """Ranks moments: walking, at the task, and with the feet apart and near the ground."""
    close = any(0.5 < shown.obstacle.at_m - world.travel_m < 1.1 for shown in world.obstacles)
    on_lane = any(lane[0].at_m + 1 < world.travel_m < lane[-1].at_m - 3 for lane in world.lanes)
    left, right = world.feet.left.heel_m, world.feet.right.heel_m
    pose = abs(left[0] - right[0]) - 5 * max(left[2], right[2])
    return world.phase == "walking", close or on_lane, float(pose) + (world.score.points > 0)


def telling_moment(scene: Scene) -> WorldState:
    return max(simulated_worlds(scene, _CARD_S, _CARD_HZ), key=_telling)


def scene_card(scene: Scene, size: tuple[int, int] = (480, 270)) -> Image:
    """Drawn off screen: call it on any thread that has no window open."""
    world = telling_moment(scene)
    # Drawing it twice as large smooths it, for less than the high quality would cost.
    with open_screen(ScreenOptions(headless=True, size=(2 * size[0], 2 * size[1]))) as screen:
        screen.show(world)
        return cv2.resize(screen.picture(), size, interpolation=cv2.INTER_AREA)
