"""Runs the `syndrome-monitor` on PATH, and turns what it says into exceptions and warnings."""
from __future__ import annotations

import logging
import os
import re
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from typing import Any, Union

from ._errors import InputError, MonitorError, warn
from ._toml import assignments

FilePath = Union[str, "os.PathLike[str]"]

_BAD_INPUT = 2
_MESSAGE_START = re.compile(r"^(?:\d\d:\d\d:\d\d ([A-Z]{3}) |error: )", re.MULTILINE)
_LOG = logging.getLogger("syndrome_monitor")

# The tool only remarks on this, but a notebook shows no remarks, and every time in the results rests on it.
_ASSUMED_PERIOD = "Nothing states the sample period"


def full_path(path: FilePath) -> str:
    """A name that begins with - or @ would be taken for an option."""
    return os.path.abspath(os.path.expanduser(path))


def run(command: str, arguments: Sequence[str], config: FilePath | None, settings: Mapping[str, Any] | None,
        options: Mapping[str, Any]) -> str:
    """Returns the standard output."""
    line = [_find(), command, *arguments]
    if isinstance(config, Mapping):
        raise InputError("config is the path of a TOML file. Give keys and their values as settings={...}.")
    if config is not None:
        line += ["--config", full_path(config)]
    for assignment in assignments(settings or {}):
        line += ["--set", assignment]
    for name, value in options.items():
        line += _option(name, value)

    result = subprocess.run(line, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace",
                            env={**os.environ, "NO_COLOR": "1"})
    before, *parts = _MESSAGE_START.split(result.stderr)
    errors = [before.strip()]
    for level, text in zip(parts[::2], parts[1::2]):
        if level == "WRN":
            warn(text.strip())
        elif level == "INF":
            _LOG.log(logging.WARNING if text.startswith(_ASSUMED_PERIOD) else logging.INFO, "%s", text.strip())
        else:
            errors.append(text.strip())
    message = "\n".join(filter(None, errors))
    if result.returncode != 0:
        error = InputError if result.returncode == _BAD_INPUT else MonitorError
        raise error(message or f"syndrome-monitor {command} ended with exit code {result.returncode}.")
    if message:
        warn(message)
    return result.stdout


def _find() -> str:
    path = shutil.which("syndrome-monitor")
    if path is None:
        raise MonitorError("syndrome-monitor is not on PATH. This package runs that tool, which is installed apart "
                           "from it, as a rule into ~/.dotnet/tools. A notebook has the PATH that Jupyter began with.")
    return path


def _option(name: str, value: Any) -> list[str]:
    flag = "--" + name.replace("_", "-")
    if value is None or isinstance(value, bool):
        return [flag] if value else []
    if isinstance(value, os.PathLike):
        return [flag, full_path(value)]
    return [flag, ",".join(map(str, value)) if isinstance(value, (list, tuple)) else str(value)]
