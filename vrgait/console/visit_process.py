"""A visit runs in a process of its own, so that nothing the page does can stall the game loop.

The console calls the visit's methods through a pipe. When the pipe breaks, for whatever reason,
the visit stops the belt, closes its session and exits.
"""

from __future__ import annotations

import multiprocessing
import signal
import threading
import traceback
from contextlib import suppress
from typing import Any

from vrgait.console.equipment import Booking
from vrgait.console.visit import Visit
from vrgait.core.errors import VrgaitError
from vrgait.runtime.signals import stop_signals

_ANSWER_S = 20.0
_CLOSING_S = 20.0  # time for a belt to ramp down and a log to be written


class VisitGoneError(VrgaitError):
    """The visit's process has died or hangs."""


class VisitProcess:
    """The console's end. Any thread may call."""

    def __init__(self, booking: Booking) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_host, args=(booking, theirs), name="vrgait visit")
        self._process.start()
        theirs.close()
        self._lock = threading.Lock()
        self._listening = False

    @property
    def pid(self) -> int | None:
        return self._process.pid

    def call(self, method: str, *arguments: object) -> Any:
        """What the visit's method returns, or None while the process is still loading."""
        with self._lock:
            try:
                self._listening = self._listening or (self._pipe.poll() and self._pipe.recv())
                if not self._listening:
                    return None
                self._pipe.send((method, arguments))
                if not self._pipe.poll(_ANSWER_S):
                    raise TimeoutError
                answer, refusal = self._pipe.recv()
            except (EOFError, OSError) as error:
                self._pipe.close()
                raise VisitGoneError(
                    "The part of vrgait that runs the camera and the game has stopped. Check that "
                    "the belt is still. What was recorded until then has been kept."
                ) from error
        if refusal:
            raise VrgaitError(refusal)
        return answer

    def close(self) -> None:
        with self._lock:
            self._pipe.close()
        self._process.join(_CLOSING_S if self._listening else 0)
        self._process.kill()  # one that is still loading has opened nothing
        self._process.join()


def _host(booking: Booking, pipe: Any) -> None:
    visit = Visit(booking)
    for number in stop_signals():  # they reach both processes
        signal.signal(number, lambda *_: visit.leave())
    threading.Thread(target=_answer, args=(visit, pipe), name="console", daemon=True).start()
    visit.run()  # a window needs the main thread


def _answer(visit: Visit, pipe: Any) -> None:
    try:
        with suppress(EOFError, OSError):
            pipe.send(True)
            while True:
                pipe.send(_called(visit, *pipe.recv()))
    finally:
        visit.leave()


def _called(visit: Visit, method: str, arguments: tuple[object, ...]) -> tuple[object, str | None]:
    try:
        return getattr(visit, method)(*arguments), None
    except VrgaitError as error:
        return None, str(error)
    except Exception as error:  # one bad request must not end a patient's session
        traceback.print_exc()
        return None, f"Internal error ({type(error).__name__}: {error})."
