"""The pulses that a rig applies, and products of Pauli operators."""
from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import Any, NamedTuple

from ._errors import InputError

MOST_IN_A_BLOCK = 64
MOST_QUBITS = 16

# In this order, the exclusive or of two places is the place of their product.
_PAULIS = "IXZY"


class Pulse(NamedTuple):
    """A Pauli operator that the rig applied. Qubits count from 1, and `tick` is the shot's first after the pulse."""

    pauli: str
    qubit: int
    tick: int


class PulseQueue:
    """A shot's pulses. Each waits for the block that holds its tick, since the monitor takes only so many ahead."""

    def __init__(self) -> None:
        self.reported: list[Pulse] = []
        self._unsent: list[Pulse] = []

    def add(self, pulse: Pulse) -> None:
        self.reported.append(pulse)
        self._unsent = sorted([*self._unsent, pulse], key=lambda unsent: unsent.tick)

    def ticks_that_fit(self, first: int, wanted: int) -> int:
        """How many of these ticks one block can hold together with their pulses."""
        if len(self._unsent) <= MOST_IN_A_BLOCK:
            return wanted
        return max(1, min(wanted, self._unsent[MOST_IN_A_BLOCK].tick - first))

    def take(self, before: int) -> list[Pulse]:
        due = [pulse for pulse in self._unsent if pulse.tick < before]
        del self._unsent[:len(due)]
        return due


def checked_pulse(values: Any) -> Pulse:
    try:
        pauli, qubit, tick = values
        pulse = Pulse(str(pauli), operator.index(qubit), operator.index(tick))
        if pulse.pauli in ("X", "Y", "Z") and 1 <= pulse.qubit <= MOST_QUBITS and 0 <= pulse.tick < 2**64:
            return pulse
    except (TypeError, ValueError):
        pass
    raise InputError(f"{values!r:.80} is no pulse. Give X, Y or Z, the qubit counted from 1, and the whole tick "
                     'counted from the start of the shot, such as ("X", 2, 1500).')


def product(factors: Iterable[Any]) -> list[str]:
    """Of things with a `pauli` and a `qubit`, up to phase and in the form of a decode's frame."""
    on_qubit: dict[int, int] = {}
    for factor in factors:
        on_qubit[factor.qubit] = on_qubit.get(factor.qubit, 0) ^ _PAULIS.index(factor.pauli)
    return [f"{_PAULIS[place]}{qubit}" for qubit, place in sorted(on_qubit.items()) if place]
