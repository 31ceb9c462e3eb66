#!/usr/bin/env python3
"""A rig of the three-qubit code that applies each correction during the shot. Put your hardware in place of Qubits.

    syndrome-monitor run --set code.name=bit-flip-3 &
    python3 examples/correct_three_qubits.py

usage: correct_three_qubits.py [SAMPLES_ENDPOINT COMMANDS_ENDPOINT]
"""
import sys
import time
from typing import Any

import numpy as np
import syndrome_monitor as sm

BLOCKS, BLOCK_TICKS, FLIP_TICK = 30, 100, 500
NOISE = np.sqrt(10)  # The square root of tau_m over the sample period, which are 1 us and 100 ns by default.


class Qubits:
    """Three made-up bits, and a digitizer that counts its ticks."""

    def __init__(self, seed: int) -> None:
        self.bits = np.zeros(3, int)
        self.tick = 0
        self._random = np.random.default_rng(seed)

    def flip(self, qubit: int) -> None:
        self.bits[qubit - 1] ^= 1

    def read(self) -> Any:
        """The next block of Z12 and Z23, in which even parity reads +1."""
        time.sleep(0.005)
        self.tick += BLOCK_TICKS
        return 1 - 2 * (self.bits[:-1] ^ self.bits[1:]) + self._random.normal(0, NOISE, (BLOCK_TICKS, 2))


with sm.Rig(*sys.argv[1:]) as rig:
    for victim in 1, 2, 3:
        qubits = Qubits(seed=victim)
        with rig.shot() as shot:
            while qubits.tick < BLOCKS * BLOCK_TICKS and not shot.send(qubits.read()):
                if qubits.tick == FLIP_TICK:
                    qubits.flip(victim)
                for command in shot.take_corrections():
                    qubits.flip(command["qubit"])
                    shot.report_pulse(command["pauli"], command["qubit"], qubits.tick)
        for operator in shot.frame:  # What came too late for a pulse.
            qubits.flip(int(operator[1:]))
        verdict = shot.finish()
        corrections = [f"X{command.qubit} at tick {command.tick}" for command in verdict.corrections]
        print(f"Qubit {victim} flipped: {verdict.cmd} after {', '.join(corrections)}; the bits are {qubits.bits}")
