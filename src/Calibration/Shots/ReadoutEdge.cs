using System.Numerics.Tensors;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// A readout phase at the end of the shots. In it the Z channels keep their sign, so their correlation with a shot's last ticks
/// is a plateau as long as the readout. In storage that correlation is gone within τm.
/// </summary>
/// <param name="Ticks">Its length.</param>
/// <param name="Pair">Which channels are read out, unless both seem to be: 0 for those taken as X, 1 for Z.</param>
internal sealed record ReadoutEdge(long Ticks, int? Pair)
{
    /// <summary>With fewer, the average over the shots is too noisy.</summary>
    public const int FewestShots = 8;

    private const int MostSlices = 4000;
    private const int TailSlices = 12;
    private const int ShortestPlateau = 4;
    private const int MostShots = 2000;
    private const double SliceDecays = 0.5;
    private const double LeastSigmas = 8;
    private const double LeastHeight = 0.15;

    // One pair's plateau is 1 high. A far higher one has some other cause, and does not name the Z pair.
    private const double HighestPlateau = 1.6;

    // The most that the plateau's logarithm may fall in a slice, and in all. A faster fall would look like storage.
    private const double FastestFade = 0.03;
    private const double MostFading = 3;

    public static ReadoutEdge? Find(StretchReader reader, InputSettings input, Stretch[] shots, double decayPerTick)
    {
        int sliceTicks = (int)Math.Max(1, Math.Round(SliceDecays / decayPerTick));
        int lag = input.LagTicks.Max();
        int count = (int)Math.Min(MostSlices, (shots.UsualTicks() - lag) * 7 / 8 / sliceTicks);
        long ticks = ((long)count * sliceTicks) + lag;
        var ends = shots.Where(shot => shot.Ticks >= ticks).Take(MostShots).Cut(shot => (shot.End - ticks, shot.End));
        if (ends.Length < FewestShots || count < 3 * TailSlices)
        {
            return null;
        }

        var slices = reader.Means(input, ends, sliceTicks);
        var code = input.Code;
        var plateaus = new[] { code.AllChannels.Except(code.ZChannels), code.ZChannels }
            .Select((side, pair) => (Pair: pair, Fit: FitPlateau(CorrelationWithTail(slices, side.Members, count))))
            .Where(found => found.Fit.Sigmas > LeastSigmas && found.Fit.Height > LeastHeight)
            .ToList();
        if (plateaus.Count == 0)
        {
            return null;
        }

        // The correlation rises as exp(−γ·t) before the edge, so the best plateau begins ln 2/γ early.
        var best = plateaus.MaxBy(found => found.Fit.Sigmas).Fit;
        double length = ((best.Slices + TailSlices) * sliceTicks) - (Math.Log(2) / decayPerTick) + lag;
        return new ReadoutEdge((long)Math.Round(length), plateaus is [{ Fit.Height: < HighestPlateau } only] ? only.Pair : null);
    }

    // The mean product of each slice, counted back, with the tail of its shot.
    private static double[] CorrelationWithTail(Slices slices, int[] channels, int count)
    {
        double[] correlation = new double[count - TailSlices];
        for (int at = 0; at < channels.Length * slices.Stretches; at++)
        {
            var values = slices[channels[at % channels.Length], at / channels.Length];
            double tail = TensorPrimitives.Sum(values[^TailSlices..]) / TailSlices;
            for (int back = 0; back < correlation.Length; back++)
            {
                correlation[back] += tail * values[^(TailSlices + back + 1)] / (channels.Length * slices.Stretches);
            }
        }

        return correlation;
    }

    // The best of several rates at which errors during the readout may make the plateau fall.
    private static Plateau FitPlateau(double[] values) =>
        Enumerable.Range(0, 20).Select(step => FastestFade * Math.Pow(0.8, step)).Append(0)
            .Select(fade => FitPlateau(values, fade)).MaxBy(plateau => plateau.Sigmas);

    // The best fit of a plateau above a floor. The floor need not be 0, since drift correlates a whole shot.
    private static Plateau FitPlateau(double[] values, double fade)
    {
        double mean = values.Average();
        double squares = values.Sum(value => (value - mean) * (value - mean));
        double overlap = 0;
        double area = 0;
        double norm = 0;
        (int Slices, double Height, double Explained) best = default;
        for (int count = 1; count <= values.Length - ShortestPlateau && fade * count < MostFading; count++)
        {
            double shape = Math.Exp(-fade * (count - 1));
            overlap += shape * (values[count - 1] - mean);
            area += shape;
            norm += shape * shape;
            double height = overlap / (norm - (area * area / values.Length));
            if (count >= ShortestPlateau && height * Math.Abs(overlap) > best.Explained)
            {
                best = (count, height, height * overlap);
            }
        }

        // Neighbouring slices share the signal, which about doubles the variance of a sum.
        double variance = 2 * (squares - best.Explained) / values.Length;
        return new Plateau(best.Slices, best.Height, Math.Sqrt(best.Explained / variance));
    }

    private readonly record struct Plateau(int Slices, double Height, double Sigmas);
}
