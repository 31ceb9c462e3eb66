from __future__ import annotations

import struct
import zlib
from pathlib import Path
from typing import Any

import msgpack
import numpy as np
import pytest
import syndrome_monitor as sm
from support import DATA, json_lines, outcomes

KEPT = DATA / "recording-v1.smr"
TWO_CHANNELS = b'[input]\nsample_period = "0.4ns"\nchannels = ["Z12", "Z23"]\n'


def write(folder: Path, *records: tuple[int, bytes], configuration: bytes = TWO_CHANNELS, version: int = 1) -> Path:
    """A recording as docs/reference/recording.md describes it, with a record each second."""
    def sealed(data: bytes) -> bytes:
        return data + struct.pack("<I", zlib.crc32(data))

    data = sealed(b"\x89SMR\r\n\x1a\n" + struct.pack("<Iq", version, 86_400_000))
    for number, (kind, payload) in enumerate([(1, configuration), *records, (6, configuration)]):
        data += sealed(b"\xf5REC" + struct.pack("<IQQI", kind, number, number * 10**9, len(payload))) + sealed(payload)
    (folder / "made.smr").write_bytes(data)
    return folder / "made.smr"


def block(shot: float, first: float, *samples: int, **keys: Any) -> tuple[int, bytes]:
    return 2, msgpack.packb({"v": 1, "shot": shot, "first": first, "dtype": "i8", "data": bytes(samples), **keys})


def command(cmd: str, shot: int, **keys: Any) -> tuple[int, bytes]:
    return 3, msgpack.packb({"v": 1, "cmd": cmd, "shot": shot, "tick": 0, **keys})


def test_the_kept_recording_gives_its_verdicts_and_samples() -> None:
    recording = sm.Recording(KEPT)
    table = recording.verdicts()
    with pytest.warns(sm.MonitorWarning, match="frame at 3.204342 s is no block"):
        blocks = list(recording.blocks())
        shots = list(recording.shots())

    assert outcomes(table) == outcomes(json_lines(DATA / "recording-v1.verdicts.jsonl"))
    assert table.time.tolist() == pytest.approx([199.9e-6, 51.6e-6] + 4 * [19.9e-6])
    assert table.elapsed[2] == pytest.approx(3.201466)
    assert (recording.configuration["input"]["gain"], recording.holes()) == (8, [])
    assert (len(blocks), blocks[0].shot, blocks[0].samples.shape, blocks[0].samples.sum()) == (17, 100, (200, 4), -360)
    assert [(shot.number, len(shot.samples), shot.intact) for shot in shots] == [
        (100, 2000, True), (101, 600, True), (102, 200, True), (103, 200, False), (104, 200, True), (105, 200, True)]
    assert outcomes([shot.verdict for shot in shots]) == outcomes(table)
    assert shots[0].storage.shape == (1800, 4) and shots[1].readout is None


def test_damage_anywhere_costs_one_record_and_is_never_silent(tmp_path: Path) -> None:
    whole = KEPT.read_bytes()
    path = tmp_path / "damaged.smr"
    for at in range(24, len(whole), 97):
        path.write_bytes(whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1:])
        recording = sm.Recording(path)
        with pytest.warns(sm.MonitorWarning) as caught:
            shots = list(recording.shots())

        assert any("missing" in str(warning.message) for warning in caught)
        assert [hole.records for hole in recording.holes()] in ([1], [None])
        assert all(len(shot.samples) > shot.verdict.tick for shot in shots if shot.intact and shot.verdict)


def test_a_cut_file_and_joined_files_are_warned_of(tmp_path: Path) -> None:
    path = tmp_path / "odd.smr"
    for data, message, verdicts in (KEPT.read_bytes()[:6000], "cut short", 0), (KEPT.read_bytes() * 2, "follow", 6):
        path.write_bytes(data)
        with pytest.warns(sm.MonitorWarning, match=message):
            table = sm.Recording(path).verdicts()
        assert len(table) == verdicts
        assert table.dtypes.equals(sm.Recording(KEPT).verdicts().dtypes)


