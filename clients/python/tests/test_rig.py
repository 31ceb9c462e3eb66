"""The rig against the real monitor."""
from __future__ import annotations

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import syndrome_monitor as sm
from support import (LIVE_SETTINGS, PATIENCE, SHOTS, TRANSMON, VERDICTS, Monitor, free_endpoints, json_lines, outcome,
                     outcomes)


def eventually(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.mark.parametrize("dtype, order", [("<f4", "C"), (">f4", "F"), (">f8", "C"), ("longdouble", "F")])
def test_whole_shots_get_their_verdicts(rig: sm.Rig, dtype: str, order: Any) -> None:
    verdicts = [rig.send_shot(shot[:1800], shot[1800:]) for shot in SHOTS.astype(dtype, order=order)]

    assert outcomes(verdicts) == outcomes(VERDICTS)
    assert [verdict.shot for verdict in verdicts] == list(range(8))
    assert (verdicts[4].cmd, verdicts[4].tick, verdicts[4].gauge, verdicts[4].reason) == ("decode", 1999, "--", None)


def test_a_shot_without_readout_has_no_gauge(rig: sm.Rig) -> None:
    assert outcome(rig.send_shot(SHOTS[0, :1800])) == {"cmd": "decode", "tick": 1799}


def test_shot_numbers_wrap_at_64_bits(monitor: Monitor) -> None:
    with monitor.rig(first_shot=2**64 - 1) as rig:
        assert [rig.send_shot(shot[:1800]).shot for shot in SHOTS[:2]] == [2**64 - 1, 0]


def test_a_streamed_shot_hears_the_request_for_readout(rig: sm.Rig) -> None:
    with rig.shot() as shot:
        shot.send(SHOTS[4, :1799])
        assert not shot.readout_requested
        shot.send(SHOTS[4, 1799:1800])
        eventually(lambda: shot.readout_requested)
        shot.send(SHOTS[4, 1800:], readout=True)

    assert outcome(shot.verdict) == outcome(VERDICTS[4])


def test_a_streamed_shot_hears_an_early_terminate(rig: sm.Rig) -> None:
    with rig.shot() as shot:
        shot.send(SHOTS[3, :600])
        eventually(lambda: shot.verdict)
        assert outcome(shot.send(SHOTS[3, 600:700])) == outcome(VERDICTS[3])


def test_lost_samples_terminate_the_shot(rig: sm.Rig) -> None:
    with rig.shot() as shot:
        shot.send(SHOTS[0, :0], lost=True)
        shot.send(SHOTS[0, :1800])

    assert outcome(shot.verdict) == {"cmd": "terminate", "tick": 0, "reason": "gap", "cause": "lost"}


@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError])
def test_an_exception_terminates_a_shot_that_could_be_decoded(monitor: Monitor, rig: sm.Rig,
                                                              error: type[BaseException]) -> None:
    with sm.Events(monitor.events, timeout=PATIENCE) as events:
        with pytest.raises(error), rig.shot() as shot:
            shot.send(SHOTS[0, :1800])
            raise error
        published = next(event for event in events if event["event"] == "verdict" and event["tick"] == 1800)

    assert (published["shot"], published["cmd"], published["cause"]) == (0, "terminate", "lost")
    assert outcome(rig.send_shot(SHOTS[4, :1800], SHOTS[4, 1800:])) == outcome(VERDICTS[4])


def test_a_shot_that_is_left_open_gives_way_to_the_next(rig: sm.Rig) -> None:
    forgotten = rig.shot()
    forgotten.send(SHOTS[0, :500])

    assert outcome(rig.send_shot(SHOTS[4, :1800], SHOTS[4, 1800:])) == outcome(VERDICTS[4])
    with pytest.raises(sm.MonitorError, match="Shot 0 was given up"):
        forgotten.finish()


def test_an_operator_reads_out_and_terminates(monitor: Monitor, rig: sm.Rig) -> None:
    control = sm.Control(monitor.control, timeout=PATIENCE)
    rig.send_shot(SHOTS[0, :1800])
    with rig.shot() as shot:
        shot.send(SHOTS[2, :500])
        eventually(lambda: control.status()["open_shot"] == 1)
        assert control.decode() == 1
        eventually(lambda: shot.readout_requested)
        assert control.terminate() == 1

    assert dict(shot.finish()) == {"cmd": "terminate", "shot": 1, "tick": 499, "reason": "operator"}
    with pytest.raises(sm.MonitorError, match="No shot awaits a verdict"):
        control.terminate()


