"""Shots from an AlazarTech digitizer. NOT RUN ON HARDWARE: tested only against a fake of the calls in atsapi.py.

Set the board's clock, inputs and trigger as the SDK's sample for it does. Each trigger gives one record, which is
one shot of baseband signals on the inputs A to D. The samples stay unsigned, and `calibrate` finds their offset.
Make some DMABuffers, whose arguments differ between releases of the SDK, each for a whole number of records. Then:

    np.save("shots.npy", list(acquire(board, buffers, ticks=2048, shots=512)))          # for calibrate
    with sm.Rig() as rig:
        verdicts = run(rig, board, buffers, ticks=2048, shots=512, storage_ticks=1800)

A buffer is read once it is full, so a verdict selects shots but cannot end one early.
"""
from collections.abc import Generator, Sequence
from contextlib import closing
from typing import Any

import atsapi as ats
import syndrome_monitor as sm
from numpy.typing import NDArray

INPUTS = (ats.CHANNEL_A, ats.CHANNEL_B, ats.CHANNEL_C, ats.CHANNEL_D)
# Without the last flag, the order of the samples depends on the board. Some boards need ADMA_FIFO_ONLY_STREAMING too.
FLAGS = ats.ADMA_EXTERNAL_STARTCAPTURE | ats.ADMA_NPT | ats.ADMA_INTERLEAVE_SAMPLES
TIMEOUT_MS = 5000


def acquire(board: Any, buffers: Sequence[Any], ticks: int, shots: int) -> Generator[NDArray[Any], None, None]:
    """Gives each shot as (tick, column). If the board overflows, atsapi raises an exception."""
    records, spare = divmod(buffers[0].buffer.size, ticks * len(INPUTS))
    if spare or shots % records:
        raise ValueError("A buffer must hold a whole number of records, and the shots must fill whole buffers.")
    board.setRecordSize(0, ticks)
    board.beforeAsyncRead(sum(INPUTS), 0, ticks, records, shots, FLAGS)
    try:
        for buffer in buffers:
            board.postAsyncBuffer(buffer.addr, buffer.size_bytes)
        board.startCapture()
        for index in range(shots // records):
            buffer = buffers[index % len(buffers)]
            board.waitAsyncBufferComplete(buffer.addr, TIMEOUT_MS)
            samples = buffer.buffer.copy()  # Once the buffer is posted again, the board writes over it.
            board.postAsyncBuffer(buffer.addr, buffer.size_bytes)
            yield from samples.reshape(records, ticks, len(INPUTS))
    finally:
        board.abortAsyncRead()


def run(rig: sm.Rig, board: Any, buffers: Sequence[Any], ticks: int, shots: int,
        storage_ticks: int) -> list[sm.Command]:
    with closing(acquire(board, buffers, ticks, shots)) as captured:
        return [rig.send_shot(shot[:storage_ticks], shot[storage_ticks:]) for shot in captured]
