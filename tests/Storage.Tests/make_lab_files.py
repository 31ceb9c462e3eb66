"""Writes shots with links, times, packing, records and gaps, each beside what must be read from it or said of it.

usage: make_lab_files.py FAMILY FOLDER      Prints one JSON line for each file.
"""
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Case = dict[str, Any]
NAMES = ["X12", "X34", "Z13", "Z24"]
RANDOM = np.random.default_rng(5)
SHOTS = RANDOM.integers(-900, 900, (3, 60, 4)) / 8
ONE = SHOTS[0]
ROWS = SHOTS.reshape(-1, 4)
PERIOD = 40e-9
TIMES = np.arange(60) * PERIOD
NANOSECONDS = np.arange(60) * np.timedelta64(40, "ns")
DATES = np.datetime64("2025-03-01T12:00:00") + NANOSECONDS
FOLDER = Path(sys.argv[2])


def read(name: str, expected: Array = SHOTS, **facts: object) -> Case:
    expected = expected.reshape(-1, *expected.shape[-2:])
    expected.astype("<f8").tofile(FOLDER / f"{name}.expected")
    return {"file": name, "shape": expected.shape, **facts}


def refused(name: str, reason: str, **facts: object) -> Case:
    return {"file": name, "refusal": reason, **facts}


def npy(name: str, array: Array) -> str:
    np.save(FOLDER / name, array)
    return name + ".npy"


def npz(name: str, **arrays: Any) -> str:
    np.savez(FOLDER / name, **arrays)
    return name + ".npz"


def csv(name: str, rows: Array, header: str = "") -> str:
    np.savetxt(FOLDER / f"{name}.csv", rows, delimiter=",", header=header, comments="")
    return name + ".csv"


def hdf5(name: str, items: Case, attributes: dict[str, Case] = {}, library: str = "earliest") -> str:
    import h5py
    with h5py.File(FOLDER / f"{name}.h5", "w", libver=library) as root:
        for path, item in items.items():
            root[path] = root[item] if isinstance(item, str) else item
        for path, values in attributes.items():
            root[path].attrs.update(values)
    return name + ".h5"


def by_name(samples: Array, prefix: str = "") -> Case:
    return {prefix + name: samples[..., k] for k, name in enumerate(NAMES)}


def records(length: int, **fields: Array) -> Array:
    table = np.zeros(length, [(name, values.dtype, values.shape[1:]) for name, values in fields.items()])
    for name, values in fields.items():
        table[name] = values
    return table


def links_cases() -> Iterator[Case]:
    from h5py import ExternalLink, SoftLink
    inputs = {f"adc/in{4 - k}": SHOTS[..., k] for k in range(4)}
    targets = dict(zip(NAMES, inputs))
    soft = {f"by/{name}": SoftLink("/" + path) for name, path in targets.items()}
    for library in ("earliest", "latest"):
        circles = {"self": SoftLink("self"), "a": SoftLink("/b"), "b": SoftLink("/a"), "adc/up": SoftLink("/")}
        many = {f"gone{k}": SoftLink("/nowhere") for k in range(30)}
        name = hdf5(f"soft-{library}", inputs | soft | circles | many, {"adc": {"dt": PERIOD}}, library)
        yield read(name, period=PERIOD)
    yield read(name, period=PERIOD, datasets="in4,in2,in3,in1")
    yield read(hdf5("hard", inputs | {f"z/{name}": path for name, path in targets.items()}))
    described = {path: {"signal": name} for name, path in targets.items()}
    numbered = {f"a/ch{k + 1}": SoftLink(f"/adc/in{k + 1}") for k in range(4)}
    yield read(hdf5("described", inputs | numbered, described))
    latest = {"runs/7/data": SHOTS, "runs/7/time": TIMES, "latest": SoftLink("/runs/7/data"), "now": "runs/7"}
    yield read(hdf5("latest", latest), period=PERIOD)
    yield read("latest.h5", period=PERIOD, datasets="latest")
    yield refused(hdf5("dangling", inputs | soft | {"by/Z24": SoftLink("/adc/in0")}), "/adc/in0, which does not exist")

    (FOLDER / "below").mkdir()
    part = hdf5("below/part", inputs, {"adc/in2": {"sample_rate": 1 / PERIOD}})
    for name, file in {"outer": part, "below/moved": "/elsewhere/part.h5"}.items():
        outer = {channel: ExternalLink(file, path) for channel, path in targets.items()}
        yield read(hdf5(name, outer), period=PERIOD, reading="part.h5")
    for name, file in {"up": "../latest.h5", "absolute": str(FOLDER / "latest.h5")}.items():
        yield refused(hdf5(f"below/{name}", {"data": ExternalLink(file, "/latest")}), "not in this folder")
    yield refused(hdf5("circle", {"data": ExternalLink("circle.h5", "/data")}), "in a circle")


