"""Runs the simulation engines' benchmark and QuTiP's smesolve one after the other, and prints their ratios."""
import json
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import qutip as qt

STEP, EFFICIENCY, STEPS = 0.005, 0.5, 20_000  # in tau_m, as in EngineBenchmark.cs
TARGETS = {"Full": 100, "GaugeLanes": 10_000}


def smesolve_rate(solver: str) -> float:
    """Steps per second of one trajectory with its four records kept, as the engines do."""
    one, x, z = qt.qeye(2), qt.sigmax(), qt.sigmaz()
    gauges = [qt.tensor(word) for word in ([x, x, one, one], [one, one, x, x], [z, one, z, one], [one, z, one, z])]
    start = qt.ket2dm((qt.ket("0000") + qt.ket("1111")).unit())

    def seconds(steps: int) -> float:
        began = time.perf_counter()
        qt.smesolve(0 * gauges[0], start, STEP * np.arange(steps + 1), sc_ops=[gauge / 2 for gauge in gauges],
                    c_ops=[np.sqrt(1 / EFFICIENCY - 1) * gauge / 2 for gauge in gauges], e_ops=[gauges[2]], ntraj=1,
                    nsubsteps=1, solver=solver, method="homodyne", store_measurement=True, noise=1,
                    progress_bar=qt.ui.BaseProgressBar())
        return time.perf_counter() - began

    # The difference leaves out the solver's set-up.
    set_up = min(seconds(1), seconds(1))
    return STEPS / (seconds(STEPS + 1) - set_up)


def main() -> None:
    project = str(Path(__file__).parent / "Benchmarks")
    subprocess.run(["dotnet", "build", "-c", "Release", project], check=True, stdout=subprocess.DEVNULL)
    peers = {solver: smesolve_rate(solver) for solver in ("milstein", "euler-maruyama")}
    with tempfile.TemporaryDirectory() as folder:
        run = ["dotnet", "run", "-c", "Release", "--no-build", "--project", project, "--", "--artifacts", folder]
        subprocess.run([*run, "--filter", "*.EngineBenchmark.*"], check=True, stdout=subprocess.DEVNULL)
        results = json.loads(next(Path(folder).rglob("*.json")).read_text())["Benchmarks"]
    print(f"{'engine':26}{'steps/s':>14}{'x milstein':>12}{'x euler':>10}{'target':>8}")
    for solver, rate in peers.items():
        print(f"{'smesolve ' + solver:26}{rate:14,.0f}")
    for result in results:
        rate = 1e9 / result["Statistics"]["Median"]
        print(f"{result['Method']:26}{rate:14,.0f}{rate / peers['milstein']:12,.0f}"
              f"{rate / peers['euler-maruyama']:10,.0f}{TARGETS.get(result['Method'], ''):>8}")


if __name__ == "__main__":
    main()
