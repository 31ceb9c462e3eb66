"""Requests to a running monitor."""
from __future__ import annotations

from contextlib import closing
from typing import Any

import msgpack
import zmq

from ._connection import Connection, waits
from ._errors import MonitorError, NoAnswerError


class Control:
    """Does what `syndrome-monitor ctl` does, at the monitor's link.control. It holds nothing open between requests."""

    def __init__(self, endpoint: str = "tcp://127.0.0.1:5558", *, timeout: float | None = 5.0) -> None:
        self._endpoint = endpoint
        self._timeout = timeout

    def status(self) -> dict[str, Any]:
        """The counters, faults and health, with the keys of `ctl status --json`."""
        return self._ask("status")

    def decode(self) -> int:
        """Ends the open shot's storage, and returns its number. MonitorError if no shot is in storage."""
        return int(self._ask("decode")["shot"])

    def terminate(self) -> int:
        """Terminates the open shot, and returns its number. MonitorError if no shot awaits a verdict."""
        return int(self._ask("terminate")["shot"])

    def _ask(self, request: str) -> dict[str, Any]:
        # A socket for each request, so that one which timed out is neither delivered nor answered later.
        with closing(Connection(zmq.REQ, self._endpoint, "link.control")) as connection:
            sent = False
            for wait_ms in waits(self._timeout):
                if not sent:
                    sent = connection.send(msgpack.packb({"v": 1, "cmd": request}), wait_ms)
                elif (reply := connection.receive(wait_ms)) is not None:
                    if reply.get("ok") is False:
                        raise MonitorError(reply.get("message"))
                    return reply
            raise NoAnswerError(f"{request} got no answer within {self._timeout} s. " + (
                connection.trouble() or "The monitor is connected, and may yet act on it."))
