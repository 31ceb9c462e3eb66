#!/usr/bin/env python3
"""Sends shots block by block, as a digitizer delivers them, and gives each up as soon as it has its verdict.

usage: stream_shots.py FILE.npy STORAGE_TICKS [SAMPLES_ENDPOINT COMMANDS_ENDPOINT]
"""
import sys

import numpy as np
import syndrome_monitor as sm

if len(sys.argv) < 3:
    sys.exit(__doc__)
stored = int(sys.argv[2])
with sm.Rig(*sys.argv[3:]) as rig:
    for samples in np.load(sys.argv[1]):
        with rig.shot() as shot:
            # This sequence is fixed. One that leaves the timing to the monitor would watch shot.readout_requested.
            for block in np.array_split(samples[:stored], 10):
                if shot.send(block):
                    break
            else:
                shot.send(samples[stored:], readout=True)
        print(shot.verdict)
