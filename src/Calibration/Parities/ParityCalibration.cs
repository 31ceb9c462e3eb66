namespace SyndromeMonitor.Calibration;

/// <summary>The results for the three-qubit code.</summary>
internal sealed record ParityCalibration : CodeCalibration
{
    public required ParityStage Stage { get; init; }

    /// <summary>The channels whose second level is likely but not sure.</summary>
    public required ChannelSet Faint { get; init; }

    public required ShotSigns Start { get; init; }

    public required FlipRates Rates { get; init; }

    public required ParityCourse Course { get; init; }

    public required bool GainIsGiven { get; init; }

    public ParityFit Fit => Stage.Fit;

    /// <summary>When in the shots flips were injected, in seconds, if they were.</summary>
    public double? InjectedAt => Fit.Model.InjectedAt is { } slice ? TimeOf(slice) : null;

    /// <summary>When in a shot a slice of the fit begins, in seconds.</summary>
    public double TimeOf(double slice) => (Stage.FirstTick + (slice * Fit.Slices.Ticks)) * Settings.Input.SamplePeriod;
}
