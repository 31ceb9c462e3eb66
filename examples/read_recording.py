#!/usr/bin/env python3
"""Lists what a .smr recording holds, and shows how to get at its samples. Needs msgpack and numpy.

usage: read_recording.py FILE.smr
"""
import mmap
import struct
import sys
import zlib
from collections.abc import Iterator

import msgpack
import numpy as np

MAGIC, MARKER = b"\x89SMR\r\n\x1a\n", b"\xf5REC"
HEADER = struct.Struct("<4sIQQII")  # marker, kind, sequence, nanoseconds, length, CRC-32 of these
KINDS = {1: "configuration", 2: "frame", 3: "command", 4: "action", 5: "hole", 6: "end"}
DTYPES = {"i8": "i1", "i16": "<i2", "u16": "<u2", "i32": "<i4", "f32": "<f4", "f64": "<f8"}
COLUMNS = 4  # 8 for I and Q


def records(path: str) -> Iterator[tuple[str, float, bytes]]:
    """Every intact record as (kind, seconds, payload), with a hole wherever records are missing."""
    with open(path, "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        if data[:12] != MAGIC + struct.pack("<I", 1):
            sys.exit(f"{path} is no recording of format version 1.")
        at, expected, name = 0, 0, ""
        while 0 <= (at := data.find(MARKER, at)) <= len(data) - HEADER.size:
            _, kind, sequence, nanoseconds, length, checksum = HEADER.unpack_from(data, at)
            start, end = at + HEADER.size, at + HEADER.size + length
            if (zlib.crc32(data[at:start - 4]) != checksum or sequence < expected
                    or struct.pack("<I", zlib.crc32(data[start:end])) != data[end:end + 4]):
                at += 1
                continue
            name = KINDS.get(kind, "unknown")
            if sequence != expected and name != "hole":
                yield "hole", nanoseconds / 1e9, b"the file is damaged"
            yield name, nanoseconds / 1e9, data[start:end]
            at, expected = end + 4, sequence + 1
        if name != "end":
            yield "hole", float("nan"), b"the file is cut short"


def describe_frame(frame: bytes) -> str:
    try:
        block = msgpack.unpackb(frame)
        flat = np.frombuffer(block["data"], DTYPES[block["dtype"]])
        samples = flat.reshape(COLUMNS, -1).T if block.get("layout") == "planar" else flat.reshape(-1, COLUMNS)
        return f"shot {block['shot']} first {block['first']} ticks {len(samples)} sum {samples.sum(dtype=float):.6g}"
    except (ValueError, KeyError, TypeError):  # Frames are kept as they came, bad ones too.
        return f"{len(frame)} bytes that are no block"


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for kind, seconds, payload in records(sys.argv[1]):
        if kind == "frame":
            text = describe_frame(payload)
        elif kind == "command":
            text = str(msgpack.unpackb(payload))
        else:
            text = "" if kind == "end" else payload.decode(errors="replace")
        print(f"{seconds:.6f} {kind} {text}")


if __name__ == "__main__":
    main()
