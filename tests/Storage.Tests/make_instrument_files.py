"""Writes WAV, MATLAB and text files as instruments and scripts do, each beside the samples that must be read from it.

usage: make_instrument_files.py FAMILY FOLDER      Prints one JSON line for each file.
"""
import bz2
import gzip
import json
import lzma
import pickle
import sqlite3
import struct
import sys
import tarfile
import wave
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.io import loadmat, netcdf_file, savemat, wavfile

Array = NDArray[Any]
Case = dict[str, Any]
NAMES = ["X12", "X34", "Z13", "Z24"]
SHOTS = np.random.default_rng(11).integers(-100, 100, (20, 70, 4)).astype("f8")
ONE = SHOTS[0]
IQ = SHOTS + 1j * SHOTS[::-1]
FOLDER = Path(sys.argv[2])
RATE = 20_000_000


def case(name: str, expected: Array, **facts: object) -> Case:
    shots = expected.reshape(-1, *expected.shape[-2:])
    if np.iscomplexobj(shots):
        shots = np.stack([shots.real, shots.imag], -1).reshape(*shots.shape[:2], 8)
    shots.astype("<f8").tofile(FOLDER / f"{name}.expected")
    return {"file": name, "shape": shots.shape, **facts}


def chunk(name: bytes, body: bytes, size: int | None = None, order: str = "<") -> bytes:
    return name + struct.pack(order + "I", len(body) if size is None else size) + body + b"\0" * (len(body) % 2)


def riff(name: str, *chunks: bytes, magic: bytes = b"RIFF") -> str:
    (FOLDER / name).write_bytes(chunk(magic, b"WAVE" + b"".join(chunks), order=">" if magic == b"RIFX" else "<"))
    return name


def as_scipy_reads(name: str, **facts: object) -> Case:
    rate, samples = wavfile.read(FOLDER / name)
    return case(name, samples, period=1 / rate, **facts)


def format_chunk(width: int, tag: int = 1, more: bytes = b"", order: str = "<") -> bytes:
    fields = struct.pack(order + "HHIIHH", tag, 4, RATE, 4 * width * RATE, 4 * width, 8 * width)
    return chunk(b"fmt ", fields + more, order=order)


def wav_cases() -> Iterator[Case]:
    for kind, wire in {"u1": "u16", "i2": "i16", "i4": "i32", "f4": "f32", "f8": "f64"}.items():
        wavfile.write(FOLDER / f"{kind}.wav", RATE, ONE.astype("i2").astype(kind))
        yield as_scipy_reads(f"{kind}.wav", type=wire)
    noise = np.random.default_rng(2).bytes(12 * 20_000)
    with wave.open(str(FOLDER / "24.wav"), "wb") as file:
        file.setparams((4, 3, RATE, 0, "NONE", ""))
        file.writeframes(noise)
    yield as_scipy_reads("24.wav", type="i32")
    yield as_scipy_reads(riff("big.wav", format_chunk(3, order=">"), chunk(b"data", noise, order=">"), magic=b"RIFX"))
    for tag, kind, width in ((1, "<i2", 2), (3, "<f4", 4)):
        more = struct.pack("<HHIIHH", 22, 8 * width, 0, tag, 0, 16) + bytes.fromhex("800000aa00389b71")
        samples = chunk(b"data", ONE.astype(kind).tobytes())
        yield as_scipy_reads(riff(f"extensible-{tag}.wav", format_chunk(width, 0xFFFE, more), samples))

    data, form, odd = ONE.astype("<i2").tobytes(), format_chunk(2), chunk(b"LIST", b"INFO7")
    yield as_scipy_reads(riff("odd.wav", odd, form, odd, chunk(b"data", data), odd))
    yield case(riff("unpadded.wav", form, odd[:-1], chunk(b"data", data)), ONE, period=5e-8)
    lengths = chunk(b"ds64", struct.pack("<QQQI", 0, len(data), 70, 0))
    yield case(riff("rf64.wav", lengths, form, chunk(b"data", data, 2**32 - 1), odd, magic=b"RF64"), ONE, period=5e-8)
    for name, size, body, ticks, warning in (
        ("unfilled", 0, data, 70, "never closed"), ("piped", 2**32 - 1, data, 70, "never closed"),
        ("cut", len(data), data[:-10], 68, "cut short"), ("stale", 400, data, 50, "160 bytes follow"),
    ):
        yield case(riff(f"{name}.wav", form, chunk(b"data", body, size)), ONE[:ticks], period=5e-8, warning=warning)


def mat(name: str, variables: Case, expected: Array, how: Case, **facts: object) -> Case:
    savemat(FOLDER / name, variables, **how)
    return case(name, expected, **facts)


def level4_cases() -> Iterator[Case]:
    v4 = {"format": "4"}
    lettered = {letter: ONE[:, [k]].astype("f4") for k, letter in reversed(list(enumerate("ABCD")))}
    yield mat("scope.mat", {"Tstart": 0.0, "Tinterval": 5e-8, "Length": 70, **lettered}, ONE, v4, period=5e-8)
    for kind in ("f8", "f4", "i4", "i2", "u2", "u1"):
        yield mat(f"{kind}.mat", {"data": abs(ONE).astype(kind), "fs": 2e7}, abs(ONE), v4, period=5e-8)
    yield mat("complex.mat", {"iq": IQ[0].T}, IQ[0], v4)
    described = {"names": np.array(NAMES[::-1]), "dt": "50 ns", "data": ONE[:, ::-1]}
    yield mat("named.mat", described, ONE, v4, period=5e-8)
    parts = np.stack([IQ[0].real.T, IQ[0].imag.T]).astype(">f4")
    (FOLDER / "big.mat").write_bytes(struct.pack(">5i", 1010, 70, 4, 1, 3) + b"iq\0" + parts.tobytes())
    yield case("big.mat", loadmat(FOLDER / "big.mat")["iq"])


