using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>Rough levels of a channel, on the scale of its survey, from means that are long enough to tell them apart.</summary>
/// <param name="Offset">Midway between them.</param>
/// <param name="Gain">Half their distance.</param>
/// <param name="Noise">The noise density, in ticks.</param>
/// <param name="Changes">From one level to the other, per tick. Noise adds to them.</param>
internal readonly record struct ParityGuess(double Offset, double Gain, double Noise, double Changes)
{
    // Below this correlation of neighbouring blocks, the amplifier's memory is over.
    private const double Uncoloured = 0.1;
    private const int Rounds = 40;
    private const int MostMeans = 1 << 17;

    public double TauMTicks => Noise / (Gain * Gain);

    public static ParityGuess Of(StretchReader reader, InputSettings input, Stretch[] stretches, int channel, BlockLadder ladder)
    {
        int ticks = 1 << Math.Min(16, ClearestRung(ladder));
        float[] means = [.. reader.Means(input, stretches.UpTo((double)MostMeans * ticks), ticks)[channel]];
        var (usual, other, variance) = TwoGaussians(means);
        double offset = (usual + other) / 2;
        double changes = means.Zip(means.Skip(1)).Count(pair => pair.First > offset != pair.Second > offset);
        return new ParityGuess(offset, Math.Abs(usual - other) / 2, ticks * variance, (changes + 1) / means.Length / ticks);
    }

    // A mixture of two with one variance. Starting from the median and the far extreme, it finds a level that is seldom held too.
    private static (double Usual, double Other, double Variance) TwoGaussians(float[] values)
    {
        float[] sorted = [.. values.Order()];
        double usual = sorted[sorted.Length / 2];
        double other = usual - sorted[0] > sorted[^1] - usual ? sorted[0] : sorted[^1];
        double total = values.Sum(value => (double)value);
        double squares = values.Sum(value => (double)value * value);
        double variance = values.Average(value => Math.Pow(value - usual, 2));
        double others = values.Length / 10.0;
        for (int round = 0; round < Rounds; round++)
        {
            double odds = (values.Length - others) / others;
            double sum = 0;
            others = 0;
            foreach (float value in values)
            {
                double share = 1 / (1 + (odds * Math.Exp((usual - other) * (value - ((usual + other) / 2)) / variance)));
                others += share;
                sum += share * value;
            }

            other = sum / others;
            usual = (total - sum) / (values.Length - others);
            variance = (squares - (other * sum) - (usual * (total - sum))) / values.Length;
        }

        return (usual, other, variance);
    }

    // With longer blocks the correlation first falls, as the noise's colour averages out, and then rises with the signal.
    private static int ClearestRung(BlockLadder ladder)
    {
        int top = ladder.Rungs.Last();
        bool IsStillFalling(int rung) =>
            rung < top && ladder.Neighbours(rung) > Math.Max(Uncoloured, ladder.Neighbours(rung + 1));
        return ladder.Rungs.SkipWhile(IsStillFalling).MaxBy(rung => ladder.SecondNeighbours(rung) / ladder.Error(rung));
    }
}
