"""The nine-qubit tracker as compiled Numba loops, for the default measurement: τm = 1 µs, η = 0.5 and 100 ns ticks.

It is the monitor's filter with the same savings: single precision, a series for the exponential, hops as mixes of
pairs, and errors and the confidence test once in four ticks. It leaves out the front end, the health checks and
the second chain, which only a false-alarm rate needs.
"""
import subprocess
import tempfile
import time
from pathlib import Path
from typing import TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Function = TypeVar("Function")

STEP, EFFICIENCY, ROUND, CONFIDENCE = 0.1, 0.5, 4, 0.9
HOP = np.float32(np.tanh(STEP / (4 * EFFICIENCY)))
ERROR = np.float32(np.tanh(1e-3 / 18 * ROUND * STEP))
MOST = np.float32(2 * (STEP + 4 * np.sqrt(STEP)))
ONE = np.float32(1)

# The bits of a weight's index that each error flips: its line's in the pattern, and in at most one outer bond.
ERROR_FLIPS = tuple(4 + line + bond * line for line in (1, 2, 3) for bond in (8, 0, 32))


def slopes() -> Floats:
    """What turns each channel into the logarithm of its likelihood ratio. Middle channels decay twice as fast."""
    decay = np.tile([1, 2, 1], 4) * STEP / EFFICIENCY
    kept = np.exp(-decay)
    square = (2 * (decay - 1 + kept) * (1 - kept**2) + 2 * (1 - kept) ** 2 * kept) / (decay**2 * (1 + kept**2))
    return np.asarray(-2 * STEP * np.sqrt(square), np.float32)


def compiled(function: Function) -> Function:
    return cast(Function, numba.njit(fastmath=True, error_model="numpy")(function))


def inlined(function: Function) -> Function:
    return cast(Function, numba.njit(fastmath=True, inline="always")(function))


@compiled
def likelihood_ratios(samples: Floats, slope: Floats, ratios: Floats) -> None:
    for n in range(ratios.size):
        x = min(max(samples[n] * slope[n], -MOST), MOST) * np.float32(1 / 16)
        y = ((np.float32(1 / 720) * x + np.float32(1 / 120)) * x + np.float32(1 / 24)) * x + np.float32(1 / 6)
        y = ((y * x + np.float32(1 / 2)) * x + ONE) * x + ONE
        y *= y
        y *= y
        y *= y
        ratios[n] = y * y


@inlined
def hop(a: np.float32, b: np.float32, c: np.float32, d: np.float32) -> tuple[np.float32, ...]:
    a, b, c, d = a + HOP * b, b + HOP * a, c + HOP * d, d + HOP * c
    a, b, c, d = a + HOP * c, b + HOP * d, c + HOP * a, d + HOP * b
    return a + HOP * d, b + HOP * c, c + HOP * b, d + HOP * a


@inlined
def take_step(w: Floats, ratios: Floats, at: int) -> None:
    """w is [last bond, first bond, pattern], flattened. The side's ratios of this tick start at `at`."""
    low, high = ratios[at], ratios[at + 3]
    for row in range(4):
        for pattern in range(8):
            i = 32 * row + pattern
            a, b, c, d = hop(w[i], w[i + 8], w[i + 16], w[i + 24])
            w[i], w[i + 8], w[i + 16], w[i + 24] = a, b * low, c * high, d * low * high
    middle_low, middle_high, low, high = ratios[at + 1], ratios[at + 4], ratios[at + 2], ratios[at + 5]
    for i in range(32):
        bits = (i >> 3) ^ i
        low0, low1 = (middle_low, low) if bits & 1 else (ONE, middle_low * low)
        high0, high1 = (middle_high, high) if bits & 2 else (ONE, middle_high * high)
        a, b, c, d = hop(w[i], w[i + 32], w[i + 64], w[i + 96])
        w[i], w[i + 32] = a * low0 * high0, b * low1 * high0
        w[i + 64], w[i + 96] = c * low0 * high1, d * low1 * high1


@inlined
def spread_errors(w: Floats, before: Floats, scale: np.float32) -> None:
    for i in range(128):
        before[i] = w[i] * scale
    for i in range(128):
        inflow = np.float32(0)
        for flips in ERROR_FLIPS:
            inflow += before[np.uint64(i ^ flips)]
        w[i] = before[i] + ERROR * inflow


@compiled
def track(samples: Floats, slope: Floats, z: Floats, x: Floats, before: Floats, beliefs: Floats) -> None:
    """For each chunk and side, gives `beliefs` the believed syndrome and its probability.

    The weights of the Z and X channels' sides are arguments: on its own arrays Numba unrolls the loops instead.
    """
    ratios, sums = np.zeros_like(slope), np.zeros(4, np.float32)
    totals, believed = np.full(2, 16, np.float32), np.zeros(2, np.int64)
    for chunk in range(len(beliefs)):
        likelihood_ratios(samples[chunk * slope.size:], slope, ratios)
        for start in range(0, slope.size, 12 * ROUND):
            for side in range(2):
                w = x if side else z
                spread_errors(w, before, ONE / totals[side])
                for tick in range(ROUND):
                    take_step(w, ratios, start + 12 * tick + 6 * side)
                for i in range(32):
                    before[i] = w[i] + w[i + 32] + w[i + 64] + w[i + 96]
                for syndrome in range(4):
                    total = np.float32(0)
                    for i in range(8):
                        total += before[4 * i + syndrome]
                    sums[syndrome] = total
                totals[side] = sums[0] + sums[1] + sums[2] + sums[3]
                for syndrome in range(4):
                    if sums[syndrome] > CONFIDENCE * totals[side]:
                        believed[side] = syndrome
                beliefs[chunk, side, 0], beliefs[chunk, side, 1] = believed[side], sums[believed[side]] / totals[side]


class NumbaTracker:
    """Runs on the shot that the benchmarks' `beliefs` command makes, and refuses to differ from the monitor."""

    def __init__(self, program: Path) -> None:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "shot.f32"
            expected = np.loadtxt(subprocess.check_output([program, "beliefs", path], text=True).splitlines())
            self.samples = np.fromfile(path, np.float32)
        self.slope = np.tile(slopes(), int(expected[0, 0]))
        self.beliefs = np.zeros((len(expected), 2, 2), np.float32)
        self.rate()
        self.check(syndromes=expected[:, 1], late_errors=expected[:, 2])

    def check(self, syndromes: NDArray[np.float64], late_errors: NDArray[np.float64]) -> None:
        assert len(set(syndromes)) > 3, "the shot must have errors"
        np.testing.assert_array_equal(self.beliefs[..., 0] @ [1, 4], syndromes)
        np.testing.assert_allclose(1 - self.beliefs[..., 1].prod(1), late_errors, rtol=1e-3, atol=1e-6)

    def rate(self) -> float:
        """Million ticks a second in one pass."""
        passes = 8
        start = time.perf_counter()
        for _ in range(passes):
            weights = np.zeros((3, 128), np.float32)
            weights[:2, ::8] = 1
            track(self.samples, self.slope, weights[0], weights[1], weights[2], self.beliefs)
        return passes * self.samples.size / 12 / (time.perf_counter() - start) / 1e6
