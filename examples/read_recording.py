#!/usr/bin/env python3
"""Prints the verdicts of a recording, and the size of each shot.

usage: read_recording.py FILE.smr
"""
import sys

import syndrome_monitor as sm

if len(sys.argv) != 2:
    sys.exit(__doc__)
recording = sm.Recording(sys.argv[1])
print(recording.verdicts().dropna(axis="columns", how="all").to_string())
for shot in recording.shots():
    print(f"shot {shot.number}: {shot.samples.shape} {shot.samples.dtype}")
