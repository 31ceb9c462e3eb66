"""A rig's two sockets, and what outlasts a shot."""
from __future__ import annotations

import time

import zmq

from ._connection import Connection, waits
from ._errors import NoAnswerError

# After a long pause the queue may have been full. ZeroMQ then stops reading, and misses even the connection's end.
_LONG_BACKLOG = 500
_BACKLOG_PAUSE_MS = 20
_LINGER_MS = 500


class Link:
    def __init__(self, samples: str, commands: str, timeout: float | None, first_shot: int) -> None:
        self.timeout = timeout
        self.next_shot = first_shot
        self.stamp = 0
        self.agreed_columns: int | None = None
        self._breaks_when_ready: int | None = None
        self.samples = Connection(zmq.PUSH, samples, "link.samples")
        try:
            self.commands = Connection(zmq.PULL, commands, "link.commands")
        except BaseException:
            self.samples.close()
            raise

    def next_stamp(self) -> int:
        """A `sent` stamp that no earlier block had, however coarse the clock."""
        self.stamp = max(time.perf_counter_ns(), self.stamp + 1)
        return self.stamp

    def broke(self) -> bool:
        """Whether a connection has ended since the monitor was last found ready."""
        return self._breaks() != self._breaks_when_ready

    def doubt(self) -> None:
        """Makes the next shot wait for a heartbeat."""
        self._breaks_when_ready = None
        self.agreed_columns = None

    def await_monitor(self) -> None:
        """Discards what is queued, since an old heartbeat proves nothing, and waits for a new one if in doubt."""
        if self.commands.discard() >= _LONG_BACKLOG:
            self.commands.discard(_BACKLOG_PAUSE_MS)
        elif not self.broke():
            return

        self.doubt()
        breaks_when_heard = None
        for wait_ms in waits(self.timeout):
            breaks = self._breaks()
            if self.commands.receive(wait_ms) is not None:
                breaks_when_heard = breaks
            if self._breaks() == breaks_when_heard and self.samples.is_up and self.commands.is_up:
                self._breaks_when_ready = breaks_when_heard
                return
        raise NoAnswerError(f"No monitor was ready within {self.timeout} s. " + (
            self.samples.trouble() or self.commands.trouble()
            or f"{self.commands.endpoint} is connected but sends no heartbeat. The monitor serves one rig at a time: "
               "close any other, such as a Rig left open in a notebook. Or it is suspended, or still starting."))

    def close(self) -> None:
        self.samples.close(_LINGER_MS)
        self.commands.close()

    def _breaks(self) -> int:
        self.samples.refresh()
        self.commands.refresh()
        return self.samples.breaks + self.commands.breaks
