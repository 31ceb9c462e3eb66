namespace SyndromeMonitor.Filters;

/// <summary>How raw samples become signals on which an eigenstate reads ±1. Times are in seconds.</summary>
public sealed record InputSettings
{
    /// <summary>The most ticks by which the channels' delays may differ.</summary>
    public const int MaxLagTicks = 1 << 16;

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

    /// <summary>
    /// The measured quadrature in radians: signal = ((I − offset)·cos + (Q − offset of Q)·sin) / gain.
    /// Where given, each channel has two columns, I then Q.
    /// </summary>
    public PerChannel? IqAngle { get; init; }

    /// <summary>The offset of the Q columns, where it differs from <see cref="Offset"/>.</summary>
    public PerChannel? OffsetQ { get; init; }

    /// <summary>How late each channel arrives. Only the differences count, in whole ticks.</summary>
    public PerChannel Delay { get; init; } = 0;

    /// <summary>The leaks between the normalised channels, which are undone.</summary>
    public Crosstalk Crosstalk { get; init; } = Crosstalk.None;

    /// <summary>The time over which drifting offsets are followed. A verdict then depends on the shots before it.</summary>
    public double? OffsetTracking { get; init; }

    /// <summary>How much of the start of each shot is ignored.</summary>
    public double Blank { get; init; }

    /// <summary>The samples in one tick.</summary>
    internal int Columns => IqAngle is null ? 4 : 8;

    /// <summary>Whether shots must pass through one decoder in their order.</summary>
    internal bool RemembersShots => OffsetTracking is not null;

    internal long BlankTicks => (long)Math.Round(Blank / SamplePeriod);

    /// <summary>How long each channel waits for the latest one.</summary>
    internal int[] LagTicks => [.. DelayTicks.Select(delay => DelayTicks.Max() - delay)];

    /// <summary>How late each channel is after the earliest one.</summary>
    internal int[] DelayTicks =>
        [.. Enumerable.Range(0, 4).Select(channel => (int)Math.Round((Delay[channel] - Delay.Min) / SamplePeriod))];

    /// <summary>The time between the detector's steps.</summary>
    internal double StepPeriod => SamplePeriod * Decimate;

    internal void Validate()
    {
        Require.Positive(SamplePeriod, "The sample period");
        Require.That(Channels.Order().SequenceEqual(Enum.GetValues<Channel>()), "The channels must name each of the four once.");
        Require.That(Decimate >= 1, $"The decimation must be at least 1, not {Decimate}.");
        double lagTicks = (Delay.Max - Delay.Min) / SamplePeriod;
        Require.That(lagTicks <= MaxLagTicks, $"The delays may differ by at most {MaxLagTicks} ticks.");
        Require.That(
            Crosstalk.IsSeparable,
            "Each channel must receive 1 of its own signal, and less than 1 of the others together.");
        Require.Positive(OffsetTracking, "The offset tracking time");
        Require.That(
            Blank >= 0 && Blank / SamplePeriod < 1e15,
            $"The blanking time must be finite and not negative, not {Blank}.");
        for (int channel = 0; channel < 4; channel++)
        {
            Require.Positive(Math.Abs(Gain[channel]), "The size of a gain");
            Require.That(double.IsFinite(Offset[channel] + (OffsetQ?[channel] ?? 0)), "An offset must be finite.");
            Require.That(double.IsFinite(IqAngle?[channel] ?? 0), "An I/Q angle must be finite.");
        }
    }
}
