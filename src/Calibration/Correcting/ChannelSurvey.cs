using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>A first look at each channel alone: its mean, its spread, its I/Q axis and its time scales.</summary>
/// <param name="Input">Gives each channel no mean and a variance near 1. It keeps the given order, signs and delays.</param>
/// <param name="Ladders">By channel.</param>
internal sealed record ChannelSurvey(InputSettings Input, BlockLadder[] Ladders)
{
    public static ChannelSurvey Of(StretchReader reader, InputSettings given, RawLevels levels, double mostTicks)
    {
        int count = given.Code.ChannelCount;
        int width = levels.Columns / count;
        int Column(int channel) => width * Array.IndexOf(given.Order, channel);
        double Spread(int channel) => Math.Sqrt(Enumerable.Range(Column(channel), width).Average(levels.Variance));
        var input = Centred(given, levels) with
        {
            Gain = PerChannel.From(channel => Math.CopySign(Spread(channel), given.Gain[channel]), count),
            IqAngle = width == 2 ? 0 : default(PerChannel?),
            Crosstalk = Crosstalk.None,
            OffsetTracking = null,
            Decimate = 1,
        };
        var ladders = Climb(reader, input, levels.Finite.UpTo(mostTicks));

        // An axis has two ends, and that nearer to the given angle keeps the given sign.
        double Angle(int channel)
        {
            double near = given.IqAngle?[channel] ?? 0;
            return near + Math.IEEERemainder(ladders[channel].Angle.Value - near, Math.PI);
        }

        return new ChannelSurvey(width == 2 ? input with { IqAngle = PerChannel.From(Angle, count) } : input, ladders);
    }

    /// <summary>The settings with each column's mean as its offset.</summary>
    public static InputSettings Centred(InputSettings input, RawLevels levels)
    {
        int count = input.Code.ChannelCount;
        int width = levels.Columns / count;
        PerChannel Means(int part) =>
            PerChannel.From(channel => levels.Mean((width * Array.IndexOf(input.Order, channel)) + part), count);
        return input with { Offset = Means(0), OffsetQ = width == 2 ? Means(1) : default(PerChannel?) };
    }

    /// <summary>The settings with which what read a channel's shift now reads 0, and a step of its scale reads 1.</summary>
    public static InputSettings Rescaled(InputSettings input, Func<int, double> shift, Func<int, double> scale)
    {
        PerChannel Each(Func<int, double> value) => PerChannel.From(value, input.Code.ChannelCount);
        double Raw(int channel) => shift(channel) * input.Gain[channel];
        var angle = input.IqAngle ?? 0;
        return input with
        {
            Offset = Each(channel => input.Offset[channel] + (Raw(channel) * Math.Cos(angle[channel]))),
            OffsetQ = input.OffsetQ is { } offset
                ? Each(channel => offset[channel] + (Raw(channel) * Math.Sin(angle[channel])))
                : default(PerChannel?),
            Gain = Each(channel => input.Gain[channel] * scale(channel)),
        };
    }

    /// <summary>The settings that read the other quadrature.</summary>
    public static InputSettings Across(InputSettings input) =>
        input with { IqAngle = PerChannel.From(one => input.IqAngle!.Value[one] + (Math.PI / 2), input.Code.ChannelCount) };

    private static BlockLadder[] Climb(StretchReader reader, InputSettings input, Stretch[] stretches)
    {
        long longest = Math.Min(stretches.UsualTicks() / 3, stretches.Ticks() / 32);
        BlockLadder[] ladders = [.. input.Code.Channels.Select(_ => new BlockLadder(longest))];
        bool hasQ = input.IqAngle is not null;
        var inPhase = reader.Steps(input, stretches);
        var both = hasQ ? inPhase.Zip(reader.Steps(Across(input), stretches, 1)) : inPhase.Select(chunk => (chunk, chunk));
        foreach (var (one, other) in both)
        {
            foreach (var (channel, ladder) in ladders.Index())
            {
                if (one.Starts)
                {
                    ladder.BeginStretch();
                }

                ladder.Add(one.Steps[channel], hasQ ? other.Steps[channel] : []);
            }
        }

        return ladders;
    }
}
