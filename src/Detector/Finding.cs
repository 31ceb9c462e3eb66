using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>What a <see cref="SignalProcessor"/> stopped for: a signal fault, the end of a stretch, or else an alarm.</summary>
/// <param name="Tick">The rig's tick that showed it.</param>
/// <param name="Alarm">Means nothing where there is a fault, which may have caused it.</param>
/// <param name="Fault">What is wrong with the signals, if anything.</param>
/// <param name="ErrorTick">When the error behind the alarm happened, if the detector can tell.</param>
/// <param name="EndsStretch">Whether a long shot has gathered enough evidence to be tested before it ends.</param>
internal readonly record struct Finding(
    ulong Tick, Alarm Alarm, SignalFault Fault, ulong? ErrorTick = null, bool EndsStretch = false);
