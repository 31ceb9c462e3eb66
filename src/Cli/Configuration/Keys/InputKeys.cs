using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class InputKeys
{
    public static readonly Section Section =
        new("input", 10, "How raw samples become signals on which an eigenstate reads +1 or -1.");

    public static readonly ValueKind<Channel> ChannelName =
        Values.Choice<Channel>(Enum.GetNames<Channel>());

    private static readonly InputSettings Defaults = new();

    public static readonly Key<double> SamplePeriod = Key.Of(
        "input.sample_period", Values.Time(1e-12, 1), Defaults.SamplePeriod,
            "The time between ticks. A tick is one sample of each channel.");

    public static readonly Key<Channel[]> Channels = Key.Of(
        "input.channels",
        Values.List(ChannelName)
            .Where(channels => channels.Length == 4 && channels.Distinct().Count() == 4,
                "a list of X12, X34, Z13 and Z24, each once"),
        [.. Defaults.Channels],
        "The channels' order in the stream. Every list with one value for each channel follows it.");

    public static readonly Key<double[]> Offset = Key.Of(
        "input.offset", Values.PerChannel(Values.Number(-1e15, 1e15)), Listed(Defaults.Offset), "The raw value of a zero signal.");

    public static readonly Key<double[]> Gain = Key.Of(
        "input.gain",
        Values.PerChannel(Values.AnyNumber.Where(
            gain => Math.Abs(gain) is >= 1e-15 and <= 1e15, "a number of either sign, from 1e-15 to 1e15 in size")),
        Listed(Defaults.Gain),
        "Raw units for a signal of 1: signal = (raw - offset) / gain. Negative for an inverted channel.");

    public static readonly Key<int> Decimate = Key.Of(
        "input.decimate", Values.Integer(1, 65536), Defaults.Decimate,
        "How many ticks are averaged into one step of the detector, for digitizers far faster than tau_c.");

    public static readonly Key<double[]?> IqAngle = Key.OptionalObject(
        "input.iq_angle", Values.PerChannel(Values.Number(-360, 360)), [30, -75, 10, 120],
        "The measured quadrature in degrees: raw = I cos + Q sin. Where given, a tick has eight columns: I then Q of each channel.");

    public static readonly Key<double[]?> OffsetQ = Key.OptionalObject(
        "input.offset_q", Values.PerChannel(Values.Number(-1e15, 1e15)), [0, 0, 0, 0],
        "With iq_angle, the offset of the Q columns; offset is then that of the I columns. By default the same.");

    public static readonly Key<double[]> Delay = Key.Of(
        "input.delay", Values.PerChannel(Values.Time(0, 1)), Listed(Defaults.Delay),
        "How late each channel arrives. The others wait for the latest, to the nearest tick.");

    public static readonly Key<double[][]?> Leaks = Key.OptionalObject(
        "input.crosstalk",
        Values.List(Values.List(Values.AnyNumber)).Where(
            rows => rows.Length == 4 && rows.All(row => row.Length == 4)
                && Crosstalk.From((row, column) => rows[row][column]).IsSeparable,
            "four rows of four numbers, with 1 on the diagonal and less than 1 in the sizes of the rest of each row together"),
        [[1, 0.05, 0, 0], [0.05, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]],
        "Leaks to undo. Each row is a channel, and says how much of each normalised signal it receives. By default there are none.");

    public static readonly Key<CrosstalkStage> LeakStage = Key.Of(
        "input.crosstalk_stage", Values.Choice<CrosstalkStage>(), Defaults.Crosstalk.Stage,
        "Whether the channels leak before their delays, as on the chip, or after them, as in the digitizer.");

    public static readonly Key<double?> OffsetTracking = Key.Optional(
        "input.offset_tracking", Values.Time(1e-9, 1e6), 2e-3,
        "Follows drifting offsets with a mean over this much storage time, from shot to shot. By default they are fixed.");

    public static readonly Key<double> Blank = Key.Of(
        "input.blank", Values.Time(0, 1), Defaults.Blank, "How much of the start of each shot is ignored, while the resonators "
            + "ring up.");

    public static InputSettings Input(this Config config) => new()
    {
        SamplePeriod = config.Get(SamplePeriod),
        Channels = config.Get(Channels),
        Offset = config.ByChannel(Offset),
        Gain = config.ByChannel(Gain),
        Decimate = config.Get(Decimate),
        IqAngle = config.Get(IqAngle) is { } degrees
            ? config.ByChannel([.. degrees.Select(double.DegreesToRadians)]) : default(PerChannel?),
        OffsetQ = config.Get(OffsetQ) is { } offsets ? config.ByChannel(offsets) : default(PerChannel?),
        Delay = config.ByChannel(Delay),
        Crosstalk = config.Mixing(),
        OffsetTracking = config.Get(OffsetTracking),
        Blank = config.Get(Blank),
    };

    /// <summary>Reads a key whose values are in the stream's order.</summary>
    public static PerChannel ByChannel(this Config config, Key<double[]> key) => config.ByChannel(config.Get(key));

    public static PerChannel ByChannel(this Config config, double[] inStreamOrder) =>
        PerChannel.From(channel => inStreamOrder[Array.IndexOf(config.Get(Channels), (Channel)channel)]);

    /// <summary>A default as a key holds it.</summary>
    public static double[] Listed(PerChannel values) => [values.X12, values.X34, values.Z13, values.Z24];

    private static Crosstalk Mixing(this Config config)
    {
        int Place(int channel) => Array.IndexOf(config.Get(Channels), (Channel)channel);
        var mixing = config.Get(Leaks) is { } rows
            ? Crosstalk.From((channel, source) => rows[Place(channel)][Place(source)]) : Crosstalk.None;
        return mixing with { Stage = config.Get(LeakStage) };
    }
}
