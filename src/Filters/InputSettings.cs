namespace SyndromeMonitor.Filters;

/// <summary>How raw samples become signals on which an eigenstate reads ±1. Times are in seconds.</summary>
public sealed record InputSettings
{
    /// <summary>The time between the rig's ticks.</summary>
    public double SamplePeriod { get; init; } = 100e-9;

    /// <summary>The channels' order in the stream.</summary>
    public IReadOnlyList<Channel> Channels { get; init; } = [Channel.X12, Channel.X34, Channel.Z13, Channel.Z24];

    /// <summary>The raw value of a zero signal.</summary>
    public PerChannel Offset { get; init; } = 0;

    /// <summary>Raw units for a signal of 1; negative for an inverted channel.</summary>
    public PerChannel Gain { get; init; } = 1;

    /// <summary>How many of the rig's ticks are averaged into one step of the detector.</summary>
    public int Decimate { get; init; } = 1;

    /// <summary>The samples in one tick.</summary>
    internal int Columns => Channels.Count;

    /// <summary>The time between the detector's steps.</summary>
    internal double StepPeriod => SamplePeriod * Decimate;

    internal void Validate()
    {
        Require.Positive(SamplePeriod, "The sample period");
        Require.That(Channels.Order().SequenceEqual(Enum.GetValues<Channel>()), "The channels must name each of the four once.");
        Require.That(Decimate >= 1, $"The decimation must be at least 1, not {Decimate}.");
        for (int channel = 0; channel < 4; channel++)
        {
            Require.Positive(Math.Abs(Gain[channel]), "The size of a gain");
            Require.That(double.IsFinite(Offset[channel]), "An offset must be finite.");
        }
    }
}
