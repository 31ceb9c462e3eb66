"""The tool's `replay`, `calibrate` and `design`, as functions."""
from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _toml
from ._samples import as_array
from ._table import correction_table, verdict_table
from ._tool import FilePath, full_path, run

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Calibration:
    """What `calibrate` wrote. It can be given as a `config`, and prints as the results with their errors."""

    path: Path
    report: Path
    configuration: dict[str, Any]
    summary: str

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        return self.summary


def replay(source: ArrayLike | FilePath | Sequence[FilePath], config: FilePath | None = None,
           settings: Mapping[str, Any] | None = None, **options: Any) -> pd.DataFrame:
    """Runs the monitor on shots, and returns a row for each verdict.

    `source` is an array, as a rule (shot, tick, column), or one or several files of any format that the tool reads.
    `settings`, such as {"shot.storage": "180us"}, apply on top of the file `config`. Further keywords are options of
    the command, such as axes="tick,channel,shot", dataset="raw" or report="replay.html".
    """
    verdicts = _replayed("--verdicts", source, config, settings, options)
    return verdict_table(verdicts, corrects=any("corrections" in verdict for verdict in verdicts))


def replay_corrections(source: ArrayLike | FilePath | Sequence[FilePath], config: FilePath | None = None,
                       settings: Mapping[str, Any] | None = None, **options: Any) -> pd.DataFrame:
    """As `replay`, for a code that corrects errors, but returns a row for each `correct` command."""
    return correction_table(_replayed("--corrections", source, config, settings, options))


def calibrate(source: ArrayLike | FilePath | Sequence[FilePath], out: FilePath, config: FilePath | None = None,
              settings: Mapping[str, Any] | None = None, **options: Any) -> Calibration:
    """Measures a rig from its raw shots, and writes the configuration `out` with a report beside it.

    The arguments are those of `replay`. An array needs the setting "input.sample_period", and an `out` that exists
    needs overwrite=True.
    """
    path = Path(full_path(out))
    report = Path(full_path(options.pop("report", None) or path.with_suffix(".html")))
    with tempfile.TemporaryDirectory() as folder:
        summary = run("calibrate", _files(source, folder), config, settings, {**options, "out": path, "report": report})
    return Calibration(path, report, _toml.parse(path.read_text(encoding="utf-8")), summary.strip())


def design(config: FilePath | None = None, settings: Mapping[str, Any] | None = None, **options: Any) -> dict[str, Any]:
    """Chooses the detector's settings and predicts the code's rates, in seconds and per second.

    Further keywords are options of the command, such as tau_m="600ns", t1="50us", storage="32us" or out="rig.toml".
    """
    result: dict[str, Any] = json.loads(run("design", ["--json"], config, settings, options))
    return result


def _replayed(flag: str, source: Any, config: FilePath | None, settings: Mapping[str, Any] | None,
              options: Mapping[str, Any]) -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "rows.jsonl")
        run("replay", [*_files(source, folder), flag, path], config, settings, options)
        with open(path, encoding="utf-8") as lines:
            return [json.loads(line) for line in lines]


def _files(source: Any, folder: str) -> list[str]:
    items = source if isinstance(source, (list, tuple)) else [source]
    if items and all(isinstance(item, (str, os.PathLike)) for item in items):
        return [full_path(item) for item in items]
    path = os.path.join(folder, "array.npy")
    np.save(path, as_array(source, "The array"), allow_pickle=False)
    return [path]