def times_cases() -> Iterator[Case]:
    import h5py
    table = np.c_[TIMES, ONE]
    yield read(npy("first-column", table), ONE, period=PERIOD)
    yield read("first-column.npy", ONE, period=PERIOD, axes="tick,channel")
    yield read(npy("first-row", table.T.copy()), ONE, period=PERIOD)
    yield read(npy("fortran", np.asfortranarray(table)), ONE, period=PERIOD)
    yield read(npy("last-column", np.c_[ONE, TIMES]), ONE, period=PERIOD)
    yield read(npy("row-numbers", np.c_[np.arange(60), ONE]), ONE)
    yield read(npy("each-shot", np.stack([np.c_[TIMES, shot] for shot in SHOTS])), period=PERIOD)
    yield read(npy("iq", np.c_[table, SHOTS[1]]), np.c_[ONE, SHOTS[1]], period=PERIOD)
    yield read(csv("rows", np.c_[np.arange(180) * PERIOD, ROWS].T), ROWS, period=PERIOD)
    headed = npz("headed", data=np.c_[TIMES * 1e6, ONE[:, ::-1]], columns=["t (us)", *NAMES[::-1]], gains=np.eye(4))
    yield read(headed, ONE, period=PERIOD)
    yield read(headed, ONE, period=PERIOD, datasets="data")
    yield read(npz("pairs", **{name: np.stack([TIMES, v]) for name, v in by_name(ONE).items()}), ONE, period=PERIOD)
    yield refused(npy("gap", np.delete(table, 30, 0)), "evenly spaced")
    yield refused(npy("five", np.c_[ONE, SHOTS[1, :, 0]]), "evenly spaced times")

    yield read(npz("dates", data=SHOTS, when=DATES), period=PERIOD)
    yield read(npz("duration", data=SHOTS, dt=np.timedelta64(40, "ns")), period=PERIOD)
    yield read(npz("unit-apart", data=SHOTS, t=np.arange(60) * 40, time_unit="ns"), period=PERIOD)
    yield read(npz("times-of-each", t=np.tile(TIMES, (3, 1)), **by_name(SHOTS)), period=PERIOD)
    spellings: list[Case] = [{"SampleRateMHz": 25}, {"wf_increment": PERIOD}, {"dt": 40, "dt_units": "ns"}]
    for k, stated in enumerate(spellings):
        yield read(hdf5(f"spelt-{k}", {"data": SHOTS}, {"data": stated}), period=PERIOD)
    with h5py.File(FOLDER / hdf5("scale", {"run/data": SHOTS, "axes/x": np.arange(60) * 40}), "r+") as root:
        root["axes/x"].make_scale()
        root["axes/x"].attrs["units"] = "nanoseconds since 2025-03-01"
        root["run/data"].dims[1].attach_scale(root["axes/x"])
    yield read("scale.h5", period=PERIOD)

    def labber(name: str, traces: Array) -> str:
        parts = {f"Traces/ADC - Ch{k + 1}{suffix}": values for k in range(4)
                 for suffix, values in {"": traces[k], "_N": [60], "_t0dt": [[1e-6, PERIOD]]}.items()}
        return hdf5(name, parts)
    four = np.concatenate([SHOTS, -SHOTS[:1]])
    yield read(labber("labber", four.T[:, :, None]), four, period=PERIOD)
    interleaved = np.stack([SHOTS, SHOTS[::-1]], -1)
    yield read(labber("labber-iq", interleaved.transpose(2, 1, 3, 0)), interleaved.reshape(3, 60, 8), period=PERIOD)

    again = np.tile(TIMES, 3)
    yield read(npy("again", np.c_[again, ROWS]), period=PERIOD)
    yield read(npy("again-in-rows", np.c_[again, ROWS].T.copy()), period=PERIOD)
    yield read(npy("numbered", np.c_[np.repeat([4, 5, 6], 60), np.arange(180) * PERIOD, ROWS]), period=PERIOD)
    yield read(npz("again-apart", time=again, data=ROWS), period=PERIOD)
    yield read(npy("again-cut", np.c_[again, ROWS][:150]), SHOTS[:2], period=PERIOD, warning="30 ticks of 60")
    yield refused(npy("again-unequal", np.delete(np.c_[again, ROWS], range(110, 120), 0)), "equally long")
    long = RANDOM.integers(-99, 99, (2, 30_000, 4))
    yield read(npz("again-long", t=np.tile(np.arange(30_000) * PERIOD, 2), a=long.reshape(-1, 4)), long, period=PERIOD)


