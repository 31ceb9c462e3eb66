"""Writes shots as NumPy, h5py, netCDF4 and SciPy do, each beside the samples that must be read from it.

usage: make_files.py FAMILY FOLDER      Prints one JSON line for each file.
"""
import json
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Case = dict[str, Any]
NAMES = ["X12", "X34", "Z13", "Z24"]
RANDOM = np.random.default_rng(7)
SHOTS = RANDOM.integers(0, 120, (5, 70, 4)).astype("f8")
IQ = SHOTS + 1j * SHOTS[::-1]
FOLDER = Path(sys.argv[2])


def case(name: str, write: Callable[[Path], object], expected: Array = SHOTS, **facts: object) -> Case:
    write(FOLDER / name)
    if np.iscomplexobj(expected):
        expected = np.stack([expected.real, expected.imag], -1).reshape(*expected.shape[:2], 8)
    expected.astype("<f8").tofile(FOLDER / f"{name}.expected")
    return {"file": name, "shape": expected.shape, **facts}


def npy(name: str, array: Array, expected: Array = SHOTS, version: int = 1, **facts: object) -> Case:
    def write(path: Path) -> None:
        with path.open("wb") as file:
            np.lib.format.write_array(file, array, (version, 0))  # type: ignore[no-untyped-call]
    return case(name + ".npy", write, expected, **facts)


def npy_cases() -> Iterator[Case]:
    kinds = {"i1": "i8", "u1": "u16", "i2": "i16", "u2": "u16", "i4": "i32", "u4": "f64", "i8": "f64", "u8": "f64",
             "f2": "f32", "f4": "f32", "f8": "f64"}
    for kind, wire in kinds.items():
        yield npy(f"little-{kind}", SHOTS.astype("<" + kind), type=wire)
        yield npy(f"big-fortran-{kind}", np.asfortranarray(SHOTS.astype(">" + kind)), type=wire)
    yield npy("negative", -SHOTS.astype(">i2"), -SHOTS)
    yield npy("version-2", SHOTS, version=2)
    yield npy("version-3", SHOTS, version=3)
    yield npy("one-shot", SHOTS[0], SHOTS[:1])
    yield npy("one-shot-by-channel", SHOTS[0].T.copy(), SHOTS[:1])
    yield npy("four-shots", SHOTS[:4], SHOTS[:4])
    yield npy("channel-first", SHOTS.transpose(2, 0, 1).copy())
    yield npy("spare-axis", SHOTS[:, None])
    yield npy("time-first", SHOTS.transpose(1, 2, 0).copy(), axes="tick,channel,shot")
    yield npy("complex", IQ.astype("c8"), IQ)
    yield npy("complex-big-fortran", np.asfortranarray(IQ.astype(">c16")), IQ)
    yield npy("eight-columns", IQ.view("f8"), IQ)
    yield npy("iq-last", IQ.view("f8").reshape(5, 70, 4, 2).astype("i2"), IQ)
    yield npy("iq-first", np.stack([IQ.real, IQ.imag]), IQ, axes="iq,shot,tick,channel")
    table = np.zeros(70, [("time_ns", "i8"), ("z24", ">f4"), ("Z13", "i2"), ("x34", "f8"), ("X12", "u1")])
    for field, values in zip(table.dtype.names or (), [np.arange(70) * 32, *SHOTS[0].T[::-1]]):
        table[field] = values
    yield npy("structured", table, SHOTS[:1], period=32e-9)


def large_cases() -> Iterator[Case]:
    """Past the size of a tile, along each axis."""
    long, many = RANDOM.integers(-99, 99, (3, 200_003, 4)), RANDOM.integers(-99, 99, (1101, 90, 4))
    yield npy("long", long.astype("i2"), long)
    yield npy("long-planar", long.transpose(0, 2, 1).astype("i2", order="C"), long)
    yield npy("long-side-by-side", np.asfortranarray(long.astype("f8")), long)
    yield npy("many", many.astype("i2"), many)
    yield npy("many-side-by-side", np.asfortranarray(many.astype("i2")), many)


def npz_cases() -> Iterator[Case]:
    channels = {name.lower(): SHOTS[..., k] for k, name in reversed(list(enumerate(NAMES)))}
    yield case("stored.npz", lambda p: np.savez(p, gains=np.eye(4), records=SHOTS, dt=4e-9), period=4e-9)
    yield case("packed.npz", lambda p: np.savez_compressed(p, t=np.arange(70) * 1e-7, records=SHOTS), period=1e-7)
    yield case("fortran.npz", lambda p: np.savez_compressed(p, np.asfortranarray(SHOTS)))
    yield case("named.npz", lambda p: np.savez(p, sample_rate=2.5e8, **channels), period=4e-9)
    yield case("numbered.npz", lambda p: np.savez(p, *SHOTS.transpose(2, 0, 1)))
    yield case("listed.npz", lambda p: np.savez(p, data=SHOTS[..., ::-1], names=NAMES[::-1], notes=np.array([{}])))
    yield case("chosen.npz", lambda p: np.savez(p, a=-SHOTS, b=SHOTS), datasets="b")


