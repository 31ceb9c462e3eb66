using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Decoder;

/// <summary>Everything that decides a verdict: the same settings and blocks always give the same commands.</summary>
public sealed record MonitorSettings
{
    /// <summary>How raw samples become signals.</summary>
    public InputSettings Input { get; init; } = new();

    /// <summary>The strength and quality of the measurement.</summary>
    public MeasurementSettings Measurement { get; init; } = new();

    /// <summary>How errors are detected.</summary>
    public DetectorSettings Detector { get; init; } = new();

    /// <summary>The limits of a healthy signal.</summary>
    public HealthSettings Health { get; init; } = new();

    /// <summary>The checks that the signals are those of the code. With them, a verdict depends on the shots before it.</summary>
    public EvidenceSettings Evidence { get; init; } = new();

    /// <summary>The plan of a shot.</summary>
    public ShotSettings Shot { get; init; } = new();

    internal Code Code => Input.Code;

    /// <summary><see cref="Evidence"/> as it is in force: each check is false if all are off.</summary>
    internal EvidenceSettings Checks => Health.Enabled && Evidence.Enabled ? Evidence : EvidenceSettings.Off;

    /// <summary>The storage time in the rig's ticks.</summary>
    internal ulong? StorageTicks => Shot.Storage is { } storage ? Ticks(storage) : null;

    /// <summary>The readout time in the rig's ticks. It is 0 for a code without that phase.</summary>
    internal ulong ReadoutTicks =>
        Code.HasReadout ? Ticks(Shot.Readout ?? 20 * Code.ZChannels.Members.Max(channel => Measurement.TauM[channel])) : 0;

    /// <summary>For a correcting code.</summary>
    internal CorrectorSetup CorrectorSetup =>
        new(Code, Measurement, Detector, Input.StepPeriod) { Initial = PauliString.OfBits(Shot.Initial) };

    /// <summary>The defaults for a code. One that corrects errors gets the Bayesian detector.</summary>
    public static MonitorSettings For(Code code) => new()
    {
        Input = new() { Code = code },
        Detector = new() { Kind = code.Corrects ? DetectorKind.Bayes : DetectorKind.Correlator },
    };

    /// <summary>What to expect of the configured detector.</summary>
    internal DetectorSummary Predict() =>
        Code.Corrects ? Detectors.Choose(CorrectorSetup).Summary : DetectorSummary.Of(Measurement, Detector, Input.StepPeriod);

    private ulong Ticks(double seconds) => (ulong)Math.Max(1, Math.Round(seconds / Input.SamplePeriod));
}
