"""Between Python's values and the configuration's."""
from __future__ import annotations

import datetime
import json
import os
import re
import sys
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from ._errors import InputError

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

_SECONDS = {"ps": "1e-12", "ns": "1e-9", "us": "1e-6", "µs": "1e-6", "ms": "1e-3", "s": "1", "min": "60", "h": "3600"}


def parse(text: str) -> dict[str, Any]:
    sections: dict[str, Any] = tomllib.loads(text)
    return sections


def seconds(time: str) -> float:
    """Reads a time as the tool writes it, such as "32ns"."""
    match = re.fullmatch(rf"([0-9.eE+-]+) *({'|'.join(_SECONDS)})", time)
    if match is None:
        raise InputError(f'{time!r} is no time such as "32ns".')
    return float(Decimal(match[1]) * Decimal(_SECONDS[match[2]]))


def assignments(settings: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    """Gives KEY=VALUE for each `--set`. Keys are dotted or nested, and None takes a key back to its default."""
    for name, value in settings.items():
        key = f"{prefix}{name}"
        if isinstance(value, Mapping):
            yield from assignments(value, f"{key}.")
        elif key != "version":  # A whole configuration has this, but it is the file's and no setting.
            yield f"{key}={'default' if value is None else _value(value, key)}"


def _value(value: Any, key: str) -> str:
    if isinstance(value, (np.timedelta64, datetime.timedelta)):
        # The Timedelta of pandas has nanoseconds, which numpy would drop from it.
        span = value.to_timedelta64() if hasattr(value, "to_timedelta64") else np.timedelta64(value)
        return f'"{float(span / np.timedelta64(1, "ns"))!r}ns"'
    if isinstance(value, np.floating):
        value = float(value)
    elif hasattr(value, "unit") or hasattr(value, "units"):
        raise InputError(f'{key} is {value!r}. Write a quantity as text, such as "180us".')
    elif isinstance(value, np.ndarray) and value.ndim:
        value = list(value)  # tolist() would turn times into bare integers.
    elif hasattr(value, "tolist"):
        value = value.tolist()

    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        return str(value) if value < 2**63 else f'"{value}"'  # TOML's integers are signed.
    if isinstance(value, float):
        return repr(value)
    if isinstance(value, (str, os.PathLike)):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    if isinstance(value, (list, tuple, range)):
        return f"[{', '.join(_value(item, key) for item in value)}]"
    raise InputError(f'{key} is {value!r}. A setting is text such as "180us", a number, a bool, a timedelta, '
                     "or a list of those.")
