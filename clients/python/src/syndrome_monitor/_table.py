"""Verdicts and corrections as tables."""
from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    import pandas as pd

# Text is `object` with None, since with pandas' NA `table.gauge != "--"` would drop the rows that have no gauge.
_VERDICT = {
    "shot": "uint64", "cmd": "object", "tick": "int64", "time": "float64", "gauge": "object", "reason": "object",
    "syndrome": "object", "cause": "object", "channel": "object", "probability": "float64", "error_tick": "float64",
    "error_time": "float64", "late_error": "float64",
}
_DETECTING = {**_VERDICT, "readout_z13": "float64", "readout_z24": "float64", "sent": "UInt64"}
_CORRECTING = {**_VERDICT, "frame": "object", "logical_error": "float64", "corrections": "int64", "sent": "UInt64"}
_CORRECTION = {"shot": "uint64", "tick": "int64", "time": "float64", "pauli": "object", "qubit": "int64"}


def verdict_table(verdicts: Sequence[Mapping[str, Any]], corrects: bool = False) -> pd.DataFrame:
    """Has the same columns and dtypes whichever keys occur. Keys of later releases follow them."""
    return _table(verdicts, _CORRECTING if corrects else _DETECTING, ignored=("v",))


def correction_table(corrections: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    return _table(corrections, _CORRECTION, ignored=("v", "cmd", "sent"))


def _table(rows: Sequence[Mapping[str, Any]], dtypes: dict[str, str], ignored: tuple[str, ...]) -> pd.DataFrame:
    import pandas as pd  # It is slow to import, and a rig does without.

    columns = {}
    for key in dict.fromkeys([*dtypes, *(key for row in rows for key in row if key not in ignored)]):
        values: list[Any] = [row.get(key) for row in rows]
        dtype = dtypes.get(key)
        if dtype == "UInt64":
            # By way of floats, as pandas would go, a stamp in nanoseconds loses its last digits.
            absent = np.array([value is None for value in values], bool)
            stamps = np.array([value or 0 for value in values], np.uint64)
            columns[key] = pd.Series(pd.arrays.IntegerArray(stamps, absent))
        elif dtype == "int64" and max(values, default=0) >= 2**63:
            columns[key] = pd.Series(values, dtype="uint64")  # A gap's tick is whatever a faulty rig gave as `first`.
        else:
            columns[key] = pd.Series(values, dtype=dtype)
    return pd.DataFrame(columns)
