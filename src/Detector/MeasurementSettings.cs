using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The strength and quality of the continuous measurement.</summary>
public sealed record MeasurementSettings
{
    /// <summary>τm in seconds: the time in which a channel reaches a signal-to-noise ratio of 1.</summary>
    public PerChannel TauM { get; init; } = 1e-6;

    /// <summary>η, above 0 and at most 1.</summary>
    public PerChannel Efficiency { get; init; } = 0.5;

    /// <summary>Γ = 1/(2ητm), the dephasing that measuring this channel causes.</summary>
    internal double Gamma(int channel) => 1 / (2 * Efficiency[channel] * TauM[channel]);

    /// <summary>The rate at which an operator forgets its value: Γ of each channel that anticommutes with it.</summary>
    internal double Decay(Code code, PauliString gauge) => code.Flipped(gauge).Members.Sum(Gamma);

    internal void Validate(Code code)
    {
        Validate();
        Require.That(
            TauM.Fits(code.ChannelCount) && Efficiency.Fits(code.ChannelCount),
            $"{code} has {code.ChannelCount} channels, so τm and the efficiency need one value or that many.");
    }

    internal void Validate()
    {
        Require.Positive(TauM.Min, "τm");
        Require.Positive(TauM.Max, "τm");
        Require.That(Efficiency.Min > 0 && Efficiency.Max <= 1, "The efficiency must be above 0 and at most 1.");
    }
}
