"""Calibrates emulated rigs from their own recordings, and holds the results against the truth.

realistic: the errors of the parameters over several seeds, and the false alarms and delays with the first seed's
configuration beside those of a clean rig.
transmon: the errors of the parameters and of the error rate where most shots hold an error, and how well the stated
uncertainties cover them. Then the first seed's detectors on shots without errors.
time: the time for 10 M ticks.
"""
import argparse
import json
import re
import subprocess
import tempfile
import time
import tomllib
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
RIG = ROOT / "config" / "realistic.toml"
TRANSMON = ROOT / "config" / "transmon.toml"
TICK_US, STORAGE_US, SHOT_TICKS, ERROR_US = 0.032, 192.0, 6750, 60.0
SHOTS = 521  # 1e5 tau_m of storage
QUIET_SHOTS = 4000
NO_ERRORS = ["--set", "noise.t1=default", "--set", "noise.t_phi=default"]
UNITS = {"ns": 1e-3, "us": 1.0, "ms": 1e3}
DEFECTS = ["input.iq_angle", "input.offset_q", "input.offset", "input.gain", "input.delay", "input.crosstalk",
           "input.offset_tracking", "input.blank", "emulator.bandwidth", "emulator.transient", "emulator.ring_up",
           "emulator.drift"]
CLEAN = [word for key in DEFECTS for word in ("--set", f"{key}=default")]


class Bench:
    def __init__(self, tool: list[str], folder: Path) -> None:
        self.tool, self.shots = tool, folder / "shots.npy"

    def run(self, *arguments: object) -> str:
        return subprocess.run([*self.tool, *map(str, arguments), "--quiet"], check=True, stdout=subprocess.PIPE,
                              text=True).stdout

    def record(self, shots: int, seed: int, *extra: str, rig: Path = RIG) -> None:
        self.run("emulate", "--config", rig, "--shots", shots, "--seed", seed, "--raw", "--out", self.shots, *extra)

    def calibrate(self, out: Path) -> None:
        self.run("calibrate", self.shots, "--set", "input.sample_period=32ns", "--out", out, "--overwrite")

    def alarms_us(self, config: Path, *extra: str) -> list[float]:
        lines = self.run("replay", self.shots, "--config", config, "--verdicts", "-", *extra).splitlines()
        return [(verdict["tick"] + 1) * TICK_US for verdict in map(json.loads, lines) if "syndrome" in verdict]


def microseconds(text: str) -> float:
    return float(text[:-2]) * UNITS[text[-2:]]


def parameters(path: Path) -> dict[str, Any]:
    config = tomllib.loads(path.read_text())
    return {
        "gain": np.abs(config["input"]["gain"]),
        "tau_m": np.array([microseconds(text) for text in config["measurement"]["tau_m"]]),
        "efficiency": np.array(config["measurement"]["efficiency"]),
    }


def compare_parameters(bench: Bench, configs: list[Path]) -> None:
    for seed, config in enumerate(configs, 1):
        bench.record(SHOTS, seed)
        bench.calibrate(config)
    for name, truth in parameters(RIG).items():
        errors = np.array([parameters(config)[name] / truth - 1 for config in configs])
        within = np.sum(np.abs(errors).max(axis=1) < 0.05)
        print(f"{name:11} rms error {np.sqrt(np.mean(errors**2)):.1%}, worst {np.abs(errors).max():.1%}, "
              f"all four within 5% for {within} of {len(configs)} seeds")


def compare_detection(bench: Bench, name: str, config: Path, batches: int, *extra: str) -> None:
    false: list[float] = []
    for batch in range(batches):
        bench.record(2000, 100 + batch, *extra)
        false += bench.alarms_us(config, *extra)
    exposure_s = (sum(false) + (2000 * batches - len(false)) * STORAGE_US) * 1e-6
    delays: list[float] = []
    for seed, error in enumerate(["X1", "Y1", "Z1"], 50):
        bench.record(1000, seed, "--set", f"emulator.inject={error}@{ERROR_US}us", *extra)
        delays += [alarm - ERROR_US for alarm in bench.alarms_us(config, *extra) if alarm > ERROR_US]
    print(f"{name:11} {len(false) / exposure_s:.1f} ± {len(false)**0.5 / exposure_s:.1f} false alarms/s "
          f"(target 20), delay {np.mean(delays):.1f} ± {np.std(delays) / len(delays)**0.5:.1f} us")


def stated(config: Path, key: str) -> NDArray[np.float64]:
    """The values and standard errors in the comment above a key, as two rows. Times are in us."""
    above = re.split(rf"^{key} = ", config.read_text(), flags=re.M)[0].rsplit("\n\n", 1)[1].replace("\n# ", " ")
    found = re.findall(r"(-?[\d.]+) ± (\d+(?:\.\d+)?)(?: (ns|ms))?", above)
    return np.array([np.array([value, error], dtype=float) * UNITS.get(unit, 1) for value, error, unit in found]).T


