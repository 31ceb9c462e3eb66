"""Turns any array of numbers into samples that the wire can carry, with every value kept."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

WIRE_TYPES = {"i8": "|i1", "i16": "<i2", "u16": "<u2", "i32": "<i4", "f32": "<f4", "f64": "<f8"}
WIRE_NAMES = {code: name for name, code in WIRE_TYPES.items()}

# Well beyond I and Q of the largest code's channels, so that an axis this long is taken for time.
_MOST_COLUMNS = 48
_LARGEST_EXACT_INTEGER = 2**53


def as_array(samples: ArrayLike, name: str) -> NDArray[Any]:
    if isinstance(samples, np.ma.MaskedArray) and np.any(samples.mask):
        raise InputError(f"{name} has masked values, which would pass for samples. "
                         "Fill them with NaN, which terminates their shot.")
    try:
        array = np.asarray(samples)
    except ValueError as problem:
        raise InputError(f"{name} is no array of one shape: {problem}") from None
    if array.dtype.kind not in "iufc":
        raise InputError(f"{name} has the dtype {array.dtype}. Samples are integers, floats or complex numbers, "
                         "in an array of one shape.")
    return array


def to_wire(samples: ArrayLike, name: str) -> NDArray[Any]:
    """Gives (tick, column) in C order and a type of the wire. A complex channel becomes two columns, I then Q."""
    array = as_array(samples, name)
    _check_shape(array.shape, name)
    if array.dtype.kind == "c":
        array = np.ascontiguousarray(array).view(array.real.dtype)
    wire_type = next((code for code in WIRE_TYPES.values() if np.can_cast(array.dtype, code)), "<f8")
    with np.errstate(over="ignore"):
        wire = np.ascontiguousarray(array, wire_type)
    if not _is_exact(array, wire):
        raise InputError(f"{name} holds {array.dtype} values that float64, the widest type of the wire, cannot hold "
                         "exactly. If they are meant, round them with .astype(float).")
    return wire


def _check_shape(shape: tuple[int, ...], name: str) -> None:
    if len(shape) == 2 and 0 < shape[1] <= _MOST_COLUMNS:
        return
    if len(shape) == 2 and 0 < shape[0] <= _MOST_COLUMNS < shape[1]:
        hint = "This looks like (column, tick): transpose it with .T."
    elif len(shape) == 1:
        hint = "For interleaved samples, use .reshape(-1, columns)."
    elif len(shape) > 2:
        hint = "Send one shot at a time. For (tick, channel, 2) of I and Q, use .reshape(ticks, -1)."
    else:
        hint = "A column is one channel, or its I or its Q."
    raise InputError(f"{name} has the shape {shape}, and must be (tick, column). {hint}")


def _is_exact(array: NDArray[Any], wire: NDArray[Any]) -> bool:
    if array.dtype.itemsize < 8 or array.size == 0:
        return True
    if array.dtype.kind == "f":
        return array.dtype.itemsize == 8 or np.array_equal(array, wire, equal_nan=True)
    return -_LARGEST_EXACT_INTEGER <= int(array.min()) and int(array.max()) <= _LARGEST_EXACT_INTEGER
