"""Runs `calibrate` and `replay` on real parity records of three transmons, with both detectors.

The records are those of Convy et al. (arXiv:2110.10378): src/data/measurements.npz in the GitHub repository
IanConvy/bayesian-error-correction. They are not part of this project. Each repeat has a shot for each of eight
initial states and four injected flips, the first of which is none.

Each repeat is replayed with a configuration calibrated from the other repeats, without their labels. A flip is named
if the shot's first correction is on its qubit and not before it. A correction is false if no flip has been injected
yet, though a real decay may have caused it.
"""
import argparse
import json
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
TICK_US = 0.032
RING_UP, INJECTION, USABLE = 47, 94, 188  # ticks
DETECTORS: dict[str, list[str]] = {
    "Bayesian tracker": [],
    "published controller": ["detector.kind=correlator", "detector.integration=1536ns", "detector.confidence=default",
                             "detector.whitening=default"],
}

Records = NDArray[np.float64]  # [initial state, flipped qubit or 0, repeat, tick, channel]


@dataclass
class Tally:
    flips: int = 0
    false: int = 0
    lost: int = 0
    quiet_us: float = 0
    delays_us: list[float] = field(default_factory=list)

    def add(self, flipped: int, corrections: list[tuple[int, int]], first_tick: int) -> None:
        """Takes one shot's corrections, each as the tick in the whole record and the qubit."""
        quiet_until = INJECTION if flipped else USABLE
        self.flips += flipped > 0
        self.quiet_us += (quiet_until - first_tick) * TICK_US
        self.false += sum(tick < quiet_until for tick, _ in corrections)
        if corrections and corrections[0][0] >= INJECTION and corrections[0][1] == flipped:
            self.delays_us.append((corrections[0][0] + 1 - INJECTION) * TICK_US)

    def __str__(self) -> str:
        named = len(self.delays_us)
        return (f"named {named} of {self.flips}, {self.false} false in {self.quiet_us:.0f} us, "
                f"net {named - self.false}, delay {np.mean(self.delays_us):.2f} us, {self.lost} shots terminated")


class Bench:
    def __init__(self, tool: list[str], folder: Path, first_tick: int) -> None:
        self.tool, self.folder, self.first_tick = tool, folder, first_tick
        self.config = folder / "rig.toml"

    def run(self, command: str, shots: Records, settings: list[str], *options: object) -> str:
        path = self.folder / "shots.npy"
        np.save(path, shots.reshape(-1, *shots.shape[-2:])[:, self.first_tick:USABLE])
        words = [command, path, *options, "--quiet", *(word for one in settings for word in ("--set", one))]
        done = subprocess.run([*self.tool, *map(str, words)], capture_output=True, text=True)
        if done.returncode:
            raise SystemExit(done.stderr)
        return done.stdout

    def calibrate(self, shots: Records) -> None:
        # Even parity is the lower level, which a record of mixed initial states cannot show.
        settings = ["code.name=bit-flip-3", "input.sample_period=32ns", "input.gain=-1"]
        self.run("calibrate", shots, settings, "--out", self.config, "--overwrite")

    def replay(self, shots: Records, state: int, settings: list[str], tally: Tally) -> None:
        """Takes the shots of one initial state and one repeat, in the order of their flipped qubit."""
        path = self.folder / "corrections.jsonl"
        path.unlink(missing_ok=True)
        verdicts = self.run("replay", shots, [f'code.initial="{state:03b}"', *settings], "--config", self.config,
                            "--corrections", path, "--verdicts", "-")
        tally.lost += sum(json.loads(line)["cmd"] != "decode" for line in verdicts.splitlines())
        commands = [json.loads(line) for line in path.read_text().splitlines()]
        for flipped in range(len(shots)):
            found = [(one["tick"] + self.first_tick, one["qubit"]) for one in commands if one["shot"] == flipped]
            tally.add(flipped, found, self.first_tick)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("records", type=Path, help="measurements.npz")
    parser.add_argument("--repeats", type=int, nargs="+", default=[0, 1, 2, 3, 4], help="two or more; default 0 to 4")
    parser.add_argument("--only-000", action="store_true", help="calibrates from the shots that start in 000")
    parser.add_argument("--with-ring-up", action="store_true", help=f"keeps the first {RING_UP} ticks")
    parser.add_argument("--tool", help="a built syndrome-monitor; by default this checkout is built")
    options = parser.parse_args()
    stored = np.load(options.records)["measurements"]
    repeats = sorted(set(options.repeats))
    if len(repeats) < 2 or repeats[0] < 0 or repeats[-1] >= stored.shape[3]:
        parser.error(f"--repeats takes two or more of 0 to {stored.shape[3] - 1}")
    records = np.moveaxis(stored, 2, -1)
    if not options.tool:
        subprocess.run(["dotnet", "build", "-c", "Release", str(ROOT / "src" / "Cli")], check=True,
                       stdout=subprocess.DEVNULL)
    built = ["dotnet", str(ROOT / "src/Cli/bin/Release/net10.0/syndrome-monitor.dll")]

    tallies = {name: Tally() for name in DETECTORS}
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench([options.tool] if options.tool else built, Path(folder), 0 if options.with_ring_up else RING_UP)
        for repeat in repeats:
            others = records[:, :, [other for other in repeats if other != repeat]]
            bench.calibrate(others[:1] if options.only_000 else others)
            for state in range(len(records)):
                for name, settings in DETECTORS.items():
                    bench.replay(records[state, :, repeat], state, settings, tallies[name])
    for name, tally in tallies.items():
        print(f"{name}: {tally}")


if __name__ == "__main__":
    main()
