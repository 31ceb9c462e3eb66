using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class InputKeys
{
    public static readonly Section Section = new("input", 10, "How raw samples become signals on which an eigenstate reads +1 or -1.");

    private static readonly InputSettings Defaults = new();

    public static readonly Key<double> SamplePeriod = Key.Of(
        "input.sample_period", Values.Time(1e-12, 1), Defaults.SamplePeriod, "The time between ticks. A tick is one sample of each channel.");

    public static readonly Key<Channel[]> Channels = Key.Of(
        "input.channels",
        Values.List(Values.Choice([.. Enum.GetValues<Channel>().Select(channel => (channel.ToString(), channel))]))
            .Where(channels => channels.Length == 4 && channels.Distinct().Count() == 4, "a list of X12, X34, Z13 and Z24, each once"),
        [.. Defaults.Channels],
        "The channels' order in the stream. Every list with one value for each channel follows it.");

    public static readonly Key<double[]> Offset = Key.Of(
        "input.offset", Values.PerChannel(Values.Number(-1e15, 1e15)), Listed(Defaults.Offset), "The raw value of a zero signal.");

    public static readonly Key<double[]> Gain = Key.Of(
        "input.gain",
        Values.PerChannel(Values.AnyNumber.Where(gain => Math.Abs(gain) is >= 1e-15 and <= 1e15, "a number of either sign, from 1e-15 to 1e15 in size")),
        Listed(Defaults.Gain),
        "Raw units for a signal of 1: signal = (raw - offset) / gain. Negative for an inverted channel.");

    public static readonly Key<int> Decimate = Key.Of(
        "input.decimate", Values.Integer(1, 65536), Defaults.Decimate,
        "How many ticks are averaged into one step of the detector, for digitizers far faster than tau_c.");

    public static InputSettings Input(this Config config) => new()
    {
        SamplePeriod = config.Get(SamplePeriod),
        Channels = config.Get(Channels),
        Offset = config.ByChannel(Offset),
        Gain = config.ByChannel(Gain),
        Decimate = config.Get(Decimate),
    };

    /// <summary>Reads a key whose values are in the stream's order.</summary>
    public static PerChannel ByChannel(this Config config, Key<double[]> key) => config.ByChannel(config.Get(key));

    public static PerChannel ByChannel(this Config config, double[] inStreamOrder) =>
        PerChannel.From(channel => inStreamOrder[Array.IndexOf(config.Get(Channels), (Channel)channel)]);

    /// <summary>Sets such a key. Set input.channels first.</summary>
    public static Config WithByChannel(this Config config, Key<double[]> key, PerChannel values) =>
        config.With(key, [.. config.Get(Channels).Select(channel => values[(int)channel])]);

    /// <summary>A default as a key holds it.</summary>
    public static double[] Listed(PerChannel values) => [values.X12, values.X34, values.Z13, values.Z24];
}