def false_alarms_over_target(bench: Bench, config: Path, kind: str) -> str:
    target = 300
    alarms = bench.alarms_us(config, "--set", f"detector.kind={kind}", "--set", f"detector.false_alarm_rate={target}/s",
                             "--set", "shot.storage=192us")
    expected = target * (sum(alarms) + (QUIET_SHOTS - len(alarms)) * STORAGE_US) * 1e-6
    return f"{kind} {len(alarms) / expected:.2f} ± {len(alarms)**0.5 / expected:.2f}"


def compare_transmon(bench: Bench, folder: Path, seeds: int) -> None:
    rig = tomllib.loads(TRANSMON.read_text())
    firsts: dict[str, Path] = {}
    for t1_us in (20, 50, 100):
        configs = [folder / f"t1-{t1_us}-{seed}.toml" for seed in range(1, seeds + 1)]
        for seed, config in enumerate(configs, 1):
            bench.record(2000, t1_us * 1000 + seed, "--set", f"noise.t1={t1_us}us", "--set", "emulator.engine=full",
                         "--set", f"noise.t_phi={2 * t1_us}us", rig=TRANSMON)
            bench.calibrate(config)
        firsts[f"T1 {t1_us} us"] = configs[0]
        truths = [("gain", "gain", rig["input"]["gain"]),
                  ("tau_m", "tau_m", microseconds(rig["measurement"]["tau_m"])),
                  ("efficiency", "efficiency", rig["measurement"]["efficiency"]),
                  ("error rate", "depolarising", 4e6 * (1 / (2 * t1_us) + 1 / (4 * t1_us)))]
        for name, key, truth in truths:
            values, sigmas = np.stack([stated(config, key) for config in configs], axis=1)
            errors, pulls = values / truth - 1, np.abs(values - truth) / sigmas
            print(f"T1 {t1_us:3} us, {name:11} mean error {errors.mean():+.1%}, rms {np.sqrt(np.mean(errors**2)):.1%}, "
                  f"worst {np.abs(errors).max():.1%}; stated {np.mean(sigmas / truth):.1%}, "
                  f"{np.sum(pulls < 2)} of {pulls.size} within 2 standard errors, worst {pulls.max():.1f}", flush=True)

    firsts["no errors"] = folder / "no-errors.toml"
    bench.record(2000, 1, *NO_ERRORS, rig=TRANSMON)
    bench.calibrate(firsts["no errors"])
    bench.record(QUIET_SHOTS, 2, *NO_ERRORS, "--set", "shot.storage=192us", rig=TRANSMON)
    for name, config in firsts.items():
        ratios = [false_alarms_over_target(bench, config, kind) for kind in ("correlator", "bayes")]
        print(f"Calibrated at {name}: false alarms over those asked for: {', '.join(ratios)}")


def time_ten_million(bench: Bench, out: Path) -> None:
    bench.record(10_000_000 // SHOT_TICKS + 1, 1)
    start = time.perf_counter()
    bench.calibrate(out)
    print(f"10 M ticks of eight int16 columns: {time.perf_counter() - start:.1f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", help="a built syndrome-monitor; by default this checkout is built")
    parser.add_argument("--seeds", type=int, help="by default 20 for realistic, and 10 for each T1 of transmon")
    parser.add_argument("--batches", type=int, default=15, help="of 2000 shots each, for the false alarms")
    parser.add_argument("--only", choices=["realistic", "transmon", "time"])
    parser.add_argument("--time-only", dest="only", action="store_const", const="time", help="short for --only time")
    options = parser.parse_args()
    if not options.tool:
        subprocess.run(["dotnet", "build", "-c", "Release", str(ROOT / "src" / "Cli")], check=True,
                       stdout=subprocess.DEVNULL)
    built = ["dotnet", str(ROOT / "src/Cli/bin/Release/net10.0/syndrome-monitor.dll")]
    with tempfile.TemporaryDirectory() as name:
        bench = Bench([options.tool] if options.tool else built, Path(name))
        configs = [Path(name) / f"{seed}.toml" for seed in range(options.seeds or 20)]
        if options.only in (None, "realistic"):
            compare_parameters(bench, configs)
            compare_detection(bench, "calibrated", configs[0], options.batches)
            compare_detection(bench, "clean rig", RIG, options.batches, *CLEAN)
        if options.only in (None, "transmon"):
            compare_transmon(bench, Path(name), options.seeds or 10)
        if options.only in (None, "time"):
            time_ten_million(bench, configs[0])


if __name__ == "__main__":
    main()
