"""Writes traces of the three- and nine-qubit codes into a folder, and prints a JSON line on what is true of each."""
import json
import sys
from pathlib import Path
from typing import Any, Optional

import h5py
import numpy as np
import scipy.io
import scipy.io.wavfile

FOLDER = Path(sys.argv[1])
THREE, FOUR, NINE = "bit-flip-3", "bacon-shor-4", "bacon-shor-9"
CHANNELS = {THREE: "Z12 Z23".split(), NINE: "Z14 Z25 Z36 Z47 Z58 Z69 X12 X45 X78 X23 X56 X89".split()}
CHANNELS[FOUR] = "X12 X34 Z13 Z24".split()
TICKS = 40
TIMES = np.arange(TICKS) * 1e-7
RANDOM = np.random.default_rng(3)


def noise(*shape: int) -> Any:
    return RANDOM.normal(size=shape).round(3)


def new_path(name: str) -> Path:
    folder = FOLDER / str(len(list(FOLDER.iterdir())))
    folder.mkdir()
    return folder / name


def npy(array: Any) -> Path:
    np.save(path := new_path("a.npy"), array)
    return path


def npz(*numbered: Any, **arrays: Any) -> Path:
    np.savez(path := new_path("a.npz"), *numbered, **arrays)
    return path


def mat(**arrays: Any) -> Path:
    scipy.io.savemat(path := new_path("a.mat"), arrays)
    return path


def hdf5(arrays: dict[str, Any], **attributes: Any) -> Path:
    with h5py.File(path := new_path("a.h5"), "w") as file:
        for name, array in arrays.items():
            file.create_dataset(name, data=array).attrs.update(attributes)
    return path


def text(table: Any, header: str = "", name: str = "a.csv") -> Path:
    np.savetxt(path := new_path(name), table, fmt="%.9g", delimiter=",", header=header, comments="")
    return path


def named_npy(name: str, array: Any) -> Path:
    np.save(path := new_path(name + ".npy"), array)
    return path


def case(code: str, files: Any, truth: Any, what: str, axes: Optional[str] = None, **options: Any) -> None:
    """The truth is an array of (shot, tick, column) or of one shot, or else a part of the refusal."""
    paths = [str(path) for path in (files if isinstance(files, list) else [files])]
    if isinstance(truth, str):
        options["refusal"] = truth
    else:
        options["shape"] = (1,) * (3 - truth.ndim) + truth.shape
        options["samples"] = truth.ravel().tolist()
    print(json.dumps({"what": f"{code}: {what}", "code": code, "paths": paths, "axes": axes, **options}))


def every_format(code: str) -> None:
    names = CHANNELS[code]
    count = len(names)
    shots, iq = noise(5, TICKS, count), noise(5, TICKS, 2 * count)
    shot = shots[0]
    backwards = list(enumerate(names))[::-1]
    iq_names = [f"{name}_{part}" for name in names for part in "IQ"]

    case(code, npy(shots), shots, "shot, tick, channel")
    case(code, npy(shots.transpose(0, 2, 1)), shots, "shot, channel, tick")
    case(code, npy(shots.transpose(2, 0, 1)), shots, "channel, shot, tick")
    case(code, npy(shot.T), shot, "a row for each channel")
    case(code, npy(iq), iq, "I and Q columns")
    case(code, npy(iq.reshape(5, TICKS, count, 2)), iq, "an axis of I and Q")
    case(code, npy(iq[..., ::2] + 1j * iq[..., 1::2]), iq, "complex")
    case(code, npz(Q=iq[..., 1::2], I=iq[..., ::2]), iq, "arrays I and Q")
    case(code, npy(np.c_[TIMES, shot]), shot, "times first")
    case(code, npy(np.c_[iq[0], TIMES].T), iq[0], "times last, with I and Q")
    both = np.concatenate([np.c_[np.full(TICKS, index), TIMES, one] for index, one in enumerate(shots)])
    case(code, npy(both), shots, "shot numbers and times")
    numbered = [f"CH{index}" for index in range(count)]
    case(code, text(both, ",".join(["shot", "t", *numbered])), shots, "shot numbers and times as text")
    case(code, npz(**{f"{name[0].lower()}_{name[1:]}": shots[..., i] for i, name in backwards}), shots, "names")
    case(code, npz(*shot.T), shot, "numbered arrays")
    case(code, npy(np.rec.fromarrays(shot.T[::-1], dtype=[(name, float) for name in names[::-1]])), shot, "fields")
    case(code, hdf5({f"adc/{name} (V)": shots[..., i] for i, name in backwards}), shots, "datasets")
    case(code, hdf5({"data": shots[..., ::-1]}, channels=names[::-1]), shots, "an attribute of names")
    case(code, hdf5({"data": shots, "setup/crosstalk": np.eye(count)}), shots, "beside a crosstalk matrix")
    case(code, mat(**{"{0}{1}{0}{2}".format(*name): shots[..., i] for i, name in backwards}), shots, "variables")
    cells = np.empty(2 * count, object)
    cells[:] = list(iq[0].T)
    case(code, mat(cells=cells), iq[0], "cells")
    scipy.io.wavfile.write(path := new_path("a.wav"), 10_000_000, shot)
    case(code, path, shot, "WAV")
    shot.tofile(path := new_path("a.bin"))
    case(code, path, shot, "raw", dtype="f64")
    case(code, text(shot), shot, "bare text")
    case(code, text(shot, ",".join(map(str, range(count)))), shot, "pandas' header")
    case(code, text(np.c_[TIMES, shot[:, ::-1]], ",".join(["time", *names[::-1]]).lower()), shot, "a header")
    case(code, text(iq[0, :, ::-1], ",".join(iq_names[::-1])), iq[0], "a header of I and Q")
    case(code, [named_npy(name, shots[..., i]) for i, name in backwards], shots, "a file each")
    case(code, [named_npy(name, np.c_[TIMES, shot[:, i]].T) for i, name in backwards], shot, "a file each, with times")

    case(FOUR, npy(shots), f"code.name={code}", f"the array of {code}")
    case(FOUR, text(shot, ",".join(names)), f"code.name={code}", f"the names of {code}")
    case(code, text(noise(TICKS, 4), "X12,X34,Z13,Z24"), f"code.name={FOUR}", "the names of four")
    case(code, text(shot, ",".join(["Z13", *names[1:]])), "labels its channels", "a wrong name")
    case(code, npy(np.c_[TIMES, shot[:, 1:]]), "needed", "times in place of a channel")