def test_no_shot_is_joined_across_a_hole(tmp_path: Path) -> None:
    recording = sm.Recording(write(tmp_path, block(0, 0, 1, 2), (5, b"the disk was full"), block(0, 1, 3, 4)))

    with pytest.warns(sm.MonitorWarning) as caught:
        (shot,) = recording.shots()

    assert (shot.samples.tolist(), shot.intact, len(caught)) == ([[1, 2]], False, 2)
    assert recording.holes() == [sm.Hole(1.0, 2.0, 1, "while recording, the disk was full")]


def test_a_number_that_is_used_again_is_another_shot(tmp_path: Path) -> None:
    recording = sm.Recording(write(
        tmp_path, block(0, 0), block(0, 0, 1, 2), (99, b"unknown"), block(0, 0, 3, 4),
        command("terminate", 0, cause="new-shot"), command("correct", 0), block(0, 1, 5, 6, phase="readout"),
        command("decode", 0, frame=["X2"])))

    assert [(shot.samples.tolist(), shot.storage_ticks, shot.verdict and shot.verdict.cmd)
            for shot in recording.shots()] == [([[1, 2]], 1, "terminate"), ([[3, 4], [5, 6]], 1, "decode")]
    assert recording.verdicts().frame.tolist() == [None, ["X2"]]
    assert recording.sample_period == 0.4e-9 and str(recording.started) == "1970-01-02 00:00:00+00:00"


def test_blocks_are_read_as_other_languages_write_them(tmp_path: Path) -> None:
    keys = {"v": 1.0, "shot": 3.0, "first": 0.0, "dtype": "i8", "data": b"\xff\x02\x03\x04\x05\x06\x07\x08",
            "layout": "planar", "last": 1, "lost": 0.0, "phase": None, "sent": 9.0}
    all_str = msgpack.packb(keys, use_bin_type=False)
    bin_keys = msgpack.packb(dict([(5, [{}]), *((key.encode(), value) for key, value in keys.items())]))
    path = write(tmp_path, (2, all_str), (2, bin_keys), configuration=TWO_CHANNELS + b"iq_angle = 0\n")

    assert [(b.shot, b.samples.tolist(), b.phase, b.last, b.lost, b.sent) for b in sm.Recording(path).blocks()] == 2 * [
        (3, [[-1, 3, 5, 7], [2, 4, 6, 8]], "storage", True, False, 9)]


@pytest.mark.parametrize("frame", [
    block(0.5, 0), block(-1, 0), block(0, float("nan")), block(0, 0, 1), block(0, 0, last=2), block(0, 0, v=2),
    block(0, 0, dtype="u8"), block(0, 0, layout=[]), (2, b"\x90"), (2, b"\xc1"), (2, b""), (2, b"\x91" * 5000)])
def test_a_frame_that_is_no_block_is_warned_of(tmp_path: Path, frame: tuple[int, bytes]) -> None:
    with pytest.warns(sm.MonitorWarning, match="is no block"):
        assert not list(sm.Recording(write(tmp_path, frame)).blocks())


def test_other_files_are_refused(tmp_path: Path) -> None:
    with pytest.raises(sm.InputError, match="no recording.*replay"):
        sm.Recording(DATA / "qutip-shots.npy")
    with pytest.raises(sm.InputError, match="format version 2"):
        sm.Recording(write(tmp_path, version=2))
    (tmp_path / "empty.smr").touch()
    with pytest.raises(sm.InputError, match="no recording"):
        sm.Recording(tmp_path / "empty.smr")


def test_a_recording_can_be_replayed() -> None:
    recording = sm.Recording(KEPT)
    with pytest.warns(sm.MonitorWarning, match="not-a-message, in 1 of 6 shots"):
        assert np.array_equal(sm.replay(recording).tick, recording.verdicts().tick)
