"""What the package raises, and how it warns."""
from __future__ import annotations

import inspect
import warnings


class MonitorError(Exception):
    """The monitor refused or failed. The base of this package's errors."""


class InputError(MonitorError, ValueError):
    """Samples, settings or a file cannot be used. The message says what would do."""


class NoAnswerError(MonitorError, TimeoutError):
    """No monitor is there, or it did not answer. A shot that is left without a verdict counts as terminated."""


class MonitorWarning(UserWarning):
    """A warning of the tool, or something missing from a recording or from the events."""


def warn(message: str) -> None:
    """Blames the caller's own line, however deep in the package the warning arises."""
    frame = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, MonitorWarning, stacklevel=level)