def structs(**fields: Any) -> Array:
    records = np.zeros(len(next(iter(fields.values()))), [(name, object) for name in fields])
    for index, values in enumerate(zip(*fields.values())):
        records[index] = values
    return records


def cells(values: Any) -> Array:
    return structs(cell=values)["cell"].copy()


def container_cases() -> Iterator[Case]:
    for packed in (False, True):
        def made(name: str, variables: Case, expected: Array, **facts: object) -> Case:
            return mat(f"{name}-{packed}.mat", variables, expected, {"do_compression": packed}, **facts)
        times = np.arange(70) * 5e-8
        yield made("channels", {"ch": structs(name=NAMES[::-1], y=ONE.T[::-1], t=4 * [times])}, ONE, period=5e-8)
        yield made("matrices", {"ch": structs(y=SHOTS.transpose(2, 0, 1), dt=4 * [5e-8])}, SHOTS, period=5e-8)
        yield made("shots", {"run": structs(raw=IQ, number=range(20))}, IQ)
        named = {name: SHOTS[:4, :, k] for k, name in reversed(list(enumerate(NAMES)))}
        yield made("fields", {"run": structs(**named)}, SHOTS[:4])
        yield made("shot-cells", {"data": cells(SHOTS.astype("i2")), "dt": "50 ns"}, SHOTS, period=5e-8, type="i16")
        yield made("four-shot-cells", {"data": cells(SHOTS[:4])}, SHOTS[:4])
        yield made("channel-cells", {"data": cells(SHOTS.transpose(2, 0, 1))}, SHOTS, axes="shot,tick")
        yield made("named-cells", {name: cells(values) for name, values in named.items()}, SHOTS[:4])
        yield made("struct-cells", {"ch": cells([{"name": NAMES[k], "y": ONE[:, k]} for k in (2, 0, 3, 1)])}, ONE)
        yield made("settings", {"data": ONE, "params": {"dt": 5e-8}}, ONE, period=5e-8)
        yield made("other-device", {"data": ONE, "awg": {"fs": 1e9}}, ONE)
        yield made("one-cell", {"data": cells(SHOTS[:3])}, SHOTS[1], datasets="data/2")
        ragged = cells([shot[:70 - k] for k, shot in enumerate(SHOTS)])
        yield made("ragged", {"data": ragged}, SHOTS[17, :53], datasets="data/18")


def text_cases() -> Iterator[Case]:
    np.savetxt(FOLDER / "complex.txt", IQ[0] / 8)
    yield case("complex.txt", IQ[0] / 8)
    np.savetxt(FOLDER / "complex-rows.csv", IQ[0].T, delimiter=",")
    yield case("complex-rows.csv", IQ[0])
    np.savetxt(FOLDER / "complex-times.csv", np.c_[np.arange(70) * 5e-8, IQ[0]], delimiter=",", header="t,a,b,c,d")
    yield case("complex-times.csv", IQ[0], period=5e-8)
    some_imaginary = np.where(ONE > 50, 1j * ONE, IQ[0])
    rows = [f"{n}," + ",".join(repr(complex(z)) for z in row) for n, row in enumerate(some_imaginary)]
    (FOLDER / "frame.csv").write_text("\n".join([",X12,X34,Z13,Z24", *rows]))
    yield case("frame.csv", some_imaginary)
    for name, form in (("fixed", "%.4f"), ("exponent", "%.18e"), ("shortest", "%s"), ("general", "%g")):
        np.savetxt(FOLDER / name, np.sin(ONE + 0.5) / 100, form)
        whole = (FOLDER / name).read_bytes()
        for lost in (1, 2, 5) if name in ("fixed", "exponent") else (1, 9) if name == "shortest" else (1,):
            (FOLDER / f"{name}-{lost}").write_bytes(whole[:-lost])
            warning = None if lost == 1 else "line 70: the last line has no end"
            yield case(f"{name}-{lost}", np.loadtxt(FOLDER / f"{name}-{lost}"), warning=warning)


def foreign_cases() -> Iterator[Case]:
    """Each file is named after what the refusal must call it."""
    data = SHOTS.tobytes()
    files = {"gzip": gzip.compress(data), "bzip2": bz2.compress(data), "xz": lzma.compress(data)}
    files |= {f"pickle.{level}": pickle.dumps({"shots": SHOTS}, level) for level in (2, 3, 4, 5)}
    for name, content in files.items():
        (FOLDER / name).write_bytes(content)
    with tarfile.open(FOLDER / "tar", "w") as archive:
        archive.add(FOLDER / "gzip", "shots")
    with sqlite3.connect(FOLDER / "SQLite") as database:
        database.execute("create table runs (x)")
    with netcdf_file(FOLDER / "netCDF-3", "w") as dataset:
        dataset.createDimension("time", 70)
    yield from ({"file": name} for name in [*files, "tar", "SQLite", "netCDF-3"])


for found in globals()[sys.argv[1] + "_cases"]():
    print(json.dumps(found))
