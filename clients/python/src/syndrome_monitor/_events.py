"""What a running monitor publishes."""
from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import zmq

from ._connection import Connection, waits
from ._errors import NoAnswerError, warn


class Events:
    """The events at the monitor's link.events, as dicts. A loop over them ends when the monitor stops.

    Making it waits for the first event, so every later one is either delivered or warned of and counted in `lost`.
    A monitor publishes its status four times a second, and `timeout` seconds of silence raise NoAnswerError.
    """

    def __init__(self, endpoint: str = "tcp://127.0.0.1:5557", *, timeout: float | None = 10.0) -> None:
        self.lost = 0
        self._timeout = timeout
        self._sequence: int | None = None
        self._connection = Connection(zmq.SUB, endpoint, "link.events")
        try:
            self._unread = [self._receive()]
        except BaseException:
            self.close()
            raise

    def __iter__(self) -> Iterator[dict[str, Any]]:
        while True:
            event = self._unread.pop() if self._unread else self._receive()
            self._count(event["seq"])
            yield event
            if event.get("event") == "status" and event.get("state") == "stopped":
                return

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> Events:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _receive(self) -> dict[str, Any]:
        for wait_ms in waits(self._timeout):
            if (event := self._connection.receive(wait_ms)) is not None:
                return event
        raise NoAnswerError(f"No event came within {self._timeout} s. " + (
            self._connection.trouble() or "The monitor is connected, but suspended or still starting."))

    def _count(self, sequence: int) -> None:
        previous = self._sequence
        self._sequence = sequence
        if previous is None or sequence == previous + 1:
            return
        if sequence <= previous:
            warn("The monitor has restarted. An unknown number of events around the restart are missing.")
        else:
            self.lost += sequence - previous - 1
            warn(f"{sequence - previous - 1} events were lost ({self.lost} in all), as when a loop over them is too "
                 "slow. For every verdict, use `run --verdicts` or a recording.")
