using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>Which of the stream's channels is which, and which way round.</summary>
/// <param name="Places">The place in the stream of X12, X34, Z13 and Z24.</param>
/// <param name="Angles">By place, the direction of a positive signal in the I/Q plane. Without Q it is 0 or π.</param>
/// <param name="Lags">By place, roughly how many ticks a channel is behind its partner.</param>
internal sealed record Wiring(int[] Places, double[] Angles, double[] Lags)
{
    /// <summary>The channel at each place.</summary>
    public Channel[] Order => [.. Enumerable.Range(0, 4).Select(place => (Channel)Array.IndexOf(Places, place))];

    public Wiring Inverted(params int[] channels) => this with
    {
        Angles = [.. Angles.Select((angle, place) => channels.Contains(Array.IndexOf(Places, place)) ? angle + Math.PI : angle)],
    };

    public Wiring PairsExchanged() => this with { Places = [.. Places[2..], .. Places[..2]] };

    /// <summary>The same with each channel's angle larger by so much.</summary>
    public Wiring Turned(PerChannel radians) =>
        this with { Angles = [.. Angles.Select((angle, place) => angle + radians[Array.IndexOf(Places, place)])] };

    /// <summary>Settings that put the channels in order and the right way up, with no mean and a variance near 1.</summary>
    public InputSettings Input(RawLevels levels, double samplePeriod)
    {
        int width = levels.Columns / 4;
        double Spread(int channel) => Math.Sqrt(Enumerable.Range(width * Places[channel], width).Average(levels.Variance));
        int Sign(int channel) => width == 1 ? Math.Sign(Math.Cos(Angles[Places[channel]])) : 1;
        var input = new InputSettings
        {
            SamplePeriod = samplePeriod,
            Channels = Order,
            Offset = PerChannel.From(channel => levels.Mean(width * Places[channel])),
            Gain = PerChannel.From(channel => Spread(channel) * Sign(channel)),
        };
        return width == 1 ? input : input with
        {
            OffsetQ = PerChannel.From(channel => levels.Mean((2 * Places[channel]) + 1)),
            IqAngle = PerChannel.From(channel => Math.IEEERemainder(Angles[Places[channel]], 2 * Math.PI)),
        };
    }
}
