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
from ._table import correction_table, verdict_table
from ._tool import FilePath, full_path

if TYPE_CHECKING:
    import pandas as pd

_MOST_WARNINGS = 20
_DETECTING_CODE = "bacon-shor-4"


class Recording:
    """A .smr file. Each method reads it anew, without the tool, and warns of whatever is missing or left out.

    `configuration` holds the monitor's settings by section, and `started` is its start in UTC. `sample_period` is in
    seconds. `channels` are in the order of the samples' columns, of which each has two (I, Q) if `iq` is True.
    `code` is the code's name.
    """

    def __init__(self, path: FilePath) -> None:
        self._path = full_path(path)
        self.started = read_start(self._path)
        self.configuration: dict[str, Any] = _toml.parse(self._configuration_text())
        self.code: str = self.configuration.get("code", {}).get("name", _DETECTING_CODE)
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
        corrects = self.code != _DETECTING_CODE
        verdicts = [(command, elapsed) for command, elapsed in self._commands() if command.cmd in VERDICTS]
        rows = [{**verdict, "corrections": len(verdict.corrections)} if corrects else {**verdict}
                for verdict, _ in verdicts]
        table = verdict_table(rows, corrects)
        table["error_time"] = table["error_tick"] * self.sample_period
        return self._with_times(table, [elapsed for _, elapsed in verdicts])

    def corrections(self) -> pd.DataFrame:
        """The live `correct` commands, in the columns of `replay_corrections`, and `elapsed`."""
        sent = [(command, elapsed) for command, elapsed in self._commands() if command.cmd == "correct"]
        return self._with_times(correction_table([command for command, _ in sent]), [elapsed for _, elapsed in sent])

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

    def _with_times(self, table: pd.DataFrame, elapsed: list[float]) -> pd.DataFrame:
        table["time"] = table["tick"] * self.sample_period
        table["elapsed"] = elapsed
        return table.astype({"elapsed": "float64"})

    def _commands(self) -> Iterator[tuple[Command, float]]:
        reader = _CommandReader()
        for record in self._records(self._complainer()):
            if isinstance(record, Record) and record.kind == COMMAND:
                yield reader.read(record), record.elapsed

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
        reader = _CommandReader()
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
            elif record.kind == COMMAND and (command := reader.read(record)).cmd in VERDICTS:
                yield command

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


class _CommandReader:
    """Gives each verdict the corrections that came before it."""

    def __init__(self) -> None:
        self._corrections: list[Command] = []

    def read(self, record: Record) -> Command:
        command = Command(msgpack.unpackb(record.payload))
        if command.cmd == "correct":
            self._corrections.append(command)
        elif command.cmd in VERDICTS:
            # The verdict before may lie in a hole.
            command.corrections = [correction for correction in self._corrections if correction.shot == command.shot]
            self._corrections = []
        return command
