namespace SyndromeMonitor.Filters;

/// <summary>How raw samples become signals on which an eigenstate reads ±1. Times are in seconds.</summary>
public sealed record InputSettings
{
    /// <summary>The most ticks by which the channels' delays may differ.</summary>
    public const int MaxLagTicks = 1 << 16;

    /// <summary>The time between the rig's ticks.</summary>
    public double SamplePeriod { get; init; } = 100e-9;

    /// <summary>The code whose channels these are.</summary>
    public Code Code { get; init; } = Code.BaconShor4;

    /// <summary>The channels' order in the stream, for any code, by their names. By default that of <see cref="Code"/>.</summary>
    public IReadOnlyList<string>? ChannelNames { get; init; }

    /// <summary>The channels' order in the stream for the four-qubit code, unless <see cref="ChannelNames"/> is given.</summary>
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
    internal int Columns => IqAngle is null ? Code.ChannelCount : 2 * Code.ChannelCount;

    /// <summary>For each channel of the stream in turn, its place in the code's own order.</summary>
    internal int[] Order => ChannelNames switch
    {
        { } names => [.. names.Select(Code.IndexOf)],
        null when Code == Code.BaconShor4 => [.. Channels.Select(channel => (int)channel)],
        null => [.. Enumerable.Range(0, Code.ChannelCount)],
    };

    /// <summary>The channels' names in the stream's order.</summary>
    internal string[] Names => [.. Order.Select(channel => Code.Channels[channel])];

    /// <summary>Whether shots must pass through one decoder in their order.</summary>
    internal bool RemembersShots => OffsetTracking is not null;

    internal long BlankTicks => (long)Math.Round(Blank / SamplePeriod);

    /// <summary>How long each channel waits for the latest one.</summary>
    internal int[] LagTicks => [.. DelayTicks.Select(delay => DelayTicks.Max() - delay)];

    /// <summary>How late each channel is after the earliest one.</summary>
    internal int[] DelayTicks =>
        [.. Enumerable.Range(0, Code.ChannelCount)
            .Select(channel => (int)Math.Round((Delay[channel] - Delay.Min) / SamplePeriod))];

    /// <summary>The time between the detector's steps.</summary>
    internal double StepPeriod => SamplePeriod * Decimate;

    internal void Validate()
    {
        Require.Positive(SamplePeriod, "The sample period");
        int count = Code.ChannelCount;
        Require.That(
            Order.Order().SequenceEqual(Enumerable.Range(0, count)),
            $"The channels must name each of {string.Join(", ", Code.Channels)} once.");
        Require.That(
            new[] { Offset, Gain, Delay, IqAngle ?? 0, OffsetQ ?? 0 }.All(values => values.Fits(count)) && Crosstalk.Fits(count),
            $"{Code} has {count} channels, so offsets, gains, delays, angles and crosstalk need that many values.");
        Require.That(Decimate >= 1, $"The decimation must be at least 1, not {Decimate}.");
        double lagTicks = (Delay.Max - Delay.Min) / SamplePeriod;
        Require.That(lagTicks <= MaxLagTicks, $"The delays may differ by at most {MaxLagTicks} ticks.");
        Require.That(
            Crosstalk.IsSeparable,
            "Each channel must receive 1 of its own signal, and less than 1 of the others together.");
        Require.Positive(OffsetTracking, "The offset tracking time");
        Require.That(
            OffsetTracking is null || Code.HasReadout,
            $"Offsets cannot be tracked for {Code}: its signals stay at +1 or -1, which would be taken for an offset.");
        Require.That(
            Blank >= 0 && Blank / SamplePeriod < 1e15,
            $"The blanking time must be finite and not negative, not {Blank}.");
        for (int channel = 0; channel < count; channel++)
        {
            Require.Positive(Math.Abs(Gain[channel]), "The size of a gain");
            Require.That(double.IsFinite(Offset[channel] + (OffsetQ?[channel] ?? 0)), "An offset must be finite.");
            Require.That(double.IsFinite(IqAngle?[channel] ?? 0), "An I/Q angle must be finite.");
        }
    }
}
