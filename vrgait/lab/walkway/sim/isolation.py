"""Linux namespaces that keep simulated LSL traffic off every real network."""

from __future__ import annotations

import socket
import subprocess
from collections.abc import Sequence
from functools import cache

from vrgait.core.errors import VrgaitError

_END_TOGETHER = ("--pid", "--fork", "--kill-child")  # no node outlives whatever started it
_RAISE_LOOPBACK = ("sh", "-c", 'ip link set lo up && exec "$@"', "sh")
# Every new namespace gets these, switched off, where their kernel modules are loaded.
_IDLE_TUNNELS = (
    "tunl0",
    "sit0",
    "gre0",
    "gretap0",
    "erspan0",
    "ip_vti0",
    "ip6_vti0",
    "ip6tnl0",
    "ip6gre0",
)
_SHIFT_CLOCK = ("unshare", "--time", "--fork", "--kill-child", "--monotonic")


def _works(command: Sequence[str]) -> bool:
    try:
        return subprocess.run([*command, "true"], capture_output=True, timeout=60).returncode == 0
    except (OSError, subprocess.TimeoutExpired):
        return False


@cache
def loopback_only() -> tuple[str, ...] | None:
    """Words to put before a command so that it has no network but loopback; None if none can."""
    for flags in ("-rn", "-n"):
        if _works(prefix := ("unshare", flags, *_END_TOGETHER, *_RAISE_LOOPBACK)):
            return prefix
    return None


def require_isolation() -> None:
    """Refuses to go on where there is any interface but loopback and the kernel's idle tunnels."""
    if any(name != "lo" and name not in _IDLE_TUNNELS for _, name in socket.if_nameindex()):
        raise VrgaitError("Simulated nodes run only in a network namespace with just loopback.")


def clock_ahead(seconds: int) -> tuple[str, ...]:
    """Words that give a command a steady clock of its own, as another computer would have.

    There are none where the kernel has no time namespaces.
    """
    prefix = (*_SHIFT_CLOCK, str(seconds))
    return prefix if _works(prefix) else ()
