"""The two correlators as a compiled Numba loop: the fastest that a lab gets from Python.

Run by itself, it prints {"numba": million ticks per second}, the median of several passes over a block in the cache.
"""
import json
import statistics
import subprocess
import sys
import time
from pathlib import Path

import numba
import numpy as np
from numpy.typing import NDArray


def ticks_before_crossing(block: NDArray[np.float32], passes: int, inner: float, outer: float, scale: float) -> int:
    sum12 = sum34 = sum13 = sum24 = c12 = c34 = np.float32(1)
    for done in range(passes):
        for tick in range(block.shape[0]):
            x12, x34, z13, z24 = block[tick, 0], block[tick, 1], block[tick, 2], block[tick, 3]
            past34, past24 = inner * sum34, inner * sum24
            sum12, sum34 = inner * sum12 + x12, past34 + x34
            sum13, sum24 = inner * sum13 + z13, past24 + z24
            c12 = outer * c12 + scale * (x12 * past34 + x34 * sum12)
            c34 = outer * c34 + scale * (z13 * past24 + z24 * sum13)
            if c12 < 0 or c34 < 0:
                return int(done * block.shape[0] + tick)
    return int(passes * block.shape[0])


class NumbaLoop:
    def __init__(self) -> None:
        self.compiled = numba.njit(fastmath=True)(ticks_before_crossing)
        self.block = np.random.default_rng(0).normal(2, 1, (4096, 4)).astype(np.float32)
        self.rate()

    def rate(self) -> float:
        """Million ticks a second in one pass."""
        passes, weights = 4000, np.array([0.67, 0.997, 6e-4], np.float32)
        start = time.perf_counter()
        ticks: int = self.compiled(self.block, passes, *weights)
        seconds = time.perf_counter() - start
        assert ticks == passes * len(self.block), "the block must not cross"
        return ticks / seconds / 1e6


def rates(peer: Path | None = None) -> dict[str, float]:
    """Million ticks per second by tool, from this loop or from another script that prints such an object."""
    if peer is None:
        loop = NumbaLoop()
        return {"numba": round(statistics.median(loop.rate() for _ in range(11)), 1)}
    found: dict[str, float] = json.loads(subprocess.check_output([sys.executable, "-B", str(peer)]))
    return found


if __name__ == "__main__":
    print(json.dumps(rates()))
