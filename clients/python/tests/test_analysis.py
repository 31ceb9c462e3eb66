from __future__ import annotations

import datetime
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
import syndrome_monitor as sm
from support import DATA, SETTINGS, SHOTS, VERDICTS, outcomes
from syndrome_monitor._table import verdict_table
from syndrome_monitor._toml import assignments, parse


def test_a_file_replays_to_its_verdicts(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    np.save("@µ shots.npy", SHOTS)

    table = sm.replay("@µ shots.npy", settings=SETTINGS, report=tmp_path / "report.html")

    assert outcomes(table) == outcomes(VERDICTS)
    assert table.shot.tolist() == list(range(8))
    assert (table.gauge != "--").sum() == 7
    assert table.dtypes.equals(verdict_table([]).dtypes)
    assert (tmp_path / "report.html").exists()


def test_times_and_readout_means_are_numpys() -> None:
    table = sm.replay(SHOTS, settings=SETTINGS)
    decoded = table[table.cmd == "decode"]

    assert table.time.to_numpy() == pytest.approx(table.tick.to_numpy() * 100e-9, rel=1e-12)
    assert decoded[["readout_z13", "readout_z24"]].to_numpy() == pytest.approx(
        SHOTS[decoded.index, 1800:, 2:].mean(axis=1), abs=1e-4)
    assert table[table.reason == "syndrome"].readout_z13.isna().all()


def test_an_assumed_sample_period_is_said(caplog: pytest.LogCaptureFixture) -> None:
    sm.replay(SHOTS, settings={**SETTINGS, "input.sample_period": "100ns"})
    assert caplog.messages == []

    sm.replay(SHOTS, settings={"shot.storage": "180us"})
    assert ["100 ns is assumed" in message for message in caplog.messages] == [True]


def test_an_array_replays_with_python_values_as_settings() -> None:
    samples = (SHOTS[:, :, ::-1] * [2, -3, 4, 5] * 1j).astype(">c16").transpose(1, 2, 0)
    settings = {
        "input": {"channels": ("Z24", "Z13", "X34", "X12"), "gain": np.array([2, -3, 4, 5])},
        "input.iq_angle": np.float32(90),
        "shot.storage": datetime.timedelta(microseconds=180), "detector.integration": np.timedelta64(35_000, "ns"),
        "health.enabled": np.False_, "detector.theta": None}

    assert outcomes(sm.replay(samples, settings=settings, axes=["tick", "channel", "shot"])) == outcomes(VERDICTS)


@pytest.mark.parametrize("value, expected", [
    ('C:\\a "µ"\n', 'C:\\a "µ"\n'), ("1", "1"), (1e-7, 1e-7), (np.longdouble(0.5), 0.5), (True, True),
    (np.uint64(2**64 - 1), str(2**64 - 1)), (np.eye(2), [[1, 0], [0, 1]]), (pd.Timedelta(32, "ns"), "32.0ns"),
    (np.array([1, 2], "m8[ns]"), ["1.0ns", "2.0ns"]), (pd.Series([1, 2]), [1, 2])])
def test_values_become_toml(value: Any, expected: Any) -> None:
    assert parse(*assignments({"key": value})) == {"key": expected}


def test_a_whole_configuration_serves_as_settings() -> None:
    assert list(assignments({"version": 1, "shot": {"storage": "1us"}})) == ['shot.storage="1us"']


def test_a_table_has_its_columns_whatever_the_keys() -> None:
    verdict = {"shot": 2**64 - 1, "cmd": "decode", "tick": 1, "sent": 2**63 + 1, "readout_z13": 1, "frame": ["X2"]}

    table = verdict_table([verdict, {"shot": 0, "cmd": "terminate", "tick": 2}])

    assert table.dtypes[:-1].equals(verdict_table([]).dtypes)
    assert {key: table[key].tolist()[0] for key in verdict} == verdict
    assert set(table.dtypes[["time", "error_time", "readout_z13", "readout_z24"]]) == {np.dtype(float)}


def test_the_tools_errors_and_warnings_are_pythons() -> None:
    with pytest.raises(sm.InputError, match="^--set: there is no key detector.thetta. The nearest is detector.theta.$"):
        sm.replay(SHOTS, settings={"detector.thetta": 1})
    with pytest.warns(sm.MonitorWarning) as caught:
        sm.replay(DATA / "qutip-shots.npy")
    assert any(str(warning.message).startswith("unplanned-readout") for warning in caught)
    assert caught[0].filename == __file__


def test_a_missing_tool_is_named(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(sm.MonitorError, match="not on PATH"):
        sm.design()


def test_design_gives_the_rates_of_the_qubits() -> None:
    result = sm.design(tau_m="600ns", t1="1ms", t_phi="2ms", response_time="15us")

    assert result["response_time"] == pytest.approx(15e-6)
    assert result["projective"]["termination_rate"] == pytest.approx(4 * (1 / 2e-3 + 1 / 4e-3))


@pytest.mark.filterwarnings("ignore::syndrome_monitor.MonitorWarning")
def test_calibration_finds_the_transmons(transmon_file: Path, tmp_path: Path) -> None:
    shots = np.load(transmon_file)

    found = sm.calibrate(shots, tmp_path / "rig.toml", settings={"input.sample_period": "32ns"})

    # config/transmon.toml has these. The gains' standard error is about 1.2%.
    assert np.abs(found.configuration["input"]["gain"]) == pytest.approx([410, 520, 465, 380], rel=0.05)
    assert found.report.exists() and "Z13" in repr(found)
    assert 0.05 < (sm.replay(shots, found).cmd == "decode").mean() < 0.35
