"""A message from the monitor to the rig."""
from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

VERDICTS = ("decode", "terminate")


class Command(Mapping[str, Any]):
    """A verdict or another command: a mapping of its keys, which are attributes too.

    A key of the protocol that the command lacks reads as None. Any other name that it lacks is an AttributeError,
    so that a misspelt `gauge` cannot pass for an absent one. A verdict's `corrections` are no key: they are the
    `correct` commands of its shot, in order.
    """

    cmd: str
    shot: int
    tick: int
    sent: int | None
    gauge: str | None
    reason: str | None
    syndrome: str | None
    cause: str | None
    channel: str | None
    probability: float | None
    error_tick: int | None
    late_error: float | None
    frame: list[str] | None
    logical_error: float | None
    pauli: str | None
    qubit: int | None

    def __init__(self, keys: Mapping[str, Any], corrections: Iterable[Command] = ()) -> None:
        self.corrections = list(corrections)
        self._keys = {key: value for key, value in keys.items() if key != "v" and value is not None}

    def __getitem__(self, key: str) -> Any:
        return self._keys[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __repr__(self) -> str:
        return f"Command({self._keys})"

    if not TYPE_CHECKING:  # A type checker that saw this would accept every name.
        def __getattr__(self, name):
            if not name.startswith("_") and (name in Command.__annotations__ or name in self._keys):
                return self._keys.get(name)
            raise AttributeError(f"This command has no {name!r}, nor does the protocol name such a key.")
