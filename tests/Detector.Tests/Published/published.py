"""The published detectors in NumPy, for PublishedReferenceTests. Times are in steps.

Usage: published.py SAMPLES SETTINGS, with float32 samples [step, channel] and the settings as JSON.
Prints the corrections as "step name ...", one a line.
"""
import json
import sys

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def smoothed(samples: Array, time: float, start: Array) -> Array:
    """The exponential average after each step, as a convolution."""
    steps = len(samples)
    left = np.exp(-np.arange(steps + 1) / time)
    weights = (left[:-1] - left[1:])[:, None]
    spectrum = np.fft.rfft(samples, 2 * steps, axis=0) * np.fft.rfft(weights, 2 * steps, axis=0)
    average: Array = np.fft.irfft(spectrum, axis=0)[:steps] + left[1:, None] * start
    return average


def three(samples: Array, integration: float, initial: str, thresholds: list[float]) -> None:
    low, high, both = thresholds
    bits = np.array([int(bit) for bit in initial])
    for step, parities in enumerate(smoothed(samples.reshape(-1, 2), integration, (-1.0) ** np.diff(bits))):
        z12, z23 = parities * (-1.0) ** np.diff(bits)
        flips = np.array([z12 < low and z23 > high, max(z12, z23) < both, z23 < low and z12 > high])
        bits ^= flips
        if flips.any():
            print(step, *(f"X{1 + qubit}" for qubit in np.flatnonzero(flips)))


def nine(samples: Array, integration: float, tau_c: float, means: list[float], band: float) -> None:
    wait = int(np.ceil(4 * tau_c))
    products = smoothed(samples.reshape(-1, 12), tau_c, np.zeros(12)).reshape(-1, 4, 3).prod(axis=2) / means
    line = {(True, False): 0, (True, True): 1, (False, True): 2}
    believed = np.ones(4)
    for step, values in enumerate(smoothed(products[wait:], integration, believed), wait):
        flipped = values * believed < 0
        if flipped.any() and np.abs(values).min() >= band:
            believed = np.sign(values)
            x = {1 + 3 * line[flipped[0], flipped[1]]} if flipped[:2].any() else set()
            z = {1 + line[flipped[2], flipped[3]]} if flipped[2:].any() else set()
            print(step, *(f"{' XZY'[(qubit in x) + 2 * (qubit in z)]}{qubit}" for qubit in sorted(x | z)))


if __name__ == "__main__":
    settings = json.loads(sys.argv[2])
    record = np.fromfile(sys.argv[1], np.float32).astype(np.float64)
    if "band" in settings:
        nine(record, **settings)
    else:
        three(record, **settings)
