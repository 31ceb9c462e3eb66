"""The repository's test data, a real monitor, and a fake one."""
from __future__ import annotations

import json
import socket
import subprocess
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import msgpack
import numpy as np
import syndrome_monitor as sm
import zmq

ROOT = Path(__file__).resolve().parents[3]
DATA = ROOT / "tests" / "data"
EXAMPLES = ROOT / "examples"
TRANSMON = ROOT / "config" / "transmon.toml"
PATIENCE = 60


def json_lines(path: Path) -> list[dict[str, Any]]:
    return [json.loads(line) for line in path.read_text().splitlines()]


# Eight shots from QuTiP's solver, with 1800 ticks of storage and 200 of readout.
SHOTS = np.load(DATA / "qutip-shots.npy")
VERDICTS = json_lines(DATA / "qutip-shots.verdicts.jsonl")
SETTINGS = {"shot.storage": "180us", "detector.integration": "35us"}
# The tests send the same few shots over and over, which is no sample of a rig.
LIVE_SETTINGS = {**SETTINGS, "evidence.across_shots": "false"}


def outcome(verdict: Any) -> dict[str, Any]:
    """What a command, or a row of a table, says of its shot."""
    keys = ("cmd", "tick", "gauge", "reason", "syndrome", "cause")
    return {key: verdict[key] for key in keys if verdict.get(key) is not None}


def outcomes(verdicts: Any) -> list[dict[str, Any]]:
    return [outcome(row) for row in (verdicts.to_dict("records") if hasattr(verdicts, "to_dict") else verdicts)]


def tool(*arguments: object) -> None:
    subprocess.run(["syndrome-monitor", *map(str, arguments), "--quiet"], check=True, timeout=PATIENCE)


def free_endpoints(count: int) -> list[str]:
    with ExitStack() as stack:
        listeners = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        ports = [listener.getsockname()[1] for listener in listeners]
    return [f"tcp://127.0.0.1:{port}" for port in ports]


class Monitor:
    """`syndrome-monitor run` on free ports."""

    def __init__(self, settings: dict[str, str], *arguments: object) -> None:
        self.samples, self.commands, self.events, self.control = free_endpoints(4)
        links = {f"link.{name}": "@" + getattr(self, name) for name in ("samples", "commands", "events", "control")}
        settings = {**links, "host.warm_up": "0s", "link.stall_timeout": "60s", **settings}
        self.settings = [f"--set={key}={value}" for key, value in settings.items()]
        self._line = ["syndrome-monitor", "run", "--quiet", *self.settings, *map(str, arguments)]
        self.start()

    def start(self) -> None:
        self.process = subprocess.Popen(self._line, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)

    def rig(self, **options: Any) -> sm.Rig:
        return sm.Rig(self.samples, self.commands, timeout=PATIENCE, **options)

    def stop(self) -> None:
        self.process.terminate()
        self.process.wait(PATIENCE)

    def __enter__(self) -> Monitor:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()


class FakeMonitor:
    """Sockets that say only what a test tells them to."""

    def __init__(self) -> None:
        self._context: Any = zmq.Context()
        self._context.rcvtimeo = self._context.sndtimeo = PATIENCE * 1000
        self._samples = self._context.socket(zmq.PULL)
        self._commands = self._context.socket(zmq.PUSH)
        self.endpoints = [f"tcp://127.0.0.1:{end.bind_to_random_port('tcp://127.0.0.1')}"
                          for end in (self._samples, self._commands)]

    def say(self, cmd: str, **keys: Any) -> None:
        self._commands.send(msgpack.packb({"v": 1, "cmd": cmd, **keys}))

    def block(self) -> dict[str, Any]:
        block: dict[str, Any] = msgpack.unpackb(self._samples.recv())
        return block

    def close(self) -> None:
        self._context.destroy(linger=0)
