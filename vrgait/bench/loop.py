"""The whole game loop in real time: camera, tracker, engine, picture and log together."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from vrgait.bench import Figure
from vrgait.formats.scene_file import load_scene
from vrgait.render.screen import ScreenOptions, open_screen
from vrgait.runtime.session import Plan, Session
from vrgait.runtime.sources import simulated_feed
from vrgait.sim.camera import Filming


def run(full: bool) -> Iterator[Figure]:
    plan = Plan(load_scene("park-hurdles"), seconds=60.0 if full else 15.0)
    options = ScreenOptions(headless=True, size=(640, 360), quality="low", sound=False)
    source = simulated_feed(realtime=True, filming=Filming())
    with tempfile.TemporaryDirectory() as folder, open_screen(options) as screen:
        session = Session(plan, source.feed, screen, Path(folder), realtime=True)
        started_s = time.perf_counter()
        try:
            end = session.run()
        finally:
            source.close()
        rate_hz = session.frames_drawn / (time.perf_counter() - started_s)
        method = (
            f"{end.duration_s:.0f} s in real time, low quality at 640x360 on "
            f"{screen.renderer_name}, while 1920x1080 frames are simulated, tracked and logged"
        )
    yield Figure("pictures drawn", rate_hz, "a second", method, at_least=30)
    median_ms, worst_ms = 1000 * np.percentile(session.latencies_s, [50, 99])
    method = "tracking, the engine, the wait for the next picture, and drawing it"
    yield Figure("from a frame's arrival to its pose being drawn, median", median_ms, "ms", method)
    yield Figure("the same, 99th percentile", worst_ms, "ms")
    dropped_pct = 100 * end.dropped_frames / (end.frames + end.dropped_frames)
    yield Figure("camera frames dropped", dropped_pct, "%")
