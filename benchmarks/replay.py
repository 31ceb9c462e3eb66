"""Replays int16 files of two sizes from the page cache, and prints speed beside a Numba loop's and peak private memory.

It needs Linux, and room for eleven times --gigabytes on disk and in the page cache. The files are deleted afterwards.
"""
import argparse
import re
import shutil
import subprocess
import tempfile
import time
import zipfile
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from numba_peer import rates

GAIN, TICKS, DISTINCT_SHOTS = 1000, 2000, 1000
# Long averaging raises no alarm, so every tick goes through the filters.
SETTINGS = ["--set", "shot.storage=180us", "--set", "detector.integration=150us", "--set", f"input.gain={GAIN}"]
FORMS = ["npy", "fortran.npy", "npz", "h5"]
Shots = NDArray[np.int16]


class Run(NamedTuple):
    process_seconds: float
    replay_seconds: float
    private_megabytes: float


def healthy_shots(tool: str, folder: Path) -> Shots:
    """Emulated shots without errors, each ending in a readout of ++."""
    path = folder / "emulated.npy"
    emulate = [tool, "emulate", "-q", "--out", str(path), "--shots", str(DISTINCT_SHOTS), "--set", "shot.storage=200us"]
    subprocess.run(emulate, check=True, stdout=subprocess.DEVNULL)
    shots = np.load(path)
    shots[:, 1800:, 2:] = np.random.default_rng(0).normal(1, 10**0.5, (DISTINCT_SHOTS, 200, 2))
    return np.array(np.round(shots * GAIN), np.int16)


def write_npy(file: IO[bytes], shots: Shots, copies: int, fortran: bool = False) -> None:
    header = {"descr": "<i2", "fortran_order": fortran, "shape": (copies * len(shots), TICKS, 4)}
    np.lib.format.write_array_header_1_0(file, header)  # type: ignore[no-untyped-call]
    for piece in (np.tile(row, copies) for row in shots.T.reshape(-1, len(shots))) if fortran else [shots] * copies:
        file.write(piece.tobytes())


def write(path: Path, form: str, shots: Shots, copies: int) -> None:
    if form == "h5":
        import h5py
        with h5py.File(path, "w") as root:
            data = root.create_dataset("shots", (copies * len(shots), TICKS, 4), "i2", chunks=(50, TICKS, 4),
                                       compression="lzf", shuffle=True)
            for copy in range(copies):
                data[copy * len(shots):(copy + 1) * len(shots)] = shots
    elif form == "npz":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=0) as archive:
            with archive.open("shots.npy", "w", force_zip64=True) as member:
                write_npy(member, shots, copies)
    else:
        with path.open("wb") as file:
            write_npy(file, shots, copies, fortran=form != "npy")


def replay(tool: str, path: Path) -> Run:
    command = [tool, "replay", "-q", str(path), "--verdicts", str(path.with_name("verdicts.jsonl")), *SETTINGS]
    start, peak = time.perf_counter(), 0
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        while process.poll() is None:
            found = re.search(r"RssAnon:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text())
            peak = max(peak, int(found[1]) if found else 0)
            time.sleep(0.005)
        seconds, summary = time.perf_counter() - start, process.communicate()[0]
    own = re.search(r" in ([\d.]+) (m?s),", summary)
    assert own and ", 0 terminated" in summary, summary
    return Run(seconds, float(own[1]) / (1000 if own[2] == "ms" else 1), peak * 1024 / 1e6)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", type=Path, help='a script in place of numba_peer.py; it prints {"numba": rate}')
    parser.add_argument("--gigabytes", type=float, default=1, help="the smaller size; the other is ten times it")
    parser.add_argument("--forms", nargs="+", choices=FORMS, default=FORMS[:1])
    parser.add_argument("--folder", default="/var/tmp", help="where the files go")
    parser.add_argument("--tool", help="a built syndrome-monitor; by default this checkout's is built")
    options = parser.parse_args()
    if shutil.disk_usage(options.folder).free < 22e9 * options.gigabytes:
        parser.error(f"{options.folder} needs {22 * options.gigabytes:g} GB free")
    project = Path(__file__).resolve().parent.parent / "src" / "Cli"
    tool = options.tool or str(project / "bin" / "Release" / "net10.0" / "syndrome-monitor")
    if not options.tool:
        subprocess.run(["dotnet", "build", "-c", "Release", str(project)], check=True, stdout=subprocess.DEVNULL)

    numba = rates(options.peer)["numba"]
    print(f"Numba in the cache: {numba:.0f} M ticks/s. Medians of three runs; the target is 1.5 x Numba for npy.")
    print(f"{'form':12}{'GB':>6}{'replay s':>10}{'x Numba':>9}{'process s':>11}{'x Numba':>9}{'private MB':>12}")
    with tempfile.TemporaryDirectory(dir=options.folder) as name:
        shots, path = healthy_shots(tool, Path(name)), Path(name) / "shots"
        for form in options.forms:
            for factor in (1, 10):
                copies = factor * max(1, round(options.gigabytes * 1e9 / shots.nbytes))
                write(path, form, shots, copies)
                subprocess.run(["sync", str(path)], check=True)
                run = Run(*np.median([replay(tool, path) for _ in range(3)], axis=0))
                numba_seconds = copies * DISTINCT_SHOTS * TICKS / 1e6 / numba
                print(f"{form:12}{copies * shots.nbytes / 1e9:6.1f}{run.replay_seconds:10.3f}"
                      f"{numba_seconds / run.replay_seconds:9.2f}{run.process_seconds:11.3f}"
                      f"{numba_seconds / run.process_seconds:9.2f}{run.private_megabytes:12.0f}", flush=True)


if __name__ == "__main__":
    main()
