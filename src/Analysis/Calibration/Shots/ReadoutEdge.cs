using System.Numerics.Tensors;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Analysis.Calibration;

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

    private const int MostSlices = 4000, TailSlices = 12, ShortestPlateau = 4, MostShots = 2000;
    private const double SliceDecays = 0.5, LeastSigmas = 8, LeastHeight = 0.15;

    public static ReadoutEdge? Find(StretchReader reader, InputSettings input, Stretch[] shots, double decayPerTick)
    {
        int sliceTicks = (int)Math.Max(1, Math.Round(SliceDecays / decayPerTick)), lag = input.LagTicks.Max();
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

    // The best fit of two levels. The lower need not be 0, since drift correlates a whole shot.
    private static (int Slices, double Height, double Sigmas) Step(double[] values)
    {
        double total = values.Sum(), squares = values.Sum(value => value * value), inside = 0;
        var (slices, height, explained) = (0, 0.0, 0.0);
        for (int count = 1; count <= values.Length - ShortestPlateau; count++)
        {
            inside += values[count - 1];
            double step = (inside / count) - ((total - inside) / (values.Length - count));
            double gain = step * Math.Abs(step) * count * (values.Length - count) / values.Length;
            (slices, height, explained) = count >= ShortestPlateau && gain > explained
                ? (count, step, gain) : (slices, height, explained);
        }

        // Neighbouring slices share the signal, which about doubles the variance of a sum.
        double variance = 2 * (squares - (total * total / values.Length) - explained) / values.Length;
        return (slices, height, Math.Sqrt(explained / variance));
    }
}