def i_and_q_out_of_order(code: str) -> None:
    names = CHANNELS[code]
    iq = noise(5, TICKS, 2 * len(names))
    pairs = [text(iq[0, :, [2 * i + 1, 2 * i]].T, "Q,I", f"{name}.csv") for i, name in list(enumerate(names))[::-1]]
    case(code, pairs, iq[0], "a file each, with Q and I")
    apart = [f"{part}{index}" for part in "IQ" for index in range(len(names))]
    case(code, hdf5({"data": iq}, channels=apart), "not I then Q", "all I before all Q")


def two_channels() -> None:
    two, four = noise(2, TICKS, 2), noise(4, TICKS, 2)
    as_iq = two.transpose(1, 0, 2).reshape(TICKS, 4)
    case(THREE, npy(two), two, "two shots")
    case(THREE, npy(two), as_iq, "I and Q, as configured", columns=4)
    case(THREE, npy(two), "--axes channel,tick,iq", "two shots, or I and Q", anyColumns=True)
    case(THREE, npy(four), four, "four shots", anyColumns=True)
    case(FOUR, npy(four), four.transpose(1, 0, 2).reshape(TICKS, 8), "I and Q", anyColumns=True, warning=THREE)
    case(THREE, npy(two.transpose(0, 2, 1)), "--axes shot,channel,tick", "two shots or two channels first")
    case(THREE, npz(Z23=two[..., 1], Z12=two[..., 0]), two, "two shots of each named channel")
    case(THREE, [named_npy("z23", two[..., 1]), named_npy("z12", two[..., 0])], two, "two shots in each channel's file")
    unnamed = npz(a=two[..., 0], b=two[..., 1])
    case(THREE, unnamed, "Give --axes", "two arrays of two rows", datasets="a,b")
    case(THREE, unnamed, two, "two arrays of two shots", "shot,tick", datasets="a,b")
    case(THREE, unnamed, as_iq, "two arrays of I and Q", "channel,tick", datasets="a,b")
    case(THREE, hdf5({"data": four}, axes="shot,tick,iq"), "names its axes", "I and Q of one channel")
    case(THREE, hdf5({"data": two[..., 0]}, axes="shot,tick"), "names its axes", "two shots of one channel")
    case(THREE, text(two[0], "I,Q"), "one channel found", "columns I and Q")
    case(THREE, text(np.c_[TIMES, two[0, :, 0]]), "one channel found", "a scope's one channel")
    case(THREE, text(as_iq, "CH1,CH2,MATH,REF"), as_iq[:, :2], "a scope's two channels and more")
    case(THREE, text(two[0], "0.5,0.2x"), "line 1", "a damaged first row")
    case(THREE, text(two[0], "Z12,Z23\nabout 0.5,0.2"), "line 2", "a word in the first row")
    case(THREE, text(two[0], "dt,1e-7"), two[0], "a period above the samples")
    case(THREE, npy(as_iq), as_iq, "four unnamed columns", anyColumns=True, warning=FOUR)


def twelve_channels() -> None:
    twelve, iq = noise(12, TICKS, 12), noise(12, TICKS, 24)
    case(NINE, npy(twelve), twelve, "twelve shots")
    case(NINE, npy(iq), iq, "twelve shots of I and Q")
    case(NINE, npy(twelve.transpose(0, 2, 1)), "--axes shot,channel,tick", "twelve shots or twelve channels first")
    thirds = [slice(8, 12), slice(0, 4), slice(4, 8)]
    scopes = [text(twelve[0, :, third], ",".join(CHANNELS[NINE][third])) for third in thirds]
    case(NINE, scopes, twelve[0], "three scopes")


every_format(THREE)
every_format(NINE)
for each in CHANNELS:
    i_and_q_out_of_order(each)
two_channels()
twelve_channels()
