using SyndromeMonitor.Acquisition.Traces;
using SyndromeMonitor.Analysis.Bayes;
using SyndromeMonitor.Decoder;

namespace SyndromeMonitor.Analysis.Calibration;

/// <summary>All that a recording told of its rig. Channels are counted in the order X12, X34, Z13, Z24.</summary>
internal sealed record RigCalibration
{
    public required TraceSource Source { get; init; }

    /// <summary>Everything that was read.</summary>
    public required RawLevels Whole { get; init; }

    /// <summary>The storage ticks without errors, on which the results rest.</summary>
    public required RawLevels Levels { get; init; }

    public required long StorageTicks { get; init; }

    public required int Errors { get; init; }

    public required SharedSignal[] Pairs { get; init; }

    public required Labelling Labels { get; init; }

    public required ReadoutEdge? Readout { get; init; }

    public required RigEstimate Rig { get; init; }

    public required Drift Drift { get; init; }

    public required ShotStart Start { get; init; }

    public required CorrelatorTuning Correlator { get; init; }

    public required BayesTuning Bayes { get; init; }

    public required TrialRun Trial { get; init; }

    public MonitorSettings Settings => Correlator.Settings;

    /// <summary>
    /// The standard error of an offset in raw units, from the channel's noise at zero frequency. It leaves out drift.
    /// </summary>
    public double OffsetError(int channel) => Math.Abs(Settings.Input.Gain[channel])
        * Math.Sqrt((Settings.Measurement.TauM[channel] / Settings.Input.SamplePeriod + 2 / Rig.DecayPerTick) / Levels.Ticks);

    /// <summary>The standard error of an I/Q angle in radians.</summary>
    public double AngleError(int channel) =>
        Pairs.First(pair => pair.First == Labels.Wiring.Places[channel] || pair.Second == Labels.Wiring.Places[channel]).AngleError;
}
