"""Writes an HDF5 file with h5py, and prints as JSON where the HDF5 library put its parts.

usage: describe_layout.py FILE earliest|latest
"""
import json
import sys

import h5py
import numpy as np

DATA = np.arange(24, dtype=">i2").reshape(6, 4)

with h5py.File(sys.argv[1], "w", libver=sys.argv[2]) as root:
    flat = root.create_dataset("flat", data=DATA)
    flat.attrs["number"] = np.array(0x0102, ">i2")
    flat.attrs["text"] = "volts"
    chunked = root.create_dataset("chunked", data=DATA, dtype="<i2", chunks=(2, 4), shuffle=True, compression=6)
    root.create_dataset("growing", data=DATA, chunks=(2, 4), maxshape=(None, 4))
    root.create_dataset("arrays", (1,), ("f4", (2, 3)))
    root["soft"], root["links/far"] = h5py.SoftLink("/flat"), h5py.ExternalLink("other.h5", "/data")
    root.flush()
    chunk = chunked.id.get_chunk_info_by_coord((2, 0))
    print(json.dumps({"address": h5py.h5o.get_info(flat.id).addr, "offset": flat.id.get_offset(),
                      "chunkOffset": chunk.byte_offset, "chunkBytes": chunk.size}))
