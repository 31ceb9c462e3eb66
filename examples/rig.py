#!/usr/bin/env python3
"""The wire protocol on bare pyzmq, as a model for other languages. In Python, start from send_shots.py instead.

It plays the shots of a .npy file of (shot, tick, channel), and prints each verdict as a JSON line:

    syndrome-monitor run --set shot.storage=180us --set detector.integration=35us &
    python3 examples/rig.py tests/data/qutip-shots.npy --storage-ticks 1800

Needs numpy, pyzmq and msgpack.
"""
from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterator
from typing import Any

import msgpack
import numpy as np
import zmq

BLOCK_TICKS = 200
PATIENCE_MS = 30_000


def acquire(trace: Any, storage_ticks: int | None) -> Iterator[dict[str, Any]]:
    """One shot's blocks. A row is one tick of X12, X34, Z13, Z24. This pulse sequence starts its readout by itself."""
    storage = len(trace) if storage_ticks is None else min(storage_ticks, len(trace))
    for phase, start, end in ("storage", 0, storage), ("readout", storage, len(trace)):
        for first in range(start, end, BLOCK_TICKS):
            samples = trace[first:min(first + BLOCK_TICKS, end)]
            yield {"first": first, "phase": phase, "last": first + len(samples) == len(trace),
                   "dtype": "f32", "data": samples.astype("<f4").tobytes()}


def obey(command: dict[str, Any]) -> None:
    """terminate: discard the qubit. decode: apply X1X2 if the gauge is "--", then the inverse encoding."""
    print(json.dumps({key: value for key, value in command.items() if key != "v"}), flush=True)


def receive_verdict(commands: Any, shot: int, wait: bool) -> dict[str, Any] | None:
    """A rig that leaves the timing to the monitor would also act on "readout" here, by turning X12 and X34 off.

    One of a correcting code may pass over "correct" too, since the decode's "frame" lists what is to be undone.
    """
    while wait or commands.poll(0):
        command: dict[str, Any] = msgpack.unpackb(commands.recv())
        if command["cmd"] in ("terminate", "decode") and command["shot"] == shot:
            return command
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("traces", help="a .npy file of (shot, tick, channel)")
    parser.add_argument("--storage-ticks", type=int, help="the tick at which the readout phase starts (default: none)")
    parser.add_argument("--samples", default="tcp://127.0.0.1:5555")
    parser.add_argument("--commands", default="tcp://127.0.0.1:5556")
    args = parser.parse_args()

    context = zmq.Context()
    context.linger, context.rcvtimeo, context.sndtimeo = 1000, PATIENCE_MS, PATIENCE_MS
    samples, commands = context.socket(zmq.PUSH), context.socket(zmq.PULL)
    samples.connect(args.samples)
    commands.connect(args.commands)
    try:
        commands.recv()  # The first heartbeat: the monitor is ready.
        for shot, trace in enumerate(np.load(args.traces, mmap_mode="r")):
            verdict = None
            for block in acquire(trace, args.storage_ticks):
                samples.send(msgpack.packb({"v": 1, "shot": shot} | block))
                if verdict := receive_verdict(commands, shot, wait=block["last"]):
                    obey(verdict)
                    break
    except zmq.Again:
        sys.exit(f"No word from the monitor at {args.commands}. Without a verdict, treat the shot as terminated.")


if __name__ == "__main__":
    main()
