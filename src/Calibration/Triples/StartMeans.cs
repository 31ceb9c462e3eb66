using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>Each channel's mean over the shots, slice by slice from their start. It shows any transient.</summary>
internal sealed class StartMeans
{
    private const double HarmlessOffset = 0.25;
    private const double LeastSigmas = 4.5;
    private const int MostSlices = 200;
    private const int MostShots = 2000;

    /// <param name="reader">The recording.</param>
    /// <param name="input">With gains that are roughly right.</param>
    /// <param name="shots">All from one tick on.</param>
    /// <param name="decay">γ of an outer channel, per tick.</param>
    public StartMeans(StretchReader reader, InputSettings input, Stretch[] shots, double decay)
    {
        SliceTicks = (int)Math.Max(1, Math.Round(0.5 / decay));
        int lag = input.LagTicks.Max();
        int count = (int)Math.Clamp((shots.UsualTicks() - lag) / 3 / SliceTicks, 1, MostSlices);
        long ticks = ((long)count * SliceTicks) + lag;
        var starts = shots.Where(shot => shot.Ticks >= ticks).Take(MostShots).Cut(shot => (0, shot.First + ticks));
        var slices = reader.Means(input, starts, SliceTicks);
        double Over(Func<int, double> ofShot) => Enumerable.Range(0, slices.Stretches).Sum(ofShot) / slices.Stretches;
        int[] channels = input.Code.AllChannels.Members;
        double[] MeansOf(int channel) =>
            [.. Enumerable.Range(0, count).Select(slice => Over(shot => slices[channel, shot][slice]))];
        Means = [.. channels.Select(MeansOf)];
        double variance = channels.Average(channel => Over(shot => Math.Pow(slices[channel, shot][^1], 2)));
        double limit = Math.Max(HarmlessOffset, LeastSigmas * Math.Sqrt(variance / slices.Stretches));

        // The gauge qubits may start in any state, which gives a mean of up to 1 that decays.
        bool StandsOut(int slice) => Means.Any(means =>
            Math.Abs(means[slice]) > (1.5 * Math.Exp(-0.5 * decay * SliceTicks * slice)) + limit);
        First = shots[0].First;
        BlankTicks = First + ((Enumerable.Range(0, count).LastOrDefault(StandsOut, -3) + 3L) * SliceTicks);
    }

    public long First { get; }

    public int SliceTicks { get; }

    public double[][] Means { get; }

    /// <summary>Up to two slices after the last that stands out.</summary>
    public long BlankTicks { get; }
}
