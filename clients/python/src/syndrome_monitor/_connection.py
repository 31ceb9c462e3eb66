"""One socket to the monitor, and what has become of its connection."""
from __future__ import annotations

import math
import sys
import time
from collections.abc import Iterator
from typing import Any

import msgpack
import zmq

from ._errors import InputError, MonitorError

# On Windows, Ctrl-C is noticed only between two waits.
_LONGEST_WAIT_MS = 50
# A day of heartbeats, at 64 bytes each. With ZeroMQ's 1,000, a pause of two minutes is the fault `not-reading`.
_MOST_QUEUED_COMMANDS = 1_000_000


def waits(seconds: float | None) -> Iterator[int]:
    """Cuts a timeout into short waits, in milliseconds. There is always one, and without a timeout no last one."""
    end = math.inf if seconds is None else time.monotonic() + seconds
    yield 0
    while (left := end - time.monotonic()) > 0:
        yield math.ceil(min(left * 1000, _LONGEST_WAIT_MS))


class Connection:
    """ZeroMQ reconnects in silence. This counts the breaks, so that a restart of the monitor is noticed."""

    def __init__(self, kind: int, endpoint: str, key: str) -> None:
        self.endpoint = endpoint
        self.is_up = False
        self.breaks = 0
        self._key = key
        self._was_refused = False
        self._context: Any = zmq.Context()
        self._context.linger = 0
        self._socket = self._context.socket(kind)
        self._socket.monitor("inproc://changes", zmq.EVENT_HANDSHAKE_SUCCEEDED | zmq.EVENT_DISCONNECTED)
        self._changes = self._context.socket(zmq.PAIR)
        self._changes.rcvhwm = 0  # A full queue here would stop libzmq's thread.
        self._changes.connect("inproc://changes")
        if kind == zmq.SUB:
            self._socket.subscribe(b"")
        elif kind == zmq.PULL:
            self._socket.rcvhwm = _MOST_QUEUED_COMMANDS
        else:
            self._socket.immediate = True  # Nothing is kept for a monitor that comes later.
        try:
            self._socket.connect(endpoint)
        except zmq.ZMQError as problem:
            self.close()
            raise InputError(f"Cannot connect to {endpoint!r}: {problem.strerror}. Give the monitor's {key} "
                             "without its @, in the form tcp://127.0.0.1:PORT.") from None

    def refresh(self) -> None:
        """Brings `is_up` and `breaks` up to date."""
        self._check_open()
        while self._changes.get(zmq.EVENTS) & zmq.POLLIN:
            is_up = int.from_bytes(self._changes.recv_multipart()[0][:2], sys.byteorder) != zmq.EVENT_DISCONNECTED
            self._was_refused = not is_up and not self.is_up
            self.breaks += self.is_up and not is_up
            self.is_up = is_up

    def trouble(self) -> str | None:
        """Why there is no connection, if there is none."""
        self.refresh()
        if self.is_up:
            return None
        if self._was_refused:
            return (f"What listens at {self.endpoint} refuses this socket. Are the ports swapped? This one must be "
                    f"the monitor's {self._key}, and link.allowed_peers must admit this computer.")
        return f"No monitor answers at {self.endpoint}. Start `syndrome-monitor run`, or check its {self._key}."

    def send(self, frame: bytes, wait_ms: int = 0) -> bool:
        """False if there is no connection, or no room."""
        self._check_open()
        if wait_ms:
            self._socket.poll(wait_ms, zmq.POLLOUT)
        try:
            self._socket.send(frame, zmq.NOBLOCK)
        except zmq.Again:
            return False
        return True

    def receive(self, wait_ms: int = 0) -> dict[str, Any] | None:
        self._check_open()
        if not (self._socket.poll(wait_ms) if wait_ms else self._socket.get(zmq.EVENTS) & zmq.POLLIN):
            return None
        frame = self._socket.recv()
        try:
            message = msgpack.unpackb(frame)
        except ValueError:
            message = None
        if not isinstance(message, dict) or message.get("v") != 1:
            raise MonitorError(f"{self.endpoint} sent {frame[:40]!r}, which is no message of protocol version 1. "
                               f"Check that it is the monitor's {self._key}, and that this package is as new.")
        return message

    def discard(self, pause_ms: int = 0) -> int:
        """Drops messages unread until none has come for `pause_ms`, and counts them."""
        self._check_open()
        count = 0
        while self._socket.get(zmq.EVENTS) & zmq.POLLIN or (pause_ms and self._socket.poll(pause_ms)):
            self._socket.recv()
            count += 1
        return count

    def close(self, linger_ms: int = 0) -> None:
        if not self._context.closed:
            self._socket.disable_monitor()
            self._socket.close(linger_ms)
            self._changes.close()
            self._context.term()

    def _check_open(self) -> None:
        if self._context.closed:
            raise MonitorError(f"The connection to {self.endpoint} was closed, as at the end of a `with` block.")
