from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import pytest
import syndrome_monitor as sm
from support import LIVE_SETTINGS, PATIENCE, TRANSMON, Monitor, tool


@pytest.fixture(scope="session")
def monitor() -> Iterator[Monitor]:
    with Monitor(LIVE_SETTINGS) as running:
        sm.Control(running.control, timeout=PATIENCE).status()
        yield running


@pytest.fixture
def rig(monitor: Monitor) -> Iterator[sm.Rig]:
    with monitor.rig() as connected:
        yield connected


@pytest.fixture(scope="session")
def transmon_file(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Raw I/Q shots in int16 of qubits with a T1 of 50 us: 1000 ticks of storage and 375 of readout."""
    path = tmp_path_factory.mktemp("transmon") / "shots.npy"
    tool("emulate", "--config", TRANSMON, "--shots", 1000, "--seed", 3, "--raw", "--out", path)
    return path
