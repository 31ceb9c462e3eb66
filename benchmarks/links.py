#!/usr/bin/env python3
"""Times the real `run` command over loopback, beside peers in C that do no work. Needs Linux, cc and libzmq's headers.

Exits 1 if a ratio misses its target.
"""
import argparse
import socket
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
SOCKETS = ["samples", "commands", "events", "control"]

# A server is a role of link_peers.c, or the settings of a monitor.
DIRECT_SPIN = "link.engine=direct link.wait=spin"
DIRECT = "link.engine=direct"
NETMQ = "link.engine=netmq"
PINGED = {"socket": "bare socket, spinning (the floor)", DIRECT_SPIN: "direct, spin", DIRECT: "direct, block",
          "libzmq": "libzmq, no work", NETMQ: "netmq"}
FLOODED = {"discard": "libzmq, discarding", DIRECT: "direct, block", NETMQ: "netmq"}


def free_ports() -> list[str]:
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in SOCKETS]
    ports = [str(each.getsockname()[1]) for each in sockets]
    for each in sockets:
        each.close()
    return ports


def measure(monitor: Path, peers: Path, server: str, rig: str, count: int) -> list[float]:
    ports = free_ports()
    if "=" in server:
        settings = server.split() + (["input.gain=1000"] if rig == "flood" else [])
        settings += [f"link.{key}=@tcp://127.0.0.1:{port}" for key, port in zip(SOCKETS, ports)]
        command = [str(monitor), "run"] + [word for setting in settings for word in ("--set", setting)]
    else:
        command = [str(peers), server, ports[0], ports[1], "0"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            output = subprocess.check_output([str(peers), rig, ports[0], ports[1], str(count)], text=True)
        finally:
            process.kill()
    return [float(word) for word in output.split()]


def medians(monitor: Path, peers: Path, servers: list[str], rig: str, count: int,
            rounds: int) -> dict[str, list[float]]:
    """The servers take turns, so that a slow spell of the machine falls on all of them."""
    runs = [{server: measure(monitor, peers, server, rig, count) for server in servers} for _ in range(rounds)]
    return {server: [statistics.median(figure) for figure in zip(*(run[server] for run in runs))] for server in servers}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--monitor", type=Path, help="the executable; by default it is built in Release")
    parser.add_argument("--rounds", type=int, default=11, help="each figure is the median of this many runs")
    parser.add_argument("--pings", type=int, default=15_000, help="round trips in a run")
    parser.add_argument("--shots", type=int, default=2000, help="shots of 65,536 ticks in a run of the ingest test")
    arguments = parser.parse_args()
    monitor = arguments.monitor or HERE.parent / "src/Cli/bin/Release/net10.0/syndrome-monitor"
    if not arguments.monitor:
        subprocess.run(["dotnet", "build", "-c", "Release", HERE.parent / "src/Cli"], check=True, stdout=sys.stderr)

    with tempfile.TemporaryDirectory() as folder:
        peers = Path(folder) / "link_peers"
        subprocess.run(["cc", "-O2", str(HERE / "link_peers.c"), "-o", str(peers), "-lzmq", "-lm"], check=True)
        trips = medians(monitor, peers, list(PINGED), "ping", arguments.pings, arguments.rounds)
        rates = medians(monitor, peers, list(FLOODED), "flood", arguments.shots, arguments.rounds)

    print("| Round trip of 64 ticks | p50, µs | p99, µs | p99.9, µs |\n|---|---|---|---|")
    for server, name in PINGED.items():
        print(f"| {name} | " + " | ".join(f"{figure:.1f}" for figure in trips[server]) + " |")
    print("\n| Ingest of i16 in 32 KB blocks | M ticks/s |\n|---|---|")
    for server, name in FLOODED.items():
        print(f"| {name} | {rates[server][0] / 1e6:.0f} |")

    ratios = [
        ("direct with spin / floor, p50", trips[DIRECT_SPIN][0] / trips["socket"][0], "at most", 1.3),
        ("direct with spin / floor, p99", trips[DIRECT_SPIN][1] / trips["socket"][1], "at most", 1.5),
        ("netmq / libzmq, p50", trips[NETMQ][0] / trips["libzmq"][0], "at most", 1.7),
        ("direct / discarding libzmq, ingest", rates[DIRECT][0] / rates["discard"][0], "at least", 1.0),
    ]
    missed = [name for name, ratio, bound, target in ratios if (ratio > target) == (bound == "at most")]
    print("\n| Ratio | Measured | Target |\n|---|---|---|")
    for name, ratio, bound, target in ratios:
        print(f"| {name} | {ratio:.2f} | {bound} {target}{', MISSED' if name in missed else ''} |")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
