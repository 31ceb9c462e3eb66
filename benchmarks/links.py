#!/usr/bin/env python3
"""Times the real `run` and `demo` commands beside peers in C that do no work. Needs Linux, cc and pyzmq.

Exits 1 if a ratio misses its target.
"""
import argparse
import os
import re
import socket
import statistics
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import NamedTuple

import zmq

ROOT = Path(__file__).resolve().parent.parent
SOCKETS = ["samples", "commands", "events", "control"]
P50, P90, P99 = range(3)


class Case(NamedTuple):
    rig: str
    link: str
    block_ticks: int
    settings: str | None = None  # None is the floor
    watched: bool = False


CASES = {
    "TCP floor": Case("paced", "tcp", 256),
    "TCP, defaults": Case("paced", "tcp", 256, ""),
    "TCP, spin": Case("paced", "tcp", 256, "link.wait=spin"),
    "TCP, netmq": Case("paced", "tcp", 256, "link.engine=netmq"),
    "bare ring": Case("paced", "bare", 64),
    "ring": Case("paced", "ring", 64, ""),
    "ring, spin": Case("paced", "ring", 64, "link.wait=spin"),
    "ring, Bayes": Case("paced", "ring", 32, "link.wait=spin detector.kind=bayes"),
    "flat out, TCP": Case("flood", "tcp", 4096, ""),
    "flat out, ring": Case("flood", "ring", 4096, ""),
    "flat out, ring, watched": Case("flood", "ring", 4096, "", watched=True),
}

# A case, what it is held against, the figure, and the most that their ratio may be.
TARGETS = [
    ("TCP, defaults", "TCP floor", P50, 1.6), ("TCP, spin", "TCP floor", P50, 1.25), ("TCP, spin", "TCP floor", P99, 2),
    ("ring, spin", "bare ring", P50, 3), ("ring, spin", "bare ring", P90, 4), ("demo", "TCP floor", P50, 3),
    ("flat out, ring", "flat out, ring, watched", 0, 1 / 0.95),
]


def free_ports() -> list[int]:
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in SOCKETS]
    ports = [each.getsockname()[1] for each in sockets]
    for each in sockets:
        each.close()
    return ports


@contextmanager
def watching(port: int) -> Iterator[None]:
    """Reads every event, as the live page does."""
    stop = threading.Event()

    def read() -> None:
        with zmq.Context() as context, context.socket(zmq.SUB) as events:
            events.subscribe(b"")
            events.connect(f"tcp://127.0.0.1:{port}")
            while not stop.wait(0.02):
                while events.poll(0):
                    events.recv()

    reader = threading.Thread(target=read)
    reader.start()
    try:
        yield
    finally:
        stop.set()
        reader.join()


def measure(monitor: Path, peers: Path, case: Case, seconds: float) -> list[float]:
    ports = free_ports()
    ring = Path(f"/dev/shm/syndrome-benchmark-{os.getpid()}")
    link = f"tcp:{ports[0]}:{ports[1]}" if case.link == "tcp" else f"{case.link}:{ring}"
    command = [str(peers), "floor", link]
    if case.settings is not None:
        settings = ["input.gain=1000", *case.settings.split(), *([f"link.ring={ring}"] if case.link == "ring" else [])]
        settings += [f"link.{key}=@tcp://127.0.0.1:{port}" for key, port in zip(SOCKETS, ports)]
        command = [str(monitor), "run", *(f"--set={setting}" for setting in settings)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            with watching(ports[2]) if case.watched else nullcontext():
                rig = [str(peers), case.rig, link, str(case.block_ticks), str(seconds)]
                output = subprocess.check_output(rig, text=True)
        finally:
            process.terminate()
            ring.unlink(missing_ok=True)
    return [float(word) for word in output.split()]


def demo(monitor: Path) -> list[float]:
    result = subprocess.run([monitor, "demo"], check=True, capture_output=True, text=True)
    found = re.search(r"median ([\d.]+) (.)s", result.stdout)
    assert found, result.stdout
    kept_real_time = "real time" not in result.stderr
    return [float(found[1]) * {"n": 1e-3, "µ": 1, "m": 1e3}[found[2]] if kept_real_time else float("inf")]


def report(rounds: list[dict[str, list[float]]]) -> bool:
    print("| | Ticks in a block | p50, p90, p99 in µs; or M ticks/s |\n|---|---|---|")
    medians = {name: [statistics.median(each) for each in zip(*(found[name] for found in rounds))]
               for name in rounds[0]}
    for name, figures in medians.items():
        ticks = CASES[name].block_ticks if name in CASES else 256
        print(f"| {name} | {ticks} | {', '.join(f'{median:.2f}' for median in figures)} |")

    print("\n| Ratio | Measured | At most |\n|---|---|---|")
    met = True
    for name, to, figure, most in TARGETS:
        if name in medians and to in medians:
            ratio = medians[name][figure] / medians[to][figure]
            percentile = "" if name.startswith("flat") else f", {['p50', 'p90', 'p99'][figure]}"
            print(f"| {name} / {to}{percentile} | {ratio:.2f} | {most:.2f}{'' if ratio <= most else ', MISSED'} |")
            met &= ratio <= most
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--monitor", type=Path, help="the executable; by default it is built in Release")
    parser.add_argument("--rounds", type=int, default=7, help="the cases take turns, and each figure is their median")
    parser.add_argument("--seconds", type=float, default=2, help="the length of one run")
    parser.add_argument("--only", default="", help="a regular expression for the cases to run")
    options = parser.parse_args()
    monitor = options.monitor or ROOT / "src/Cli/bin/Release/net10.0/syndrome-monitor"
    if not options.monitor:
        subprocess.run(["dotnet", "build", "-c", "Release", ROOT / "src/Cli"], check=True, stdout=sys.stderr)

    with tempfile.TemporaryDirectory() as folder:
        peers = Path(folder) / "peers"
        source = ROOT / "benchmarks/peers.c"
        subprocess.run(["cc", "-O2", "-I", ROOT / "clients/c", source, "-o", peers, "-lm"], check=True)
        names = [name for name in [*CASES, "demo"] if re.search(options.only, name)]
        rounds = [
            {name: measure(monitor, peers, CASES[name], options.seconds) if name in CASES else demo(monitor)
             for name in names} for _ in range(options.rounds)]
    return 0 if report(rounds) else 1


if __name__ == "__main__":
    sys.exit(main())
