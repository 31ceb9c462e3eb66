"""What the rig puts on the wire, and what it makes of commands that a real monitor is hard to provoke into."""
from __future__ import annotations

import pickle
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import Any

import numpy as np
import pytest
import syndrome_monitor as sm
from support import PATIENCE, FakeMonitor

TYPES = {"i8": "i1", "i16": "<i2", "u16": "<u2", "i32": "<i4", "f32": "<f4", "f64": "<f8"}
TICKS = np.zeros((100, 4), "f4")


@pytest.fixture
def fake() -> Iterator[FakeMonitor]:
    with closing(FakeMonitor()) as monitor:
        yield monitor


def connect(fake: FakeMonitor, timeout: float) -> sm.Rig:
    with ThreadPoolExecutor() as pool:
        connecting = pool.submit(lambda: sm.Rig(*fake.endpoints, timeout=timeout))
        while not connecting.done():
            fake.say("heartbeat")
            time.sleep(0.005)
        return connecting.result()


@pytest.fixture
def rig(fake: FakeMonitor) -> Iterator[sm.Rig]:
    with connect(fake, PATIENCE) as connected:
        yield connected


def values(block: dict[str, Any]) -> list[float]:
    return list(np.frombuffer(block["data"], TYPES[block["dtype"]]).tolist())


@pytest.mark.parametrize("dtype, wire, low, high", [
    ("i1", "i8", -128, 127), ("u1", "i16", 0, 255), (">i2", "i16", -32768, 32767), (">u2", "u16", 0, 65535),
    ("i4", "i32", -2**31, 2**31 - 1), (">u4", "f64", 0, 2**32 - 1), ("i8", "f64", -2**53, 2**53),
    ("u8", "f64", 0, 2**53), (">f2", "f32", -65504, 2**-24), (">f8", "f64", -1e300, 0.1)])
def test_every_value_arrives(fake: FakeMonitor, rig: sm.Rig, dtype: str, wire: str, low: float, high: float) -> None:
    rig.shot().send(np.array([[low, 1], [2, high], [3, 4]], dtype, order="F")[::-1])

    block = fake.block()
    assert (block["dtype"], values(block)) == (wire, [3, 4, 2, high, low, 1])


@pytest.mark.parametrize("dtype", ["<c8", ">c8", ">c16", "clongdouble"])
def test_complex_is_i_then_q_for_each_channel(fake: FakeMonitor, rig: sm.Rig, dtype: str) -> None:
    rig.shot().send(np.array([[1 + 2j, 5 + 6j], [3 + 4j, 7 + 8j]], dtype).T)

    assert values(fake.block()) == [1, 2, 3, 4, 5, 6, 7, 8]


@pytest.mark.parametrize("storage, readout, message", [
    (TICKS.T, None, r"\(4, 100\).*transpose"),
    (TICKS.ravel(), None, "reshape"),
    (TICKS[None], None, "one shot at a time"),
    (TICKS[:0], None, "storage has no ticks"),
    (TICKS, TICKS[:0], "readout has no ticks"),
    (TICKS, TICKS[:, 2:], "storage has 4 columns and readout has 2"),
    (TICKS > 0, None, "dtype bool"),
    (np.full((9, 4), 2**53 + 1), None, "cannot hold exactly"),
    (getattr(np.ma, "masked_equal")(TICKS, 0), None, "masked"),
])
def test_samples_that_cannot_be_right_are_not_sent(fake: FakeMonitor, rig: sm.Rig, storage: Any, readout: Any,
                                                   message: str) -> None:
    with pytest.raises(sm.InputError, match=message):
        rig.send_shot(storage, readout)

    rig.shot().send([[7, 7]])
    block = fake.block()
    assert (block["shot"], values(block)) == (0, [7, 7])


def test_a_shot_of_over_16_mib_is_split(fake: FakeMonitor, rig: sm.Rig) -> None:
    samples = np.arange(24 * 100_000, dtype="f8").reshape(-1, 24)
    with ThreadPoolExecutor() as pool:
        sending = pool.submit(rig.send_shot, samples[:99_000], samples[99_000:])
        blocks = [fake.block()]
        while not blocks[-1]["last"]:
            blocks.append(fake.block())
        fake.say("decode", shot=0, tick=99_999, sent=blocks[-1]["sent"])
        assert sending.result().cmd == "decode"

    sizes = [len(block["data"]) for block in blocks]
    assert max(sizes) < 256 << 10
    assert b"".join(block["data"] for block in blocks) == samples.tobytes()
    assert [block["first"] * 24 * 8 for block in blocks] == np.cumsum([0, *sizes[:-1]]).tolist()
    assert [block["phase"] == "readout" for block in blocks] == [block["first"] >= 99_000 for block in blocks]


def test_only_the_shots_own_verdict_counts_and_unknown_commands_are_kept(fake: FakeMonitor, rig: sm.Rig) -> None:
    with rig.shot() as shot:
        shot.send(TICKS)
        sent = fake.block()["sent"]
        fake.say("decode", shot=0, tick=99, sent=sent - 10**15)
        fake.say("decode", shot=0, tick=99)
        fake.say("terminate", shot=7, tick=5, sent=sent, reason="truncated", cause="new-shot")
        fake.say("terminate", shot=7, tick=5, reason="stall")
        fake.say("greeting")
        fake.say("correct", shot=0, tick=40, sent=sent, pauli="X", qubit=2)
        fake.say("decode", shot=0, tick=99, sent=sent, frame=["X2"], novelty=3)

    verdict = shot.finish()
    assert [(command.cmd, command.qubit) for command in shot.commands] == [("correct", 2), ("decode", None)]
    assert (verdict.frame, getattr(verdict, "novelty"), verdict.gauge) == (["X2"], 3, None)
    assert pickle.loads(pickle.dumps(verdict)) == verdict
    assert not hasattr(verdict, "guage")


def test_blocks_keep_their_columns_and_the_order_of_phases(rig: sm.Rig) -> None:
    shot = rig.shot()
    shot.send(TICKS, readout=True)

    with pytest.raises(sm.InputError, match="Storage cannot follow readout"):
        shot.send(TICKS)
    with pytest.raises(sm.InputError, match="has 8 columns"):
        shot.send(TICKS + 0j, readout=True)


def test_no_verdict_is_an_error_and_old_heartbeats_prove_nothing(fake: FakeMonitor) -> None:
    with connect(fake, timeout=1) as rig:
        with pytest.raises(sm.NoAnswerError, match="Shot 0 has no verdict.*None came within 1 s"):
            rig.send_shot(TICKS)
        for _ in range(900):
            fake.say("heartbeat")
        time.sleep(0.3)
        with pytest.raises(sm.NoAnswerError, match="sends no heartbeat"):
            rig.shot()


def test_an_idle_rig_keeps_taking_heartbeats(fake: FakeMonitor, rig: sm.Rig) -> None:
    for _ in range(5000):  # 50 MB, which no buffer on the way would hold for a rig that had stopped reading
        fake.say("heartbeat", padding=bytes(10_000))


def test_a_closed_rig_says_so(rig: sm.Rig) -> None:
    rig.close()
    with pytest.raises(sm.MonitorError, match="was closed"):
        rig.send_shot(TICKS)
