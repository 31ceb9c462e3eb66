using SyndromeMonitor.Calibration.Bayes;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>The results of a calibration. Channels are counted in the order X12, X34, Z13, Z24.</summary>
internal sealed record RigCalibration
{
    public required TraceSource Source { get; init; }

    /// <summary>The result, for both detectors.</summary>
    public required MonitorSettings Settings { get; init; }

    /// <summary>Everything that was read.</summary>
    public required RawLevels Whole { get; init; }

    /// <summary>The storage ticks on which the results rest.</summary>
    public required RawLevels Levels { get; init; }

    public required Labelling Labels { get; init; }

    /// <summary>Whether input.channels was given, and the signals agree with it as far as they can.</summary>
    public required bool KeepsGivenOrder { get; init; }

    public required ReadoutEdge? Readout { get; init; }

    public required JointFit Fit { get; init; }

    public required Drift Drift { get; init; }

    public required ShotStart Start { get; init; }

    public required IqCloud? Cloud { get; init; }

    /// <summary>By pair. Null without enough errors and shots.</summary>
    public required FadingPoint[][]? Fading { get; init; }

    public required CorrelatorTuning Correlator { get; init; }

    public required FalseAlarmChoice FalseAlarms { get; init; }

    public required AlarmCount[] Alarms { get; init; }

    public required BayesTuning Bayes { get; init; }

    public required TrialRun Trial { get; init; }

    public RigEstimate Rig => Fit.Rig;

    public CorrelatorDesign Design =>
        field ??= CorrelatorDesign.Choose(Settings.Measurement, Settings.Detector, Settings.Input.StepPeriod);

    /// <summary>
    /// The standard error of an offset in raw units, from the channel's noise at zero frequency. It leaves out drift.
    /// </summary>
    public double OffsetError(int channel) => Math.Abs(Settings.Input.Gain[channel])
        * Math.Sqrt((Settings.Measurement.TauM[channel] / Settings.Input.SamplePeriod + 2 / Rig.DecayPerTick) / Levels.Ticks);
}
