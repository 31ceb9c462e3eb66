using System.Numerics.Tensors;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// A readout phase at the end of the shots. In it the Z channels keep their sign, so they stay correlated with a shot's last ticks
/// for as long as it lasts; in storage that correlation is gone within τm.
/// </summary>
/// <param name="Ticks">Its length.</param>
/// <param name="Pair">The pair that is read out, unless both seem to be.</param>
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

    // The plateau's logarithm falls by no more in a slice, and in all. A faster fall would mimic the memory that storage has.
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
        var steps = Enumerable.Range(0, 2).Select(pair => (Pair: pair, Step: Step(Memory(slices, pair, count))))
            .Where(found => found.Step.Sigmas > LeastSigmas && found.Step.Height > LeastHeight).ToList();
        if (steps.Count == 0)
        {
            return null;
        }

        // The correlation rises as exp(−γ·t) before the edge, so the best step comes ln 2/γ early.
        double length =
            ((steps.MaxBy(found => found.Step.Sigmas).Step.Slices + TailSlices) * sliceTicks) - (Math.Log(2) / decayPerTick) + lag;
        return new ReadoutEdge((long)Math.Round(length), steps is [{ Step.Height: < 1.6 } only] ? only.Pair : null);
    }

    // The mean product of each slice, counted back, with the tail of its shot.
    private static double[] Memory(Slices slices, int pair, int count)
    {
        double[] memory = new double[count - TailSlices];
        for (int at = 0; at < 2 * slices.Stretches; at++)
        {
            var values = slices[(2 * pair) + (at % 2), at / 2];
            double tail = TensorPrimitives.Sum(values[^TailSlices..]) / TailSlices;
            for (int back = 0; back < memory.Length; back++)
            {
                memory[back] += tail * values[^(TailSlices + back + 1)] / (2 * slices.Stretches);
            }
        }

        return memory;
    }

    // The best of several rates at which errors during the readout may wear the plateau down.
    private static (int Slices, double Height, double Sigmas) Step(double[] values) =>
        Enumerable.Range(0, 20).Select(step => FastestFade * Math.Pow(0.8, step)).Append(0)
            .Select(fade => Step(values, fade)).MaxBy(step => step.Sigmas);

    // The best fit of a plateau above a floor. The floor need not be 0, since drift correlates a whole shot.
    private static (int Slices, double Height, double Sigmas) Step(double[] values, double fade)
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
        return (best.Slices, best.Height, Math.Sqrt(best.Explained / variance));
    }
}
