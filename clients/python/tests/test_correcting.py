"""The three- and nine-qubit codes, against the real tool."""
from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import syndrome_monitor as sm
from support import EXAMPLES, PATIENCE, Monitor
from syndrome_monitor._table import correction_table

THREE = {"code.name": "bit-flip-3", "input.sample_period": "100ns", "detector.false_alarm_rate": "1/s"}
NINE = {**THREE, "code.name": "bacon-shor-9", "shot.storage": "200us", "evidence.enabled": "false"}
TICKS = 2000


def parities(seed: int, *flips: tuple[int, int]) -> Any:
    """Z12 and Z23 at a tau_m of ten ticks, with each flip given as (qubit, tick)."""
    bits = np.zeros((TICKS, 3), int)
    for qubit, tick in flips:
        bits[tick:, qubit - 1] ^= 1
    return 1 - 2 * (bits[:, :-1] ^ bits[:, 1:]) + np.random.default_rng(seed).normal(0, 10**0.5, (TICKS, 2))


def names(corrections: Any) -> list[str]:
    return [f"{command.pauli}{command.qubit}" for command in corrections]


@pytest.fixture(scope="module")
def three() -> Iterator[Monitor]:
    with Monitor(THREE) as running:
        yield running


def test_a_shot_of_three_qubits_has_its_frame_and_corrections(three: Monitor) -> None:
    with three.rig() as rig:
        clean = rig.send_shot(parities(0))
        flipped = rig.send_shot(parities(1, (1, 300), (3, 1200)))

    assert (clean.cmd, clean.frame, clean.corrections, clean.gauge) == ("decode", [], [], None)
    assert (flipped.frame, names(flipped.corrections)) == (["X1", "X3"], ["X1", "X3"])
    assert [command.tick for command in flipped.corrections] == pytest.approx([400, 1300], abs=100)
    assert flipped.logical_error is not None and 0 <= flipped.logical_error < 0.1


def test_reported_pulses_are_not_taken_for_errors(three: Monitor) -> None:
    with three.rig() as rig:
        undone = rig.send_shot(parities(2, (2, 300), (2, 1000)), applied=[("X", 2, 1000)])
        echoes = [(1, tick) for tick in range(100, 1900, 24)]
        many = rig.send_shot(parities(3, *echoes), applied=[("X", qubit, tick) for qubit, tick in reversed(echoes)])

    assert (undone.frame, names(undone.corrections)) == ([], ["X2"])
    assert (len(echoes), many.frame, many.corrections) == (75, ["X1"], [])


def test_a_pulse_that_is_reported_too_late_terminates_the_shot(three: Monitor) -> None:
    with three.rig() as rig, rig.shot() as shot:
        shot.send(parities(4))
        shot.report_pulse("X", 1, shot.ticks - 1)

    assert shot.finish().cmd == "terminate"


@pytest.mark.parametrize("pulse", [("H", 1, 5), ("X", 0, 5), ("X", 1, -1), ("X", 1, 0.5), ("X1", 5), ("X", 1, 2001)])
def test_what_is_no_pulse_is_refused(three: Monitor, pulse: Any) -> None:
    with three.rig() as rig, pytest.raises(sm.InputError, match="is no pulse|beyond the shot's 2000 ticks"):
        rig.send_shot(parities(5), applied=[pulse])


def test_an_operator_decodes_a_streaming_shot_whose_late_pulse_stays_in_its_frame(three: Monitor) -> None:
    with three.rig() as rig, sm.Events(three.events) as events, rig.shot() as shot:
        shot.send(parities(6, (2, 300)))
        assert next(event for event in events if event["event"] == "correct")["qubit"] == 2
        sm.Control(three.control, timeout=PATIENCE).decode()
        while shot.verdict is None:
            time.sleep(0.001)
        assert (names(shot.take_corrections()), shot.take_corrections(), shot.frame) == (["X2"], [], ["X2"])
        shot.report_pulse("X", 2, TICKS)

    assert (shot.finish().frame, shot.frame) == (["X2"], [])


def test_the_example_corrects_each_qubit(three: Monitor) -> None:
    line = [sys.executable, str(EXAMPLES / "correct_three_qubits.py"), three.samples, three.commands]
    printed = subprocess.check_output(line, text=True, timeout=PATIENCE).splitlines()

    assert [text[-7:] for text in printed] == ["[0 0 0]"] * 3
    assert all(f"X{qubit} at tick" in text for qubit, text in enumerate(printed, 1))


def test_a_recording_and_its_replay_agree_with_the_rig(tmp_path: Path) -> None:
    with Monitor({**THREE, "shot.storage": "150us"}, "--record", tmp_path / "three.smr") as monitor:
        with monitor.rig() as rig:
            live = [rig.send_shot(parities(7, (3, 300))),
                    rig.send_shot(parities(8, (1, 300), (1, 900)), applied=[("X", 1, 900)])]
            with pytest.raises(sm.InputError, match="does not read these samples as 4 columns"):
                rig.send_shot(parities(9) + 0j, np.ones((200, 4)))
        monitor.stop()
    recording = sm.Recording(tmp_path / "three.smr")
    with pytest.warns(sm.MonitorWarning, match="has a gap"):
        shots = list(recording.shots())[:2]

    assert [(verdict.tick, verdict.frame) for verdict in live] == [(1499, ["X3"]), (1499, [])]
    assert (recording.code, recording.channels) == ("bit-flip-3", ["Z12", "Z23"])
    assert [shot.applied for shot in shots] == [(), (sm.Pulse("X", 1, 900),)]
    assert [shot.verdict and shot.verdict.corrections for shot in shots] == [verdict.corrections for verdict in live]
    verdicts = recording.verdicts().drop(columns="elapsed")
    assert (verdicts.frame.tolist(), verdicts.corrections.tolist()) == ([["X3"], [], None], [1, 1, 0])
    assert recording.corrections()[["shot", "pauli", "qubit"]].values.tolist() == [[0, "X", 3], [1, "X", 1]]
    with pytest.warns(sm.MonitorWarning):
        assert sm.replay(recording).dtypes.equals(verdicts.dtypes)


def test_an_array_replays_to_frames_and_corrections() -> None:
    shots = np.array([parities(10), parities(11, (2, 700))])

    corrections = sm.replay_corrections(shots, settings=THREE)

    assert sm.replay(shots, settings=THREE).frame.tolist() == [[], ["X2"]]
    assert corrections[["shot", "pauli", "qubit"]].values.tolist() == [[1, "X", 2]]
    assert corrections.time[0] == pytest.approx(80e-6, abs=10e-6)
    assert corrections.dtypes.equals(correction_table([]).dtypes)


def test_a_shot_of_nine_qubits_has_a_gauge_of_six_signs() -> None:
    # Z14 Z25 Z36 Z47 Z58 Z69, then the X channels. X5 flips Z25 and Z58.
    levels = np.ones((TICKS + 200, 12))
    levels[500:, [1, 4]] = -1
    levels[TICKS:, 6:] = 0
    samples = 0.8 * levels + np.random.default_rng(12).normal(0, 10**0.5, levels.shape)
    with Monitor(NINE) as monitor, monitor.rig() as rig:
        verdict = rig.send_shot(samples[:TICKS], samples[TICKS:])

    assert (verdict.cmd, verdict.gauge, verdict.frame) == ("decode", "+-++-+", ["X4"])