def columns_cases() -> Iterator[Case]:
    import h5py
    a, b, c, d = ONE.T
    yield refused(npy("time-and-three", np.c_[TIMES, a, b, c]), "three channels found")
    yield refused(npy("index-last", np.c_[a, b, c, np.arange(60)]), "three channels found")
    yield refused(csv("time-and-three", np.c_[np.arange(180) * PERIOD, ROWS[:, :3]].T), "three channels found")
    yield refused(npz("time-and-three", arr_0=TIMES, arr_1=a, arr_2=b, arr_3=c), "three channels found")
    yield refused(npy("time-and-two", np.c_[TIMES, a, b]), "two channels found")
    yield refused(npy("time-for-each", np.c_[TIMES, a, TIMES, b]), "two channels found")
    yield refused(npy("bounds", np.c_[a, a + 0.04, b, b + 0.04]), "two channels found")
    yield refused(npy("copies", np.c_[a, a, a, a]), "one channel found")
    for k, header in enumerate(["CH1,CH1 Peak Detect,CH2,CH2 Peak Detect", "A min,A max,B min,B max", "I1,Q1,I2,Q2",
                                "CH1,CH2,MATH,REF1"]):
        yield refused(csv(f"pairs-{k}", ONE, header), "two channels found")
    yield read("pairs-3.csv", ONE, datasets="CH1,CH2,MATH,REF1")
    with h5py.File(FOLDER / "pairs.h5", "w") as root:
        root["log"] = records(60, ch1_min=a, ch1_max=b, ch2_min=c, ch2_max=d)
    yield refused("pairs.h5", "two channels found")
    yield refused(npz("pairs", data=SHOTS, channel_names=["I1", "Q1", "I2", "Q2"]), "two channels found")
    yield read("pairs.npz", datasets="data")

    yield read(csv("means", ONE, "A mean,B mean,C mean,D mean"), ONE)
    drift = np.arange(60) * 50.0
    faulty = {"dead": np.c_[0 * a, 0 * a, 0 * a + 1, d], "clipped": ONE.clip(0, 1), "one-cable": np.c_[a, a, c, d],
              "drifting": np.c_[a + drift, b, c, d], "step": np.c_[drift > 99, b, c, d],
              "offsets": ONE + [0, 1e3, 0, 1e3]}
    for name, samples in faulty.items():
        yield read(npy(name, samples), samples)


def records_cases() -> Iterator[Case]:
    long = RANDOM.integers(-99, 99, (3, 50_000, 4)).astype("f8")
    forms: dict[str, tuple[Array, Array, Case]] = {
        "shots": (records(3, shot=np.arange(3), dt=np.full(3, PERIOD), data=SHOTS), SHOTS, {"period": PERIOD}),
        "long-shots": (records(3, ok=np.ones(3, "u1"), data=long), long, {}),
        "ticks": (records(60, t=TIMES, v=ONE.astype(">f4")), ONE, {"period": PERIOD}),
        "fields": (records(3, t=np.tile(TIMES, (3, 1)), **by_name(SHOTS)), SHOTS, {"period": PERIOD}),
        "channels": (records(4, name=np.array(NAMES[::-1], "S"), y=ONE.T[::-1]), ONE, {}),
        "nested": (records(60, t=TIMES, adc=records(60, **by_name(ONE))), ONE, {"period": PERIOD}),
        "rows": (records(180, shot=np.repeat(range(3), 60), **dict(zip("abcd", ROWS.T))), SHOTS, {}),
    }
    for name, (table, expected, facts) in forms.items():
        yield read(npy(name, table), expected, **facts)
        yield read(npz(name, log=table), expected, **facts)
        yield read(hdf5(name, {"log": table}), expected, **facts)
    yield read(npy("dated", records(60, when=DATES, **dict(zip("abcd", ONE.T)))), ONE, period=PERIOD)
    three = records(180, shot=np.repeat(range(3), 60), **dict(zip("abc", ROWS.T)))
    yield refused(npy("shot-and-three", three), "three channels found")


