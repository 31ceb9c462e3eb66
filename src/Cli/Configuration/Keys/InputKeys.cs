using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class InputKeys
{
    public static readonly Section Section = new(
        "input", 10,
        "How raw samples become normalised signals, on which an eigenstate reads +1 or -1.");

    /// <summary>A channel of any code.</summary>
    public static readonly ValueKind<string> ChannelName =
        Values.Word([.. Code.All.SelectMany(code => code.Channels).Distinct()]);

    private static readonly InputSettings Defaults = new();

    public static readonly Key<double> SamplePeriod = Key.Of(
        "input.sample_period", Values.Time(1e-12, 1), Defaults.SamplePeriod,
        "The time from one sample to the next. One sample of every channel is called a tick.");

    public static readonly Key<string[]> Channels = Key.ByCode(
        "input.channels", Values.List(ChannelName) with { Expected = "a list of the code's channels, each once", Fit = EachOnce },
        code => [.. code.Channels],
        "The order of the channels in the data. Every list with one value for each channel follows it.");

    public static readonly Key<double[]> Offset = Key.Of(
        "input.offset", Values.PerChannel(Values.Number(-1e15, 1e15)), [Defaults.Offset[0]],
        "The raw value midway between the levels of +1 and -1.");

    public static readonly Key<double[]> Gain = Key.Of(
        "input.gain",
        Values.PerChannel(Values.AnyNumber.Where(
            gain => Math.Abs(gain) is >= 1e-15 and <= 1e15, "a number of either sign, from 1e-15 to 1e15 in size")),
        [Defaults.Gain[0]],
        "Half the raw distance between those levels: signal = (raw - offset) / gain. Negative for an inverted channel.");

    public static readonly Key<int> Decimate = Key.Of(
        "input.decimate", Values.Integer(1, 65536), Defaults.Decimate,
        "How many ticks are averaged into one step of the detector. Saves work if ticks are far shorter than tau_c.");

    public static readonly Key<double[]?> IqAngle = Key.OptionalObject(
        "input.iq_angle", Values.PerChannel(Values.Number(-360, 360)), [30, -75, 10, 120],
        "For I/Q data: the angle of the quadrature with the signal, in degrees; raw = I cos + Q sin. A tick then has two "
        + "columns for each channel, I then Q.");

    public static readonly Key<double[]?> OffsetQ = Key.OptionalObject(
        "input.offset_q", Values.PerChannel(Values.Number(-1e15, 1e15)), [0, 0, 0, 0],
        "With iq_angle: the offset of the Q columns, while offset is that of I. By default the same as offset.");

    public static readonly Key<double[]> Delay = Key.Of(
        "input.delay", Values.PerChannel(Values.Time(0, 1)), [Defaults.Delay[0]],
        "The delay of each channel, as from its cables. The channels are aligned to the nearest tick.");

    public static readonly Key<double[][]?> CrosstalkMatrix = Key.OptionalObject(
        "input.crosstalk",
        Values.List(Values.List(Values.AnyNumber)).Where(
            rows => rows.All(row => row.Length == rows.Length) && Crosstalk.Of(rows).IsSeparable,
            "a row for each channel, with a number for each and 1 on the diagonal; the magnitudes of the rest of a row add up to "
            + "less than 1") with
        { Fit = RowForEach },
        [[1, 0.05, 0, 0], [0.05, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]],
        "The crosstalk matrix to undo: row i, column j is how much of normalised signal j appears in channel i. By default "
        + "none.");

    public static readonly Key<CrosstalkStage> CrosstalkStage = Key.Of(
        "input.crosstalk_stage", Values.Choice<CrosstalkStage>(), Defaults.Crosstalk.Stage,
        "Where the crosstalk arises: before the delays, as on the chip, or after them, as in the digitizer.");

    public static readonly Key<double?> OffsetTracking = Key.Optional(
        "input.offset_tracking", Values.Time(1e-9, 1e6), 2e-3,
        "Removes slow drift by subtracting a running mean over this much storage time, across shots. By default off. "
        + "Not for \"bit-flip-3\".");

    public static readonly Key<double> Blank = Key.Of(
        "input.blank", Values.Time(0, 1), Defaults.Blank,
        "The time to ignore at the start of each shot, while the resonators ring up.");

    public static InputSettings Input(this Config config) => new()
    {
        SamplePeriod = config.Get(SamplePeriod),
        Code = config.Code,
        Channels = config.Code == Code.BaconShor4 ? [.. config.Order().Select(channel => (Channel)channel)] : Defaults.Channels,
        ChannelNames = config.Code == Code.BaconShor4 ? null : config.Get(Channels),
        Offset = config.ByChannel(Offset),
        Gain = config.ByChannel(Gain),
        Decimate = config.Get(Decimate),
        IqAngle = config.Get(IqAngle) is { } degrees
            ? config.ByChannel([.. degrees.Select(double.DegreesToRadians)])
            : default(PerChannel?),
        OffsetQ = config.Get(OffsetQ) is { } offsets ? config.ByChannel(offsets) : default(PerChannel?),
        Delay = config.ByChannel(Delay),
        Crosstalk = ReadCrosstalk(config),
        OffsetTracking = config.Get(OffsetTracking),
        Blank = config.Get(Blank),
    };

    /// <summary>Reads a key whose values are in the stream's order.</summary>
    public static PerChannel ByChannel(this Config config, Key<double[]> key) => config.ByChannel(config.Get(key));

    public static PerChannel ByChannel(this Config config, double[] inStreamOrder) =>
        PerChannel.From(channel => inStreamOrder[config.ColumnOf(channel)], config.Code.ChannelCount);

    /// <summary>Where in the stream's order a channel is.</summary>
    public static int ColumnOf(this Config config, int channel) =>
        Array.IndexOf(config.Get(Channels), config.Code.Channels[channel]);

    /// <summary>The values of the four-qubit code in the default order of the channels.</summary>
    public static double[] Listed(PerChannel values) => [values.X12, values.X34, values.Z13, values.Z24];

    private static int[] Order(this Config config) => Array.ConvertAll(config.Get(Channels), config.Code.IndexOf);

    private static string[] EachOnce(string[] names, Code code) =>
        names.Length == code.ChannelCount && code.Channels.All(names.Contains)
            ? names
            : throw new FormatException(
                $"it must be a list of {string.Join(", ", code.Channels.SkipLast(1))} and {code.Channels[^1]}, each once, "
                + $"which are the channels of {code}");

    private static double[][] RowForEach(double[][] rows, Code code) => rows.Length == code.ChannelCount
        ? rows
        : throw new FormatException($"it has {rows.Length} rows, and {code} has {code.ChannelCount} channels");

    private static Crosstalk ReadCrosstalk(Config config)
    {
        var crosstalk = config.Get(CrosstalkMatrix) is { } rows
            ? Crosstalk.From((channel, source) => rows[config.ColumnOf(channel)][config.ColumnOf(source)], rows.Length)
            : Crosstalk.None;
        return crosstalk with { Stage = config.Get(CrosstalkStage) };
    }
}