def test_a_stall_a_shutdown_and_a_crash_end_only_their_own_shots() -> None:
    with Monitor({**LIVE_SETTINGS, "link.stall_timeout": "50ms"}) as monitor, monitor.rig() as rig:
        with rig.shot() as shot:
            shot.send(SHOTS[0, :300])
            eventually(lambda: shot.verdict)
        assert outcome(shot.verdict) == {"cmd": "terminate", "tick": 299, "reason": "stall"}

    with Monitor(LIVE_SETTINGS) as monitor, monitor.rig() as rig:
        control = sm.Control(monitor.control, timeout=PATIENCE)
        with rig.shot() as shot:
            shot.send(SHOTS[0, :300])
            eventually(lambda: control.status()["open_shot"] == 0)
            monitor.stop()
            shot.send(SHOTS[0, 300:600])
        assert outcome(shot.verdict) == {"cmd": "terminate", "tick": 299, "reason": "shutdown"}

        monitor.start()
        with pytest.raises(sm.NoAnswerError, match="Shot 1 has no verdict.*broke"), rig.shot() as shot:
            shot.send(SHOTS[0, :300])
            monitor.process.kill()
            monitor.process.wait()

        monitor.start()
        verdict = rig.send_shot(SHOTS[4, :1800], SHOTS[4, 1800:])
        assert (verdict.shot, verdict.gauge) == (2, "--")


def test_an_absent_monitor_is_named() -> None:
    samples, commands = free_endpoints(2)
    with pytest.raises(sm.NoAnswerError, match=f"No monitor answers at {samples}"):
        sm.Rig(samples, commands, timeout=0.1)
    with pytest.raises(sm.NoAnswerError, match="No monitor answers.*link.control"):
        sm.Control(samples, timeout=0.1).status()
    with pytest.raises(sm.NoAnswerError, match="No monitor answers.*link.events"):
        sm.Events(samples, timeout=0.1)
    with pytest.raises(sm.InputError, match="link.commands without its @"):
        sm.Rig(samples, "@" + commands)


def test_swapped_ports_are_named(monitor: Monitor) -> None:
    with pytest.raises(sm.NoAnswerError, match="ports swapped"):
        sm.Rig(monitor.commands, monitor.samples, timeout=1.5)


def test_a_second_rig_is_told_of_the_first(monitor: Monitor, rig: sm.Rig) -> None:
    with pytest.raises(sm.NoAnswerError, match="one rig at a time"):
        sm.Rig(monitor.samples, monitor.commands, timeout=1.5)
    assert rig.send_shot(SHOTS[0, :1800]).cmd == "decode"


def test_columns_that_the_monitor_counts_otherwise_are_an_error(rig: sm.Rig) -> None:
    # As four columns, these are the very samples of a good shot.
    with pytest.raises(sm.InputError, match="does not read these samples as 8 columns"):
        rig.send_shot(SHOTS[0, :1800].reshape(900, 8))
    with pytest.raises(sm.InputError, match="does not read these samples as 2 columns"):
        rig.send_shot(SHOTS[0, :1800].reshape(3600, 2))
    assert rig.send_shot(SHOTS[2, :1800]).cmd == "decode"


def test_transmons_in_int16_or_complex_and_then_miswired(transmon_file: Path, tmp_path: Path) -> None:
    shots = np.load(transmon_file)[:400]
    as_complex = np.asfortranarray(shots[..., 0::2] + 1j * shots[..., 1::2]).astype(">c8")
    miswired = as_complex[200:, :, [0, 2, 1, 3]]
    sent = [*shots[:100], *as_complex[100:200], *miswired]
    path = tmp_path / "run.smr"
    with Monitor({}, "--config", TRANSMON, "--record", path, "--verdicts", tmp_path / "v.jsonl") as monitor:
        with monitor.rig() as rig:
            verdicts = [rig.send_shot(shot[:1000], shot[1000:]) for shot in sent]
        monitor.stop()

    assert outcomes(verdicts) == outcomes(json_lines(tmp_path / "v.jsonl"))
    assert outcomes(verdicts[:200]) == outcomes(sm.replay(shots[:200], TRANSMON))
    assert 10 < sum(verdict.cmd == "decode" for verdict in verdicts[:200]) < 60  # Errors alone leave exp(-1.9).
    assert {verdict.cmd for verdict in verdicts[200:]} == {"terminate"}
    assert (verdicts[-1].reason, verdicts[-1].cause) == ("bad-data", "offset")  # Each channel has its own.

    recording = sm.Recording(path)
    recorded = list(recording.shots())
    table = recording.verdicts()
    assert recording.iq and recording.sample_period == 32e-9
    assert np.array_equal([shot.samples for shot in recorded[:200]], shots[:200])
    assert {(shot.samples.dtype.name, shot.storage_ticks, shot.intact) for shot in recorded[:100]} == {
        ("int16", 1000, True)}
    assert [shot.verdict for shot in recorded] == verdicts
    assert table.sent.tolist() == [verdict.sent for verdict in verdicts]
    assert table.error_time.max() == pytest.approx(max(verdict.error_tick or 0 for verdict in verdicts) * 32e-9)
