"""`vrgait demo`."""

from __future__ import annotations

from vrgait.cli import _session as shared
from vrgait.cli._output import say

_SECONDS = 30.0


def command(
    headless: shared.Headless = False,
    seconds: shared.Seconds = _SECONDS,
    out: shared.Out = None,
    screenshot: shared.Screenshot = None,
    scene: shared.SceneName = "park-hurdles",
    walker: shared.WalkerName = "healthy",
    seed: shared.Seed = 0,
    quality: shared.Quality = None,
    size: shared.Size = None,
) -> None:
    """Run a whole session with a simulated walker and camera. Needs no hardware."""
    from vrgait.cli import run
    from vrgait.render.screen import has_display

    out = out or shared.new_folder()
    if not headless and not has_display():
        say("There is no display, so the demo runs off screen and leaves a screenshot.")
        headless = True
    run.command(
        source="sim",
        scene=scene,
        headless=headless,
        seconds=seconds,
        out=out,
        screenshot=screenshot or (out / "screenshot.png" if headless else None),
        seed=seed,
        walker=walker,
        quality=quality,
        size=size,
    )
