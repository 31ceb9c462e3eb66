"""The bytes of a .smr file, as docs/reference/recording.md lays them out."""
from __future__ import annotations

import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from typing import BinaryIO, NamedTuple

from ._errors import InputError

CONFIGURATION, FRAME, COMMAND, ACTION, HOLE, END = range(1, 7)

_MAGIC = b"\x89SMR\r\n\x1a\n"
_MARKER = b"\xf5REC"
_FILE_HEADER = struct.Struct("<8sIqI")  # magic, version, Unix milliseconds, checksum
_RECORD_HEADER = struct.Struct("<4sIQQII")  # marker, kind, sequence, nanoseconds, length, checksum
_CHECKSUM_BYTES = 4
_LARGEST_PAYLOAD = 16 << 20
_SEARCH_BYTES = 1 << 16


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
        head = file.read(_SEARCH_BYTES)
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
    expected = 0
    latest = 0.0
    with open(path, "rb") as file:  # Not mapped, or a run that overwrites the file would crash the reader.
        while (found := _next_record(file, expected)) is not None:
            at, sequence, record = found
            if record.kind == HOLE:
                cause = "while recording, " + record.payload.decode(errors="replace")
                yield Hole(latest, record.elapsed, sequence - expected + 1, cause)
            else:
                if sequence > expected:
                    yield Hole(latest, record.elapsed, sequence - expected, f"the file is damaged before byte {at}")
                yield record
            expected = sequence + 1
            latest = record.elapsed
            if record.kind == END:
                if file.read(1):
                    yield Hole(latest, None, None, "more bytes follow the end. Keep recordings in separate files")
                return
    yield Hole(latest, None, None, "the file is cut short, or still being written")


def _next_record(file: BinaryIO, expected: int) -> tuple[int, int, Record] | None:
    """The offset, sequence number and content of the next record that is whole and no repeat of an earlier one."""
    at = file.tell()
    while len(head := file.read(_RECORD_HEADER.size)) == _RECORD_HEADER.size:
        marker, kind, sequence, nanoseconds, length, _ = _RECORD_HEADER.unpack(head)
        if marker == _MARKER and _is_sealed(head) and sequence >= expected and length <= _LARGEST_PAYLOAD:
            payload = file.read(length)
            if file.read(_CHECKSUM_BYTES) == _checksum(payload):
                return at, sequence, Record(kind, nanoseconds / 1e9, payload)
        file.seek(at + 1)
        ahead = file.read(_SEARCH_BYTES)
        distance = ahead.find(_MARKER)
        at = file.seek(at + 1 + (distance if distance >= 0 else max(len(ahead) - len(_MARKER), 0)))
    return None


def _is_sealed(data: bytes) -> bool:
    return data[-_CHECKSUM_BYTES:] == _checksum(data[:-_CHECKSUM_BYTES])


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(_CHECKSUM_BYTES, "little")
