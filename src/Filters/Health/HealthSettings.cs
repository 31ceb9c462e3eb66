namespace SyndromeMonitor.Filters;

/// <summary>The limits of a healthy signal. A limit of 0 turns its check off. NaN and infinity are always refused.</summary>
public sealed record HealthSettings
{
    /// <summary>False turns every check below off.</summary>
    public bool Enabled { get; init; } = true;

    /// <summary>The largest sample, in standard deviations of the expected noise.</summary>
    public double MaxSample { get; init; } = 30;

    /// <summary>The least noise of a live channel, as a fraction of the expected standard deviation.</summary>
    public double MinNoise { get; init; } = 0.1;

    /// <summary>The most noise, as a multiple of the expected standard deviation.</summary>
    public double MaxNoise { get; init; } = 4;

    /// <summary>The fraction of samples that may sit on a rail.</summary>
    public double MaxClipped { get; init; } = 0.1;

    /// <summary>How far a channel's mean may pass ±1, in standard errors.</summary>
    public double MaxOffset { get; init; } = 6;

    /// <summary>How far a correlator may rise above its mean, in its own standard deviations.</summary>
    public double MaxCorrelation { get; init; } = 10;
}
