from dataclasses import replace

import pytest

from tests.render.worlds import SIZE, WORLD
from vrgait.render.screen import ScreenOptions, open_screen


@pytest.fixture(scope="module")
def screen():
    with open_screen(ScreenOptions(headless=True, size=SIZE, quality="low")) as opened:
        yield opened


@pytest.fixture
def draw(screen):
    """Draws a world once everything in it has faded in, with the viewpoint at the origin."""

    def settled(world):
        screen.show(replace(WORLD, time_s=world.time_s + 100, look=world.look))
        screen.show(replace(world, time_s=world.time_s - 5, feet=WORLD.feet))
        screen.show(replace(world, feet=WORLD.feet))
        screen.show(world)
        return screen.picture()

    return settled
