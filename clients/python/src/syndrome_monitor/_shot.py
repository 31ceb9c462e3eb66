"""One live shot, from its first block to its verdict."""
from __future__ import annotations

from typing import Any, NoReturn

import msgpack
from numpy.typing import ArrayLike, NDArray

from ._command import VERDICTS, Command
from ._connection import waits
from ._errors import InputError, MonitorError, NoAnswerError
from ._link import Link
from ._pulses import PulseQueue, checked_pulse, product
from ._samples import WIRE_NAMES, to_wire

# The monitor takes 16 MiB, but needs no more memory for a frame of up to 256 KiB.
_FRAME_BYTES = 255 << 10
# A monitor that stops sends `shutdown` on one connection while it closes the other.
_LAST_WORDS_SECONDS = 0.5
_MISCOUNTED = ("missing-ticks", "repeated-ticks", "partial-tick")
_MOST_COLUMNS_OF_THREE_QUBITS = 4


class Shot:
    """A shot that is sent while it runs. Get one from `Rig.shot`, and use it in a `with` block.

    Leaving the block calls `finish`. Leaving it by an exception marks the shot as lost, so that it is not decoded.
    """

    def __init__(self, link: Link) -> None:
        self._link = link
        self._number = link.next_shot
        self._stamp_before = link.stamp
        self._commands: list[Command] = []
        self._verdict: Command | None = None
        self._corrections: list[Command] = []
        self._corrections_taken = 0
        self._pulses = PulseQueue()
        self._ticks = 0
        self._columns = 0
        self._in_readout = False
        self._lost = False
        self._begun = False
        self._ended = False
        self._abandoned = False

    @property
    def number(self) -> int:
        return self._number

    @property
    def verdict(self) -> Command | None:
        """The `terminate` or `decode`, once it has come. It never waits."""
        self._listen()
        return self._verdict

    @property
    def readout_requested(self) -> bool:
        """Whether the monitor has asked for the X channels to be turned off."""
        return any(command.cmd == "readout" for command in self.commands)

    @property
    def commands(self) -> list[Command]:
        """Every command for this shot so far, in order, whatever its kind."""
        self._listen()
        return list(self._commands)

    @property
    def ticks(self) -> int:
        """How many have been sent, which is also the number of the next."""
        return self._ticks

    @property
    def frame(self) -> list[str]:
        """What is still to be undone, such as ["X2"]: the product of the corrections so far and the reported pulses.

        Unlike a decode's `frame`, it allows for pulses that were reported too late for the monitor to count them.
        """
        self._listen()
        return product([*self._corrections, *self._pulses.reported])

    def take_corrections(self) -> list[Command]:
        """The `correct` commands that have come since the last call, in order. It never waits."""
        self._listen()
        new = self._corrections[self._corrections_taken:]
        self._corrections_taken = len(self._corrections)
        return new

    def report_pulse(self, pauli: str, qubit: int, tick: int) -> None:
        """Says that the rig has applied X, Y or Z to a qubit, just before this tick of the shot.

        Call it before sending that tick, or the monitor terminates the shot.
        """
        self._pulses.add(checked_pulse((pauli, qubit, tick)))

    def send(self, samples: ArrayLike, *, readout: bool = False, lost: bool = False) -> Command | None:
        """Sends the next ticks, as (tick, column), and returns the verdict if it has come.

        `readout` says that they were taken with the X channels off, and `lost` that the digitizer dropped or spoilt
        some. The array may be reused at once. Ticks that follow the verdict are only recorded.
        """
        wire = to_wire(samples, "The block")
        if self._ended or self._abandoned:
            raise MonitorError(f"Shot {self._number} is over. Start the next with rig.shot().")
        if self._columns not in (0, wire.shape[1]):
            raise InputError(f"The block has {wire.shape[1]} columns, and the shot's earlier ones had {self._columns}. "
                             "Each is (tick, column), and a complex channel counts as two.")
        if self._in_readout and not readout:
            raise InputError("Storage cannot follow readout. Give readout=True for every block from the first such.")
        self._lost |= bool(lost)
        self._send(wire, bool(readout), last=False)
        return self.verdict

    def finish(self) -> Command:
        """Ends the shot, and waits for its verdict."""
        if self.verdict is None and not (self._ended or self._abandoned):
            if not self._begun:
                raise InputError("The shot has no samples, so it can have no verdict.")
            self._put(self._frame(b"", "f32", last=True))
        self._ended = True
        for wait_ms in waits(self._link.timeout):
            self._listen(wait_ms)
            if self._verdict is not None:
                return self._verdict
            if self._abandoned:
                raise MonitorError(f"Shot {self._number} was given up. Treat it as terminated.")
        self._fail(f"None came within {self._link.timeout} s. Is the monitor suspended, or taking another's samples?")

    def __enter__(self) -> Shot:
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        try:
            if error_type is None:
                self.finish()
        finally:
            self._abandon()

    def _abandon(self) -> None:
        if self._abandoned or (self._ended and self._verdict is not None):
            return
        self._abandoned = True
        if self._begun and not self._ended and self._verdict is None and not self._link.broke():
            self._lost = True  # `last` alone could get the shot decoded.
            self._link.samples.send(self._frame(b"", "f32", last=True))

    def _send_whole(self, stored: NDArray[Any], read: NDArray[Any] | None) -> None:
        # Three qubits may be decoded within the first block, and only a second shows whether the columns are agreed.
        ticks, columns = stored.shape
        if columns != self._link.agreed_columns and columns <= _MOST_COLUMNS_OF_THREE_QUBITS and ticks > 1:
            self._send(stored[:1], readout=False, last=False)
            stored = stored[1:]
        self._send(stored, readout=False, last=read is None)
        if read is not None:
            self._send(read, readout=True, last=True)
        if self.finish().cmd == "decode":
            self._link.agreed_columns = self._columns

    def _send(self, wire: NDArray[Any], readout: bool, last: bool) -> None:
        self._columns = wire.shape[1]
        self._in_readout = readout
        if len(wire) == 0 and not self._begun:
            return  # Were an empty shot terminated, its tick 0 would open a second one.
        self._begun = True
        self._link.next_shot = (self._number + 1) % 2**64
        most_ticks = _FRAME_BYTES // (self._columns * wire.itemsize)
        while True:
            part = wire[:self._pulses.ticks_that_fit(self._ticks, most_ticks)]
            wire = wire[len(part):]
            self._put(self._frame(part.tobytes(), WIRE_NAMES[wire.dtype.str], last and len(wire) == 0, len(part)))
            self._ticks += len(part)
            if len(wire) == 0:
                break
        self._ended = last

    def _frame(self, data: bytes, dtype: str, last: bool, ticks: int = 0) -> bytes:
        block = {
            "v": 1, "shot": self._number, "first": self._ticks, "phase": "readout" if self._in_readout else "storage",
            "last": last, "lost": self._lost, "sent": self._link.next_stamp(), "dtype": dtype, "data": data}
        if due := self._pulses.take(before=self._ticks + ticks):
            block["applied"] = [pulse._asdict() for pulse in due]
        frame: bytes = msgpack.packb(block)
        return frame

    def _put(self, frame: bytes) -> None:
        for wait_ms in waits(self._link.timeout):
            if self._link.samples.send(frame, wait_ms):
                return
            if self.verdict is not None and self._link.broke():
                return
        if self._verdict is None:
            self._fail(f"The monitor took no samples for {self._link.timeout} s.")

    def _listen(self, wait_ms: int = 0) -> None:
        if self._verdict is not None or self._abandoned:
            return
        self._take_commands(wait_ms)
        if self._verdict is None and self._link.broke():
            for wait_ms in waits(_LAST_WORDS_SECONDS):
                if self._take_commands(wait_ms):
                    return
            self._fail("The connection to the monitor broke. The next shot will wait for it to return.")

    def _take_commands(self, wait_ms: int) -> bool:
        """True once the verdict is among them."""
        while (message := self._link.commands.receive(wait_ms)) is not None:
            wait_ms = 0
            command = Command(message)
            if self._owns(command):
                self._check_ticks(command)
                self._commands.append(command)
                if command.cmd == "correct":
                    self._corrections.append(command)
                elif command.cmd in VERDICTS:
                    command.corrections = list(self._corrections)
                    self._verdict = command
                    return True
        return False

    def _owns(self, command: Command) -> bool:
        # The stamp alone will not do. What no block caused (a stall, an operator, a shutdown) has none,
        # and the verdict on a shot that was left open has the stamp of the next shot's first block.
        if not self._begun or command.get("shot") != self._number:
            return False
        if command.sent is None:
            return command.cmd != "decode" or self._needs_no_readout(command)
        return self._stamp_before < command.sent <= self._link.stamp

    def _needs_no_readout(self, decode: Command) -> bool:
        """Three qubits are decoded at shot.storage or at an operator's request, whatever the rig goes on to send."""
        return decode.frame is not None and self._columns <= _MOST_COLUMNS_OF_THREE_QUBITS

    def _check_ticks(self, command: Command) -> None:
        """Blocks do not state their columns, but a monitor that expects another number counts other ticks."""
        if self._link.broke():
            return
        ends_shot = command.cmd == "decode" and not self._in_readout and not self._needs_no_readout(command)
        stopped_short = ends_shot and command.tick < self._ticks - 1
        if stopped_short or command.get("tick", 0) > self._ticks or command.cause in _MISCOUNTED:
            self._abandon()
            raise InputError(
                f"The monitor does not read these samples as {self._columns} columns: to {self._ticks} ticks it "
                f"answered {dict(command)}. It expects a column for each of input.channels, or two (I and Q, or one "
                "complex) if input.iq_angle is set. Treat the shot as terminated.")

    def _fail(self, reason: str) -> NoReturn:
        self._abandon()
        self._link.doubt()
        raise NoAnswerError(f"Shot {self._number} has no verdict, so treat it as terminated. {reason}")
