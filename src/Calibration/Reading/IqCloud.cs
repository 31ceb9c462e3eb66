using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>Points in each channel's I/Q plane, in the file's unit, from all through a recording.</summary>
/// <param name="Ticks">How many ticks each point averages.</param>
/// <param name="Points">By channel.</param>
internal sealed record IqCloud(int Ticks, (double I, double Q)[][] Points)
{
    private const int MostPoints = 600;

    /// <summary>Null without I and Q.</summary>
    public static IqCloud? Of(StretchReader reader, InputSettings input, Stretch[] storage, double tauM)
    {
        if (input is not { IqAngle: not null, OffsetQ: { } offsetQ })
        {
            return null;
        }

        // Single ticks are nearly all noise. Over τm the signal stretches the cloud along its axis.
        int ticks = (int)Math.Clamp(tauM / input.SamplePeriod, 1, Math.Min(65536, storage.UsualTicks()));
        long spacing = Math.Max(ticks, storage.Ticks() / MostPoints);
        long next = 0;
        List<Stretch> picked = [];
        foreach (var stretch in storage)
        {
            for (; next + ticks <= stretch.Ticks; next += spacing)
            {
                picked.Add(new Stretch(stretch.Shot, stretch.First + next, stretch.First + next + ticks));
            }

            next = Math.Max(0, next - stretch.Ticks);
        }

        var plain = input with { Delay = 0, Crosstalk = Crosstalk.None, OffsetTracking = null };
        Slices inPhase = reader.Means(plain with { IqAngle = 0 }, picked, ticks);
        Slices quadrature = reader.Means(plain with { IqAngle = Math.PI / 2 }, picked, ticks);
        (double, double) Point(int channel, int at) => (
            input.Offset[channel] + (inPhase[channel][at] * input.Gain[channel]),
            offsetQ[channel] + (quadrature[channel][at] * input.Gain[channel]));
        return new IqCloud(ticks, [.. Enumerable.Range(0, 4)
            .Select(channel => Enumerable.Range(0, inPhase.Count).Select(at => Point(channel, at)).ToArray())]);
    }
}
