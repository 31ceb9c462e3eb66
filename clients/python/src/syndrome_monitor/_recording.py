"""What `run --record` wrote."""
from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import msgpack

from . import _toml
from ._blocks import Block, read_block
from ._command import VERDICTS, Command
from ._errors import InputError, warn
from ._recorded_shots import BadFrame, RecordedShot, join_shots
from ._records import COMMAND, CONFIGURATION, END, FRAME, Hole, Record, read_records, read_start
from ._table import verdict_table
from ._tool import FilePath, full_path

if TYPE_CHECKING:
    import pandas as pd

_MOST_WARNINGS = 20


class Recording:
    """A .smr file. Each method reads it anew, without the tool, and warns of whatever is missing or left out.

    `configuration` holds the monitor's settings by section, and `started` is its start in UTC. `sample_period` is in
    seconds. `channels` are in the order of the samples' columns, of which each has two (I, Q) if `iq` is True.
    """

    def __init__(self, path: FilePath) -> None:
        self._path = full_path(path)
        self.started = read_start(self._path)
        self.configuration: dict[str, Any] = _toml.parse(self._configuration_text())
        section = self.configuration["input"]
        self.channels: list[str] = section["channels"]
        self.iq = "iq_angle" in section
        self.sample_period = _toml.seconds(section["sample_period"])

    def __fspath__(self) -> str:
        return self._path

    def __repr__(self) -> str:
        return f"Recording({self._path!r})"

    def verdicts(self) -> pd.DataFrame:
        """The live verdicts, in the columns of `replay`, and `elapsed`: the seconds since the monitor started."""
        rows = []
        times = []
        for record in self._records(self._complainer()):
            if isinstance(record, Record) and (verdict := _verdict(record)):
                rows.append(verdict)
                times.append(record.elapsed)
        table = verdict_table(rows)
        table["time"] = table["tick"] * self.sample_period
        table["error_time"] = table["error_tick"] * self.sample_period
        table["elapsed"] = times
        return table.astype({"elapsed": "float64"})

    def shots(self) -> Iterator[RecordedShot]:
        """Each shot whose tick 0 was recorded, one at a time."""
        complain = self._complainer()
        return join_shots(self._items(complain), complain)

    def blocks(self) -> Iterator[Block]:
        """Every block, in the order of arrival."""
        return (item for item in self._items(self._complainer()) if isinstance(item, Block))

    def holes(self) -> list[Hole]:
        """Where records are missing. The list is empty for a whole recording."""
        return [record for record in read_records(self._path) if isinstance(record, Hole)]

    def _configuration_text(self) -> str:
        for record in read_records(self._path):
            if isinstance(record, Record) and record.kind in (CONFIGURATION, END):
                return record.payload.decode()
        raise InputError(f"{self._path} has no intact copy of its configuration, so its columns and times are unknown. "
                         "replay() can read it, given a config.")

    def _records(self, complain: Callable[[str], None]) -> Iterator[Record | Hole]:
        for record in read_records(self._path):
            if isinstance(record, Hole):
                complain(str(record))
            yield record

    def _items(self, complain: Callable[[str], None]) -> Iterator[Block | BadFrame | Command | Hole]:
        columns = len(self.channels) * (2 if self.iq else 1)
        for record in self._records(complain):
            if isinstance(record, Hole):
                yield record
            elif record.kind == FRAME:
                item: Block | BadFrame
                try:
                    item = read_block(record.payload, columns, record.elapsed)
                except ValueError as problem:
                    complain(f"the frame at {record.elapsed:.6f} s is no block, and is left out: {problem}")
                    item = BadFrame()
                yield item
            elif verdict := _verdict(record):
                yield verdict

    def _complainer(self) -> Callable[[str], None]:
        """Makes a function that warns, but not thousands of times in one reading."""
        count = 0

        def complain(text: str) -> None:
            nonlocal count
            count += 1
            if count <= _MOST_WARNINGS:
                warn(f"{self._path}: {text}.")
            elif count == _MOST_WARNINGS + 1:
                warn(f"{self._path}: more is missing or left out, without further warnings. holes() lists every hole.")

        return complain


def _verdict(record: Record) -> Command | None:
    if record.kind != COMMAND:
        return None
    command = Command(msgpack.unpackb(record.payload))
    return command if command.cmd in VERDICTS else None
