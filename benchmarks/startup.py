"""Times the replay of eight shots beside Python's import of numpy and scipy.signal, as built and as an installed tool.

Exits 1 if a ratio misses its target.
"""
import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
REPLAY = ["replay", str(ROOT / "tests/data/qutip-shots.npy"), "--set", "shot.storage=180us",
          "--set", "detector.integration=35us"]
TARGETS = {"built": 1.0, "installed": 0.7}


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return time.perf_counter() - start


def dotnet(*arguments: str | Path) -> None:
    subprocess.run(["dotnet", *arguments], check=True, stdout=sys.stderr)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=15)
    rounds = parser.parse_args().rounds
    with tempfile.TemporaryDirectory() as folder:
        dotnet("pack", ROOT / "src/Cli", "-o", folder)
        dotnet("tool", "install", "syndrome-monitor", "--source", folder, "--tool-path", f"{folder}/tool")
        dotnet("build", "-c", "Release", ROOT / "src/Cli")
        commands = {
            "python": [sys.executable, "-c", "import numpy, scipy.signal"],
            "built": [str(ROOT / "src/Cli/bin/Release/net10.0/syndrome-monitor"), *REPLAY],
            "installed": [f"{folder}/tool/syndrome-monitor", *REPLAY],
        }
        runs = [{name: seconds(command) for name, command in commands.items()} for _ in range(rounds + 1)][1:]

    ratios = {name: statistics.median(run[name] / run["python"] for run in runs) for name in commands}
    print("| | Seconds | × Python | Target |\n|---|---|---|---|")
    for name, ratio in ratios.items():
        median = statistics.median(run[name] for run in runs)
        print(f"| {name} | {median:.3f} | {ratio:.2f} | {TARGETS.get(name, '')} |")
    return int(any(ratios[name] > target for name, target in TARGETS.items()))


if __name__ == "__main__":
    sys.exit(main())
