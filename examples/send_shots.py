#!/usr/bin/env python3
"""Sends the shots of a .npy file of (shot, tick, column) to a running monitor, and prints each verdict.

    syndrome-monitor run --set shot.storage=180us &
    python3 examples/send_shots.py tests/data/qutip-shots.npy 1800

usage: send_shots.py FILE.npy STORAGE_TICKS [SAMPLES_ENDPOINT COMMANDS_ENDPOINT]
"""
import sys

import numpy as np
import syndrome_monitor as sm

if len(sys.argv) < 3:
    sys.exit(__doc__)
stored = int(sys.argv[2])
with sm.Rig(*sys.argv[3:]) as rig:
    for shot in np.load(sys.argv[1]):
        print(rig.send_shot(shot[:stored], shot[stored:]))
