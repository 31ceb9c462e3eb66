"""The bridges against fakes of the vendors' calls, with the signatures, shapes and types that their sources have."""
from __future__ import annotations

import runpy
import sys
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
import pytest
import syndrome_monitor as sm
from support import EXAMPLES, LIVE_SETTINGS, SHOTS, TRANSMON, VERDICTS, Monitor, outcomes

QICK = runpy.run_path(str(EXAMPLES / "qick_bridge.py"))


class QickProgram:
    """As AcquireMixin in qick_asm.py: floats less the readout's offset, and no axis for a single repetition."""

    def __init__(self, shots: Any, trigs: int = 1) -> None:
        self.shots = shots
        self.ro_chs = {channel: {"length": shots.shape[1], "trigs": trigs} for channel in range(4)}

    def acquire_decimated(self, soc: object, *, progress: bool = True) -> list[Any]:
        readouts = [self.shots[:, :, 2 * channel:2 * channel + 2] + 0.5 for channel in self.ro_chs]
        return [readout[0] if len(readout) == 1 else readout for readout in readouts]


class AlazarBoard:
    """As Board in atsapi.py. It fills buffers in the order of posting, and owns their memory until then."""

    def __init__(self, codes: Any, buffers: list[Any]) -> None:
        self.codes = codes
        self.memory = {buffer.addr: buffer.buffer for buffer in buffers}
        self.posted: list[int] = []
        self.state = "idle"

    def setRecordSize(self, preTriggerSamples: int, postTriggerSamples: int) -> None:
        assert (preTriggerSamples, postTriggerSamples) == (0, self.codes.shape[1])

    def beforeAsyncRead(self, channels: int, transferOffset: int, samplesPerRecord: int, recordsPerBuffer: int,
                        recordsPerAcquisition: int, flags: int) -> None:
        assert (channels, transferOffset, samplesPerRecord) == (15, 0, self.codes.shape[1])
        groups = self.codes[:recordsPerAcquisition].reshape(-1, recordsPerBuffer, samplesPerRecord, 4)
        self.fillings = iter(groups if flags & 0x1000 else groups.transpose(0, 3, 1, 2))
        self.state = "armed"

    def postAsyncBuffer(self, buffer: int, bufferLength: int) -> None:
        assert self.state != "idle" and bufferLength == self.memory[buffer].nbytes
        self.memory[buffer][:] = 0
        self.posted.append(buffer)

    def startCapture(self) -> None:
        self.state = "capturing"

    def waitAsyncBufferComplete(self, buffer: int, timeout_ms: int) -> None:
        assert self.state == "capturing" and buffer == self.posted.pop(0)
        self.memory[buffer][:] = next(self.fillings).ravel()

    def abortAsyncRead(self) -> None:
        self.state = "idle"
        self.posted.clear()


def test_qick_shots_get_the_verdicts_of_their_replay(transmon_file: Path) -> None:
    shots = np.load(transmon_file)[:20]
    with Monitor({}, "--config", TRANSMON) as monitor, monitor.rig() as rig:
        verdicts = [*QICK["run"](rig, QickProgram(shots[:1]), None, 1000),
                    *QICK["run"](rig, QickProgram(shots[1:]), None, 1000)]

    assert outcomes(verdicts) == outcomes(sm.replay(shots + 0.5, TRANSMON))
    assert {verdict.cmd for verdict in verdicts} == {"decode", "terminate"}


def test_qick_averages_and_pieces_are_refused() -> None:
    with pytest.raises(ValueError, match="average"):
        QICK["acquire"](SimpleNamespace(rounds=100), None)
    with pytest.raises(ValueError, match="once a shot"):
        QICK["acquire"](QickProgram(np.zeros((1, 9, 8)), trigs=2), None)


def test_alazar_records_get_their_verdicts(monkeypatch: pytest.MonkeyPatch) -> None:
    atsapi: Any = SimpleNamespace(
        CHANNEL_A=1, CHANNEL_B=2, CHANNEL_C=4, CHANNEL_D=8,
        ADMA_EXTERNAL_STARTCAPTURE=0x1, ADMA_NPT=0x200, ADMA_INTERLEAVE_SAMPLES=0x1000)
    monkeypatch.setitem(sys.modules, "atsapi", atsapi)
    bridge = runpy.run_path(str(EXAMPLES / "alazar_bridge.py"))
    codes = np.round(SHOTS * 400 + 8192).astype("u2") << 2  # 14 bits, at the top of 16
    buffers = [SimpleNamespace(addr=4096 * n, size_bytes=32_000, buffer=np.empty(16_000, "u2")) for n in (8, 16, 24)]
    board = AlazarBoard(codes, buffers)

    with Monitor({**LIVE_SETTINGS, "input.offset": "32768", "input.gain": "1600"}) as monitor, monitor.rig() as rig:
        assert outcomes(bridge["run"](rig, board, buffers, 2000, 8, 1800)) == outcomes(VERDICTS)
        with pytest.raises(sm.InputError):
            bridge["run"](rig, board, buffers, 2000, 8, 0)
    assert board.state == "idle"
