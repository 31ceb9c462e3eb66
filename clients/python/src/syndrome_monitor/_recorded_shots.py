"""Joins a recording's blocks into shots, each with its verdict."""
from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._blocks import Block
from ._command import Command
from ._pulses import Pulse
from ._records import Hole


class BadFrame:
    """Stands for a frame that is no block."""


@dataclass(frozen=True, eq=False)
class RecordedShot:
    """A shot's raw samples as (tick, column), from tick 0 to its end or its first gap, and its live verdict.

    `intact` is False if samples were lost or unreadable before the verdict, or if the recording lacks the verdict.
    `applied` holds the pulses that the rig reported, and `verdict.corrections` what the monitor asked for.
    """

    number: int
    samples: NDArray[Any]
    storage_ticks: int
    verdict: Command | None
    intact: bool
    applied: tuple[Pulse, ...] = ()

    @property
    def storage(self) -> NDArray[Any]:
        return self.samples[:self.storage_ticks]

    @property
    def readout(self) -> NDArray[Any] | None:
        """The ticks that the rig marked as readout, if any."""
        return self.samples[self.storage_ticks:] if self.storage_ticks < len(self.samples) else None


class _OpenShot:
    def __init__(self, opening: Block) -> None:
        self.number = opening.shot
        self.verdict: Command | None = None
        self._parts = [opening.samples[:0]]
        self._applied: list[Pulse] = []
        self._ticks = 0
        self._storage_ticks = 0
        self._in_readout = False
        self._closed = False
        self._intact = True

    def awaits_tick_0(self, block: Block) -> bool:
        return block.shot == self.number and self._ticks == 0 and self.verdict is None and not self._closed

    def take(self, block: Block) -> bool:
        if block.shot != self.number or self._closed:
            return False
        if block.first != self._ticks or block.lost or (self._in_readout and block.phase == "storage"):
            self.cut()
            return False
        if len(block.samples):  # An empty block may name any dtype.
            self._parts = self._parts if self._ticks else []
            self._parts.append(block.samples)
        self._applied += block.applied
        self._ticks += len(block.samples)
        self._in_readout = block.phase == "readout"
        if not self._in_readout:
            self._storage_ticks = self._ticks
        self._closed = block.last
        return True

    def cut(self) -> None:
        self._closed = True
        if self.verdict is None:
            self._intact = False

    def result(self) -> RecordedShot:
        intact = self._intact and self.verdict is not None
        samples = np.concatenate(self._parts)
        return RecordedShot(self.number, samples, self._storage_ticks, self.verdict, intact, tuple(self._applied))


def join_shots(items: Iterable[Block | BadFrame | Command | Hole],
               complain: Callable[[str], None]) -> Iterator[RecordedShot]:
    """Matches verdicts by their place in the recording, since a rig that restarts uses its shot numbers again."""
    # The newest is last. The one before it stays for one more frame, as it is terminated only after the next began.
    shots: list[_OpenShot] = []
    left_out = None
    for item in items:
        if isinstance(item, Command):
            for shot in shots:
                if shot.number == item.shot and shot.verdict is None:
                    shot.verdict = item
                    break
            continue

        while len(shots) > (0 if isinstance(item, Hole) else 1):
            yield shots.pop(0).result()
        if isinstance(item, BadFrame) and shots:
            shots[-1].cut()
        elif isinstance(item, Block):
            if item.first == 0 and not (shots and shots[-1].awaits_tick_0(item)):
                shots.append(_OpenShot(item))
                left_out = None
            if not (shots and shots[-1].take(item)) and len(item.samples) and item.shot != left_out:
                left_out = item.shot
                complain(f"shot {item.shot} has a gap, so its ticks from {item.first} on are left out; "
                         "blocks() has them")
    for shot in shots:
        yield shot.result()
