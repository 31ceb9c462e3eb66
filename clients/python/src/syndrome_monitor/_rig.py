"""The rig's side of the wire protocol."""
from __future__ import annotations

import operator
from collections.abc import Iterable

from numpy.typing import ArrayLike

from ._command import Command
from ._errors import InputError
from ._link import Link
from ._pulses import checked_pulse
from ._samples import to_wire
from ._shot import Shot


class Rig:
    """Sends shots to a running monitor, one at a time and from one thread, and hears its verdicts.

    `samples` and `commands` are the monitor's link.samples and link.commands. The rig waits for the monitor's
    heartbeat, now and again after a restart. No wait lasts longer than `timeout` seconds; then NoAnswerError is
    raised, and the rig can still be used. Shots are numbered from `first_shot`.
    """

    def __init__(self, samples: str = "tcp://127.0.0.1:5555", commands: str = "tcp://127.0.0.1:5556", *,
                 timeout: float | None = 10.0, first_shot: int = 0) -> None:
        if not 0 <= operator.index(first_shot) < 2**64:
            raise InputError(f"first_shot is {first_shot}, and must be from 0 to 2**64 - 1.")
        self._shot: Shot | None = None
        self._link = Link(samples, commands, timeout, int(first_shot))
        try:
            self._link.await_monitor()
        except BaseException:
            self._link.close()
            raise

    def send_shot(self, storage: ArrayLike, readout: ArrayLike | None = None, *,
                  applied: Iterable[tuple[str, int, int]] = ()) -> Command:
        """Sends a whole shot, and returns its verdict.

        Both phases are (tick, column), of any real or complex dtype. A complex channel is sent as I then Q.
        Without `readout`, the samples taken with the X channels off, a `decode` has no gauge. Three qubits have none.
        `applied` lists the pulses that the rig applied during the shot, each as (pauli, qubit, tick).
        """
        pulses = [checked_pulse(pulse) for pulse in applied]
        stored = to_wire(storage, "storage")
        read = None if readout is None else to_wire(readout, "readout")
        if len(stored) == 0:
            raise InputError("storage has no ticks.")
        if read is not None and len(read) == 0:
            raise InputError("readout has no ticks. For a shot without a readout phase, leave it out.")
        if read is not None and read.shape[1] != stored.shape[1]:
            raise InputError(f"storage has {stored.shape[1]} columns and readout has {read.shape[1]}. Both need every "
                             "channel, also those that are off. A complex channel counts as two.")
        ticks = len(stored) + (0 if read is None else len(read))
        if beyond := [pulse for pulse in pulses if pulse.tick > ticks]:
            raise InputError(f"{beyond[0]} lies beyond the shot's {ticks} ticks. Count ticks from the shot's start.")
        with self.shot() as shot:
            for pulse in pulses:
                shot.report_pulse(*pulse)
            shot._send_whole(stored, read)
            return shot.finish()

    def shot(self) -> Shot:
        """Starts a shot to be sent block by block, once the monitor is ready. One that is still open is given up."""
        self._abandon_shot()
        self._link.await_monitor()
        self._shot = Shot(self._link)
        return self._shot

    def close(self) -> None:
        """Frees the monitor for another rig."""
        try:
            self._abandon_shot()
        finally:
            self._link.close()

    def __enter__(self) -> Rig:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _abandon_shot(self) -> None:
        if self._shot is not None:
            self._shot._abandon()
            self._shot = None
