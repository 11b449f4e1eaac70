"""When a call lets Python's signal handlers run, which is when it would hear Ctrl-C."""

from __future__ import annotations

import contextlib
import math
import signal
import threading
import time
from collections.abc import Callable
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple

_INTERVAL = 0.005


class Wait(NamedTuple):
    """A stretch between two runs of the handler, and the line of Python in which it ended."""

    seconds: float
    place: str


def listen(call: Callable[[], Any], budget: float = math.inf) -> list[Wait]:
    """Run ``call`` in the main thread under constant signals, and stop it after ``budget`` seconds.

    A wait counts no more than the process's CPU time, so that a busy machine does not lengthen it.
    """
    waits: list[Wait] = []
    marks = [(time.perf_counter(), time.process_time())]
    is_done = threading.Event()

    def mark(place: str) -> None:
        marks.append((time.perf_counter(), time.process_time()))
        waits.append(Wait(min(b - a for a, b in zip(*marks[-2:], strict=True)), place))

    def handle(number: int, frame: FrameType | None) -> None:
        mark(f"{Path(frame.f_code.co_filename).name}:{frame.f_lineno}" if frame else "")
        if marks[-1][1] - marks[0][1] > budget and not is_done.is_set():
            is_done.set()
            raise KeyboardInterrupt

    def press() -> None:
        while not is_done.wait(_INTERVAL):
            signal.raise_signal(signal.SIGINT)

    presser, usual = threading.Thread(target=press), signal.signal(signal.SIGINT, handle)
    presser.start()
    try:
        with contextlib.suppress(KeyboardInterrupt):
            call()
        mark("the end")
    finally:
        is_done.set()
        presser.join()
        signal.signal(signal.SIGINT, usual)
    return waits