def pandas_cases() -> Iterator[Case]:
    import pandas as pd
    frame = pd.DataFrame(by_name(ONE))[NAMES[::-1]]
    shots = pd.DataFrame(by_name(ROWS)).assign(shot=np.repeat(range(3), 60), time=np.tile(TIMES, 3))
    mixed = pd.DataFrame(ONE, columns=list("dcba")).astype({"c": "f4"})
    forms = {
        "index": (frame.assign(time=TIMES).set_index("time"), ONE),
        "microseconds": (frame.assign(t_us=TIMES * 1e6).set_index("t_us"), ONE),
        "durations": (frame.set_index(NANOSECONDS), ONE),
        "dates": (frame.set_index(DATES), ONE),
        "column": (frame.assign(time=TIMES), ONE),
        "mixed": (mixed.assign(elapsed=NANOSECONDS), ONE),
        "numbers": (pd.DataFrame(ONE, index=TIMES), ONE),
        "shots": (shots, SHOTS),
        "levels": (shots.set_index(["shot", "time"]), SHOTS),
    }
    for layout in ("fixed", "table"):
        for name, (table, expected) in forms.items():
            table.to_hdf(FOLDER / f"{name}-{layout}.h5", key="df", format=layout)
            yield read(f"{name}-{layout}.h5", expected, period=PERIOD)
        pd.DataFrame(ONE, columns=["time", "a", "b", "c"]).to_hdf(FOLDER / f"3-{layout}.h5", key="df", format=layout)
        yield refused(f"3-{layout}.h5", "three channels found")
    yield read("index-fixed.h5", ONE, period=PERIOD, datasets="block0_values")


def packing_cases() -> Iterator[Case]:
    import netCDF4
    with netCDF4.Dataset(FOLDER / "packed.nc", "w") as root:
        root.createDimension("time", 60)
        for k, (name, kind, fill) in enumerate(zip(NAMES, ["i2", "i2", "f4", "f4"], [-32768, None, -999.9, None])):
            variable = root.createVariable(name, kind, "time", fill_value=fill)
            if kind == "i2":
                variable.scale_factor, variable.add_offset = 0.125 / (k + 1), 3.0 * k
            count = 60 if k == 1 else 50
            variable[:count] = ONE[:count, k]
    with netCDF4.Dataset(FOLDER / "packed.nc") as root:
        yield read("packed.nc", np.stack([root[name][:].astype("f8").filled(np.nan) for name in NAMES], -1))
    counts = (SHOTS * 8).astype("i2")
    yield read(hdf5("scaled", {"v": counts}, {"v": {"scale_factor": np.float32(0.125)}}))
    missing = np.where(counts == counts[1, 2, 3], np.nan, counts)
    yield read(hdf5("missing", {"v": counts}, {"v": {"missing_value": counts[1, 2, 3]}}), missing)
    yield read(hdf5("unsigned", {"v": counts}, {"v": {"_Unsigned": "true"}}), counts.astype("u2"))
    yield refused(hdf5("scales", {"v": counts}, {"v": {"scale_factor": [1, 2, 3, 4]}}), "one number")


def unfinished_cases() -> Iterator[Case]:
    import h5py
    for library in ("earliest", "latest"):
        for k, (room, chunks) in enumerate([(10**6, (1, 60, 4)), (10**9, (2, 16, 1)), (50, (10, 60, 4))]):
            with h5py.File(FOLDER / f"{library}-{k}.h5", "w", libver=library) as root:
                limits = (None, 60, 4) if k == 1 else None
                root.create_dataset("v", (room, 60, 4), "f8", chunks=chunks, maxshape=limits, fillvalue=k)[:3] = SHOTS
            yield read(f"{library}-{k}.h5", warning="nothing was written after the first 3")
    with h5py.File(FOLDER / "ticks.h5", "w") as root:
        for name, values in (by_name(ONE) | {"t": TIMES}).items():
            root.create_dataset(name, (1000,), "f8", chunks=(25,))[:60] = values
    yield read("ticks.h5", ONE, period=PERIOD, warning="room for 1,000 ticks")
    with h5py.File(FOLDER / "hole.h5", "w") as root:
        data = root.create_dataset("v", (9, 60, 4), "f8", chunks=(1, 60, 4))
        data[0], data[2] = SHOTS[0], SHOTS[2]
    yield read("hole.h5", SHOTS * [[[1]], [[0]], [[1]]], warning="after the first 3")
    with h5py.File(FOLDER / "vast.h5", "w") as root:
        root.create_dataset("v", (3, 10**9, 4), "f8", chunks=(1, 60, 4))[:, :60] = SHOTS
    yield refused("vast.h5", "far more than the file can hold")
    padded = np.concatenate([SHOTS, np.zeros((9, 60, 4))])
    yield read(npy("zeros", padded), padded, warning="--shots 0:3")


for found in globals()[sys.argv[1] + "_cases"]():
    print(json.dumps(found))
