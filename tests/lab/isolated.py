"""Runs a command where LSL's multicast can reach nothing but loopback."""

import subprocess
from pathlib import Path

import pytest

from vrgait.lab.walkway.sim.isolation import loopback_only


def run_isolated(*command, timeout=280):
    prefix = loopback_only()
    if prefix is None:
        pytest.skip("LSL needs a loopback-only network namespace, and none can be made here")
    return subprocess.run(
        [*prefix, *map(str, command)],
        capture_output=True,
        encoding="utf-8",
        timeout=timeout,
        cwd=Path(__file__).parents[2],
    )
