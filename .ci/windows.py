#!/usr/bin/python3
"""Builds the self-contained win-x64 tool and runs it under wine: a replay, a live run on each engine, and the demo."""
import json
import os
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHOTS = ROOT / "tests/data/qutip-shots.npy"
SETTINGS = ["--set=shot.storage=180us", "--set=detector.integration=35us"]
PATIENCE_SECONDS = 180


def check_verdicts(what: str, lines: str) -> None:
    expected = [json.loads(line) for line in SHOTS.with_suffix(".verdicts.jsonl").read_text().splitlines()]
    found = [json.loads(line) for line in lines.splitlines()]
    if [{key: verdict.get(key) for key in wanted} for verdict, wanted in zip(found, expected)] != expected:
        sys.exit(f"{what}: the verdicts are not those of the QuTiP reference:\n{lines}")
    print(f"{what}: {len(found)} verdicts as in the reference", flush=True)


def output_of(command: list[str]) -> str:
    return subprocess.check_output(command, stdin=subprocess.DEVNULL, encoding="utf-8", timeout=PATIENCE_SECONDS)


def free_endpoints(count: int) -> list[str]:
    servers = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    endpoints = [f"tcp://127.0.0.1:{server.getsockname()[1]}" for server in servers]
    for server in servers:
        server.close()
    return endpoints


def greet_as_a_browser(endpoint: str) -> None:
    with socket.create_connection(("127.0.0.1", int(endpoint.rsplit(":", 1)[1]))) as stranger:
        stranger.sendall(b"GET / HTTP/1.1\r\n\r\n")


def live_run(tool: list[str], engine: str) -> None:
    samples, commands, events, control = free_endpoints(4)
    link = {"engine": engine, "samples": f"@{samples}", "commands": f"@{commands}", "events": f"@{events}",
            "control": f"@{control}", "stall_timeout": "60s", "peer_timeout": "60s"}
    settings = [*SETTINGS, *(f"--set=link.{key}={value}" for key, value in link.items())]
    with subprocess.Popen([*tool, "run", *settings], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE, encoding="utf-8") as monitor:
        try:
            assert monitor.stderr
            if not any("Ready" in line for line in monitor.stderr):
                sys.exit(f"run on {engine} ended before it was ready")
            greet_as_a_browser(samples)
            rig = [sys.executable, str(ROOT / "examples/rig.py"), str(SHOTS), "--storage-ticks=1800"]
            check_verdicts(f"run on {engine}", output_of([*rig, f"--samples={samples}", f"--commands={commands}"]))
            status = json.loads(output_of([*tool, "ctl", "status", "--json", "--timeout=60s", *settings]))
            if not any(fault["name"].startswith("not-zmtp") for fault in status["faults"]):
                sys.exit(f"run on {engine} did not report the stranger at its port: {status['faults']}")
        finally:
            monitor.kill()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["dotnet", "publish", ROOT / "src/Cli", "-r", "win-x64", "--self-contained", "-v", "quiet",
                        "-o", f"{folder}/tool"], check=True)
        # Wine cannot map the runtime's code as writable and executable in turn.
        os.environ.update(WINEPREFIX=f"{folder}/wine", WINEDEBUG="-all", DOTNET_EnableWriteXorExecute="0")
        tool = ["wine", f"{folder}/tool/syndrome-monitor.exe"]
        try:
            check_verdicts("replay", output_of([*tool, "replay", str(SHOTS), *SETTINGS, "--verdicts=-", "--quiet"]))
            for engine in "direct", "netmq":
                live_run(tool, engine)
            print(output_of([*tool, "demo", "--shots=200", "--quiet"]))
        finally:
            # Ends what runs in this prefix alone.
            subprocess.run(["wineserver", "--kill"])
            subprocess.run(["wineserver", "--wait"])


if __name__ == "__main__":
    main()
