"""The bytes of a .smr file, as docs/reference/recording.md lays them out."""
from __future__ import annotations

import mmap
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from typing import NamedTuple

from ._errors import InputError

CONFIGURATION, FRAME, COMMAND, ACTION, HOLE, END = range(1, 7)

_MAGIC = b"\x89SMR\r\n\x1a\n"
_MARKER = b"\xf5REC"
_FILE_HEADER = struct.Struct("<8sIqI")  # magic, version, Unix milliseconds, checksum
_RECORD_HEADER = struct.Struct("<4sIQQII")  # marker, kind, sequence, nanoseconds, length, checksum
_CHECKSUM_BYTES = 4
_HEAD_BYTES = 1 << 16


class Record(NamedTuple):
    kind: int
    elapsed: float
    payload: bytes


@dataclass(frozen=True)
class Hole:
    """Records that a recording lacks, between `start` and `end` in seconds since the monitor started.

    Where the file is cut short, neither `end` nor the number of `records` can be known.
    """

    start: float
    end: float | None
    records: int | None
    cause: str

    def __str__(self) -> str:
        if self.end is None:
            return f"whatever came after {self.start:.3f} s is missing: {self.cause}"
        return f"{self.records} record(s) are missing between {self.start:.3f} s and {self.end:.3f} s: {self.cause}"


def read_start(path: str) -> datetime | None:
    """When the monitor started, or None if the header is damaged. Refuses what is no recording."""
    with open(path, "rb") as file:
        head = file.read(_HEAD_BYTES)
    if len(head) >= _FILE_HEADER.size and head.startswith(_MAGIC) and _is_sealed(head[:_FILE_HEADER.size]):
        _, version, milliseconds, _ = _FILE_HEADER.unpack_from(head)
        if version != 1:
            raise InputError(f"{path} is a recording of format version {version}, and this package reads version 1.")
        return datetime(1970, 1, 1, tzinfo=timezone.utc) + timedelta(milliseconds=milliseconds)
    at = head.find(_MARKER)
    if not head.startswith(_MAGIC) and (at < 0 or not _is_sealed(head[at:at + _RECORD_HEADER.size])):
        raise InputError(f"{path} is no recording made by `run --record`. For a file of samples, use replay().")
    return None


def read_records(path: str) -> Iterator[Record | Hole]:
    """Every intact record, with a hole wherever some are missing."""
    with open(path, "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        at = expected = 0
        latest = 0.0
        while 0 <= (at := data.find(_MARKER, at)) <= len(data) - _RECORD_HEADER.size:
            start = at + _RECORD_HEADER.size
            _, kind, sequence, nanoseconds, length, _ = _RECORD_HEADER.unpack_from(data, at)
            end = start + length + _CHECKSUM_BYTES
            if not (_is_sealed(data[at:start]) and sequence >= expected and end <= len(data)
                    and _is_sealed(body := data[start:end])):
                at += 1
                continue

            record = Record(kind, nanoseconds / 1e9, body[:-_CHECKSUM_BYTES])
            if kind == HOLE:
                cause = "while recording, " + record.payload.decode(errors="replace")
                yield Hole(latest, record.elapsed, sequence - expected + 1, cause)
            else:
                if sequence > expected:
                    yield Hole(latest, record.elapsed, sequence - expected, f"the file is damaged before byte {at}")
                yield record
            at = end
            expected = sequence + 1
            latest = record.elapsed
            if kind == END:
                if end < len(data):
                    yield Hole(latest, None, None, f"{len(data) - end} bytes follow the recording's end. "
                                                   "Keep recordings in separate files")
                return
        yield Hole(latest, None, None, "the file is cut short, or still being written")


def _is_sealed(data: bytes) -> bool:
    return zlib.crc32(memoryview(data)[:-_CHECKSUM_BYTES]) == int.from_bytes(data[-_CHECKSUM_BYTES:], "little")
