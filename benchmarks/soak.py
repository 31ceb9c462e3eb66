#!/usr/bin/env python3
"""Runs a recording monitor for minutes against a libzmq rig, with restarts of both, and accounts for every verdict.

One monitor lives through the first 70% of the time, to show its memory, while the rig restarts in mid-shot. After that
the monitor is restarted in mid-shot, by SIGTERM and SIGKILL in turn. Exits 1 if a check fails. Linux only, for /proc.
"""
import argparse
import collections
import json
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import msgpack
import numpy as np
import zmq

GAIN, BLOCK_TICKS, PATIENCE_MS = 1000, 300, 120_000
MEMORY_LIMIT_MB, GROWTH_LIMIT_MB, RESTARTS = 200, 10, 30
Verdict = dict[str, Any]


def free_endpoint() -> str:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


def verdicts_in(lines: str) -> list[Verdict]:
    return [json.loads(line) for line in lines.splitlines()]


class Rig:
    def __init__(self, links: dict[str, str]) -> None:
        self.context = zmq.Context()
        self.context.linger, self.context.rcvtimeo, self.context.sndtimeo = 0, PATIENCE_MS, PATIENCE_MS
        self.samples, self.commands, self.events = (self.context.socket(kind) for kind in (zmq.PUSH, zmq.PULL, zmq.SUB))
        self.events.subscribe(b"")
        for name in "samples", "commands", "events":
            getattr(self, name).connect(links[name])
        self.commands.recv()

    def send(self, shot: int, trace: Any, start: int, end: int) -> None:
        for first in range(start, end, BLOCK_TICKS):
            self.samples.send(msgpack.packb({
                "v": 1, "shot": shot, "first": first, "dtype": "i16", "last": first + BLOCK_TICKS >= len(trace),
                "data": trace[first:first + BLOCK_TICKS].tobytes()}))

    def verdict(self) -> Verdict:
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while (command := msgpack.unpackb(self.commands.recv()))["cmd"] not in ("terminate", "decode"):
            if time.monotonic() > deadline:
                sys.exit("A verdict never came.")
        while self.events.poll(0):
            self.events.recv()
        return {key: value for key, value in command.items() if key != "v"}


