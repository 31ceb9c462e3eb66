"""Reads a recorded frame, as leniently as the monitor does and no more."""
from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import msgpack
import numpy as np
from numpy.typing import NDArray

from ._pulses import MOST_IN_A_BLOCK, MOST_QUBITS, Pulse
from ._samples import WIRE_TYPES

_KEYS = {b"v", b"shot", b"first", b"dtype", b"data", b"layout", b"phase", b"last", b"lost", b"sent", b"applied"}


@dataclass(frozen=True, eq=False)
class Block:
    """Ticks of one shot, as the rig sent them. `elapsed` is their arrival, in seconds since the monitor started."""

    shot: int
    first: int
    samples: NDArray[Any]  # (tick, column), whichever layout was sent
    phase: str
    last: bool
    lost: bool
    sent: int | None
    elapsed: float
    applied: tuple[Pulse, ...] = ()


def read_block(frame: bytes, columns: int, elapsed: float) -> Block:
    """Raises a ValueError that says why, if the frame is no block."""
    try:
        # With raw=True, str and bin are alike. Old libraries have only the one, and others send keys as the other.
        keys = msgpack.unpackb(frame, raw=True, strict_map_key=False, object_pairs_hook=tuple)
    except ValueError:
        keys = None
    if not isinstance(keys, tuple):
        raise ValueError("it is not one MessagePack map")
    known = [(key.decode(), value) for key, value in keys if isinstance(key, bytes) and key in _KEYS]
    block = {key: value for key, value in known if value is not None}
    if len(dict(known)) < len(known):
        raise ValueError("a key is repeated")
    if _whole(block, "v") != 1:
        raise ValueError(f"v is {block['v']}")

    dtype = np.dtype(WIRE_TYPES[_word(block, "dtype", WIRE_TYPES, None)])
    data = block.get("data")
    if not isinstance(data, bytes) or len(data) % (columns * dtype.itemsize):
        raise ValueError(f"data is no whole number of ticks of {columns} columns")
    flat = np.frombuffer(data, dtype)
    planar = _word(block, "layout", ("interleaved", "planar"), b"interleaved") == "planar"
    return Block(
        shot=_whole(block, "shot"),
        first=_whole(block, "first"),
        samples=(flat.reshape(columns, -1).T if planar else flat.reshape(-1, columns)).copy(),
        phase=_word(block, "phase", ("storage", "readout"), b"storage"),
        last=_flag(block, "last"),
        lost=_flag(block, "lost"),
        sent=_whole(block, "sent") if "sent" in block else None,
        elapsed=elapsed,
        applied=_pulses(block.get("applied", [])))


def _pulses(items: Any) -> tuple[Pulse, ...]:
    if not isinstance(items, list) or len(items) > MOST_IN_A_BLOCK or not all(type(item) is tuple for item in items):
        raise ValueError(f"applied is no list of up to {MOST_IN_A_BLOCK} maps")
    maps = [{key.decode(errors="replace"): value for key, value in item if isinstance(key, bytes)} for item in items]
    pulses = tuple(Pulse(_word(keys, "pauli", ("X", "Y", "Z"), None), _whole(keys, "qubit"), _whole(keys, "tick"))
                   for keys in maps)
    if not all(1 <= pulse.qubit <= MOST_QUBITS for pulse in pulses):
        raise ValueError(f"a pulse's qubit is not from 1 to {MOST_QUBITS}")
    return pulses


def _whole(block: dict[str, Any], key: str) -> int:
    value: Any = block.get(key)
    if type(value) not in (int, float) or not 0 <= value < 2**64 or value != int(value):
        raise ValueError(f"{key} is {value!r:.40}")
    return int(value)


def _flag(block: dict[str, Any], key: str) -> bool:
    value = block.get(key, False)
    if value not in (0, 1):
        raise ValueError(f"{key} is {value!r:.40}")
    return bool(value)


def _word(block: dict[str, Any], key: str, words: Collection[str], default: bytes | None) -> str:
    value = block.get(key, default)
    word = value.decode(errors="replace") if isinstance(value, bytes) else None
    if word is None or word not in words:
        raise ValueError(f"{key} is {word or value!r:.40}")
    return word
