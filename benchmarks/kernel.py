"""Runs the decoder's BenchmarkDotNet benchmark and a Numba loop one after the other, and prints their ratios."""
import argparse
import json
import subprocess
import tempfile
from pathlib import Path

from numba_peer import rates

TARGETS = {("PlanarF32", "Bits512"): 2.5, ("InterleavedI16", "Bits512"): 2.0, ("BayesI16", "Bits512"): 0.13}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", type=Path, help='a script in place of numba_peer.py; it prints {"numba": rate}')
    peer = parser.parse_args().peer
    project = str(Path(__file__).parent / "Benchmarks")
    subprocess.run(["dotnet", "build", "-c", "Release", project], check=True, stdout=subprocess.DEVNULL)
    before = rates(peer)
    with tempfile.TemporaryDirectory() as folder:
        run = ["dotnet", "run", "-c", "Release", "--no-build", "--project", project, "--"]
        subprocess.run([*run, "--filter", "*Kernel*", "--artifacts", folder], check=True, stdout=subprocess.DEVNULL)
        results = json.loads(next(Path(folder).rglob("*.json")).read_text())["Benchmarks"]
    peers = {name: max(rate, before[name]) for name, rate in rates(peer).items()}
    print("Peers at their best, M ticks/s:", json.dumps(peers))
    print("The ratio sets best against best, since a busy host slows single passes.")
    print(f"{'samples':16}{'width':9}{'median':>8}{'best':>8}{'x Numba':>9}{'target':>8}")
    for result in results:
        case = result["Method"], result["Parameters"].removeprefix("Width=")
        median, best = (1e3 / result["Statistics"][statistic] for statistic in ("Median", "Min"))
        print(f"{case[0]:16}{case[1]:9}{median:8.0f}{best:8.0f}{best / peers['numba']:9.2f}{TARGETS.get(case, ''):>8}")


if __name__ == "__main__":
    main()