def hdf5_cases() -> Iterator[Case]:
    import h5py

    def write(datasets: dict[str, Array], file: Case = {}, attributes: Case = {}, **how: Any) -> Callable[[Path], None]:
        def run(path: Path) -> None:
            with h5py.File(path, "w", **file) as root:
                for name, data in datasets.items():
                    root.create_dataset(name, data=data, **how).attrs.update(attributes)
                root["loop"], root["lost"] = root, h5py.ExternalLink("absent.h5", "/")
        return run

    # Chunks of noise do not shrink, so they skip the LZF filter while their neighbours do not.
    noisy = np.concatenate([RANDOM.integers(-2**31, 2**31, (3, 70, 4)), SHOTS[:2] // 60]).astype("i4")
    for library in ("earliest", "latest"):
        file = {"libver": library}
        for name, how in dict[str, Case](
            plain={}, gzip={"compression": "gzip", "shuffle": True, "fletcher32": True, "chunks": (2, 32, 3)},
            lzf={"compression": "lzf", "chunks": (1, 70, 4)}, auto={"compression": "lzf", "shuffle": True},
            shuffled={"compression": "lzf", "shuffle": True, "chunks": (1, 70, 1)},
            room={"chunks": (2, 16, 4), "maxshape": (9, 200, 8)},
            growing={"chunks": (2, 16, 4), "maxshape": (None, 200, 4)},
            lengthening={"chunks": (2, 16, 4), "maxshape": (9, None, 4), "compression": "lzf"},
            boundless={"chunks": (2, 16, 4), "maxshape": (None, None, 4)},
        ).items():
            yield case(f"{name}-{library}.h5", write({"run 1/data": noisy}, file, **how), noisy, type="i32")
    yield case("big-endian.h5", write({"data": SHOTS.astype(">f4")}, chunks=True))
    yield case("user-block.h5", write({"data": SHOTS}, {"userblock_size": 2048}, compression="gzip"))
    yield case("complex.h5", write({"data": IQ.astype(">c8")}, compression="gzip"), IQ)
    yield case("named.h5", write({f"adc/{name}": IQ[..., k] for k, name in enumerate(NAMES)}), IQ)
    yield case("chosen.h5", write({f"adc/{n}": SHOTS[..., k] for k, n in enumerate("dcba")}), datasets="d,c,b,/adc/a")
    labels = {"channels": NAMES[::-1], "axes": "tick,shot,channel", "dt": np.float32(1e-7)}
    yield case("labelled.h5", write({"data": SHOTS.transpose(1, 0, 2)[..., ::-1]}, {}, labels), period=1e-7)

    def unfinished(path: Path) -> None:
        with h5py.File(path, "w") as root:
            root.create_dataset("data", SHOTS.shape, "i2", chunks=(1, 70, 4), fillvalue=-3)[:2] = SHOTS[:2]
    yield case("unfinished.h5", unfinished, SHOTS[:2])

    def matlab(path: Path) -> None:
        write({"records": SHOTS.T}, {"userblock_size": 512}, {"MATLAB_class": np.bytes_("double")}, chunks=True)(path)
        with path.open("r+b") as file:
            file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")
    yield case("v73.mat", matlab)


def index_cases() -> Iterator[Case]:
    """Enough chunks for each kind of index to have several levels, or pages."""
    import h5py
    for name, ticks, library, limits in (("tree", 600, "earliest", None), ("fixed", 600, "latest", None),
                                         ("tree2", 600, "latest", (None, None, 4)),
                                         ("extensible", 7000, "latest", (5, None, 4))):
        data = RANDOM.integers(-9999, 9999, (5, ticks, 4)).astype("i2")
        with h5py.File(FOLDER / name, "w", libver=library) as root:
            root.create_dataset("data", data.shape, "i2", chunks=(1, 1, 1), maxshape=limits)
            for first in range(0, ticks, 100):
                root["data"][:, first:first + 100] = data[:, first:first + 100]
        yield case(name, lambda _: None, data)


def netcdf_cases() -> Iterator[Case]:
    import netCDF4

    def write(path: Path) -> None:
        with netCDF4.Dataset(path, "w") as root:
            for name, length in (("time", 70), ("channel", 4), ("shot", None)):
                root.createDimension(name, length)
            times = root.createVariable("time", "f4", ("time",))
            times[:], times.units = np.arange(70) * 0.032, "us"
            root.createVariable("channel", str, ("channel",))[:] = np.array(NAMES[::-1], object)
            volts = root.createVariable("v", "f4", ("time", "channel", "shot"), zlib=True)
            volts[:] = SHOTS.transpose(1, 2, 0)[:, ::-1]
    yield case("dataset.nc", write, period=32e-9)


def matlab_cases() -> Iterator[Case]:
    from scipy.io import savemat
    cells = np.array(NAMES[::-1], object)
    for packed in (False, True):
        def mat(name: str, variables: Case, expected: Array = SHOTS, **facts: object) -> Case:
            write = partial(savemat, mdict=variables, do_compression=packed)
            return case(f"{name}-{packed}.mat", write, expected, **facts)
        yield mat("plain", {"note": "run 7", "ok": True, "records": SHOTS, "dt": 1e-7}, period=1e-7)
        yield mat("integers", {"r": SHOTS.astype("i2")}, type="i16")
        yield mat("complex", {"r": IQ}, IQ)
        yield mat("struct", {"run": {"raw": SHOTS[..., ::-1], "names": cells, "fs": 1e7}}, period=1e-7)
        yield mat("vectors", {name: SHOTS[0, :, k] for k, name in enumerate(NAMES)}, SHOTS[:1])


for found in globals()[sys.argv[1] + "_cases"]():
    print(json.dumps(found))