class Soak:
    def __init__(self, tool: str, engine: str, folder: Path) -> None:
        self.tool, self.folder = tool, folder
        self.links = {name: free_endpoint() for name in ("samples", "commands", "events", "control")}
        self.settings = [f"--set=link.{name}=@{endpoint}" for name, endpoint in self.links.items()]
        self.settings += [f"--set=link.engine={engine}", f"--set=input.gain={GAIN}", "--set=link.stall_timeout=60s"]
        self.runs, self.shots = 0, 0
        self.killed: set[int] = set()
        self.orphans: set[int] = set()
        self.heard: list[Verdict] = []
        self.memory_mb: list[float] = []
        self.losses: collections.Counter[str] = collections.Counter()
        self.start_monitor()
        self.rig = Rig(self.links)

    def run(self, *arguments: object) -> str:
        return subprocess.run([self.tool, *map(str, arguments)], check=True, capture_output=True, text=True).stdout

    def start_monitor(self) -> None:
        self.runs += 1
        files = [f"--record={self.folder}/{self.runs}.smr", f"--verdicts={self.folder}/{self.runs}.jsonl"]
        command = [self.tool, "run", "--quiet", "--json", *files, *self.settings]
        self.monitor = subprocess.Popen(command, stdout=subprocess.PIPE)

    def stop_monitor(self, how: signal.Signals) -> None:
        self.monitor.send_signal(how)
        summary = self.monitor.communicate()[0]
        if how == signal.SIGTERM:
            self.losses.update(json.loads(summary)["losses"])

    def play(self, trace: Any, restart: str | None) -> None:
        shot, self.shots = self.shots, self.shots + 1
        self.rig.send(shot, trace, 0, BLOCK_TICKS if restart else len(trace))
        if restart:
            time.sleep(1)  # What is a second old must survive a kill.
        if restart == "rig":
            self.orphans.add(shot)
            self.rig.context.destroy()
            self.rig = Rig(self.links)
            return
        if restart == "term":
            self.stop_monitor(signal.SIGTERM)
            self.heard.append(self.rig.verdict())
        if restart == "kill":
            self.killed.add(self.runs)
            self.stop_monitor(signal.SIGKILL)
        if restart:
            while self.rig.commands.poll(200):
                self.rig.commands.recv()
            self.start_monitor()
            self.rig.commands.recv()
        if restart == "kill":
            self.rig.send(shot, trace, BLOCK_TICKS, len(trace))
        if restart != "term":
            self.heard.append(self.rig.verdict())

    def drive(self, traces: Any, seconds: float, rate: float) -> None:
        self.play(traces[0], None)
        while self.heard[-1]["cmd"] != "decode":
            self.play(traces[self.shots], None)
        quiet = traces[self.shots - 1]  # A shot that is sure to be open after its first block.
        start, restarts = time.monotonic(), 0
        while (elapsed := time.monotonic() - start) < seconds:
            early = elapsed < 0.7 * seconds
            if early and elapsed >= len(self.memory_mb):
                self.memory_mb.append(int(Path(f"/proc/{self.monitor.pid}/statm").read_text().split()[1]) * 4096 / 1e6)
            if elapsed > (restarts + 1) * seconds / (RESTARTS + 1) and restarts < RESTARTS:
                restarts += 1
                self.play(quiet, "rig" if early else "kill" if restarts % 2 else "term")
            self.play(traces[self.shots % len(traces)], None)
            time.sleep(max(0, start + self.shots / rate - time.monotonic()))
        self.stop_monitor(signal.SIGTERM)

    def report(self) -> bool:
        written, unlike = [], 0
        for run in range(1, self.runs + 1):
            live = verdicts_in((self.folder / f"{run}.jsonl").read_text())
            replayed = verdicts_in(self.run("replay", self.folder / f"{run}.smr", "--verdicts", "-"))
            unlike += live != (replayed[:-1] if run in self.killed else replayed)  # A kill leaves one shot truncated.
            written += live
        counts = collections.Counter(verdict["shot"] for verdict in written)
        third = len(self.memory_mb) // 3
        growth = max(self.memory_mb[2 * third:]) - max(self.memory_mb[third:2 * third])
        failures = {
            "shots without exactly one verdict": sum(counts[shot] != 1 for shot in range(self.shots)),
            "rig's verdicts unlike the files'": self.heard != [v for v in written if v["shot"] not in self.orphans],
            "recordings whose replay differs": unlike,
            "records, lines and reports lost": sum(n for name, n in self.losses.items() if name != "commands"),
            f"memory past {MEMORY_LIMIT_MB} MB": max(self.memory_mb) > MEMORY_LIMIT_MB,
            f"memory grew by over {GROWTH_LIMIT_MB} MB": growth > GROWTH_LIMIT_MB,
        }
        figures = {
            "shots": self.shots,
            "verdicts": dict(collections.Counter(verdict.get("reason", "decode") for verdict in written)),
            "restarts: rig, SIGTERM, SIGKILL": (len(self.orphans), self.runs - 1 - len(self.killed), len(self.killed)),
            "recorded MB": round(sum(file.stat().st_size for file in self.folder.glob("*.smr")) / 1e6),
            "peak MB in each third": [round(max(self.memory_mb[n * third:(n + 1) * third])) for n in range(3)],
        }
        for name, value in (figures | {name: int(count) for name, count in failures.items()}).items():
            print(f"{name:40}{value}")
        return not any(failures.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tool", help="the syndrome-monitor executable")
    parser.add_argument("--engine", choices=["direct", "netmq"], default="direct")
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--rate", type=float, default=100, help="shots a second; each takes 15 kB of temporary disk")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        soak = Soak(args.tool, args.engine, Path(folder))
        try:
            soak.run("emulate", "--shots=500", f"--out={folder}/shots.npy", "--set=shot.storage=180us",
                     "--set=noise.depolarising=400/s")
            soak.drive(np.round(GAIN * np.load(f"{folder}/shots.npy")).astype("<i2"), args.seconds, args.rate)
            sys.exit(0 if soak.report() else 1)
        finally:
            soak.monitor.kill()


if __name__ == "__main__":
    main()
