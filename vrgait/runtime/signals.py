"""The ways in which a system asks a program to end."""

from __future__ import annotations

import signal


def stop_signals() -> list[signal.Signals]:
    """Ctrl-C, a logout and a closed terminal. Each system has only some, and `nohup` is heeded."""
    names = ["SIGINT", "SIGTERM", "SIGBREAK", "SIGHUP"]
    found: dict[str, signal.Signals] = {n: getattr(signal, n) for n in names if hasattr(signal, n)}
    if "SIGHUP" in found and signal.getsignal(found["SIGHUP"]) == signal.SIG_IGN:
        del found["SIGHUP"]
    return list(found.values())
