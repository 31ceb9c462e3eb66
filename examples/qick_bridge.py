"""Shots from a QICK board. NOT RUN ON HARDWARE: tested only against a fake of the calls in QICK's source.

Write a program that declares four readouts, in the order of input.channels, and triggers each once a shot for the
whole of storage and readout. input.sample_period is that of the decimated output. Then:

    np.save("shots.npy", np.concatenate([acquire(program, soc) for _ in range(500)]))   # for calibrate
    with sm.Rig() as rig:
        verdicts = run(rig, program, soc, storage_ticks=1000)

The buffer is read after the capture, so a verdict selects shots but cannot end one early.
"""
from typing import Any

import numpy as np
import syndrome_monitor as sm
from numpy.typing import NDArray


def acquire(program: Any, soc: Any) -> NDArray[Any]:
    """Runs the program once, and gives its repetitions as (shot, tick, column), with I then Q of each readout."""
    if getattr(program, "rounds", 1) != 1:  # A tProc v1 program takes this from its configuration.
        raise ValueError("Set rounds and soft_avgs to 1: an average over shots hides their errors.")
    if any(readout["trigs"] != 1 for readout in program.ro_chs.values()):
        raise ValueError("Trigger each readout once a shot, or the pieces of one shot would be taken for several.")
    # Each readout gives (tick, 2), or (repetition, tick, 2) if there are several.
    columns: NDArray[Any] = np.concatenate(program.acquire_decimated(soc, progress=False), axis=-1)
    return columns.reshape(-1, *columns.shape[-2:])


def run(rig: sm.Rig, program: Any, soc: Any, storage_ticks: int) -> list[sm.Command]:
    return [rig.send_shot(shot[:storage_ticks], shot[storage_ticks:]) for shot in acquire(program, soc)]
