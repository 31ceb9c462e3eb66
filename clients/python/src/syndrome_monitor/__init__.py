"""Rigs, replays and recordings for Syndrome Monitor.

    with sm.Rig() as rig:                         # a live verdict from `syndrome-monitor run`
        verdict = rig.send_shot(storage, readout)
    table = sm.replay("shots.npy")                # a row for each shot
    table = sm.Recording("today.smr").verdicts()
"""
from ._analysis import Calibration, calibrate, design, replay, replay_corrections
from ._blocks import Block
from ._command import Command
from ._control import Control
from ._errors import InputError, MonitorError, MonitorWarning, NoAnswerError
from ._events import Events
from ._pulses import Pulse
from ._recorded_shots import RecordedShot
from ._recording import Recording
from ._records import Hole
from ._rig import Rig
from ._shot import Shot

__version__ = "1.0.0"

__all__ = [
    "Block", "Calibration", "Command", "Control", "Events", "Hole", "InputError", "MonitorError", "MonitorWarning",
    "NoAnswerError", "Pulse", "RecordedShot", "Recording", "Rig", "Shot", "calibrate", "design", "replay",
    "replay_corrections",
]
