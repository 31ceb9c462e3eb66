from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from typing import Any

import msgpack
import pytest
import syndrome_monitor as sm
import zmq
from support import PATIENCE


def test_lost_events_and_a_restart_are_warned_of() -> None:
    context: Any = zmq.Context()
    with context, context.socket(zmq.XPUB) as publisher, ThreadPoolExecutor() as pool:
        endpoint = f"tcp://127.0.0.1:{publisher.bind_to_random_port('tcp://127.0.0.1')}"
        subscribing = pool.submit(sm.Events, endpoint, timeout=PATIENCE)
        assert publisher.poll(PATIENCE * 1000)
        for sequence in 40, 41, 45, 0:
            publisher.send(msgpack.packb({"v": 1, "event": "novelty", "seq": sequence}))
        publisher.send(msgpack.packb({"v": 1, "event": "status", "seq": 1, "state": "stopped"}))

        with subscribing.result() as events, pytest.warns(sm.MonitorWarning) as caught:
            assert [event["seq"] for event in events] == [40, 41, 45, 0, 1]

    assert events.lost == 3
    assert [str(warning.message)[:18] for warning in caught] == ["3 events were lost", "The monitor has re"]
    assert caught[0].filename == __file__
