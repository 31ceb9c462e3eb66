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
    private const int Rounds = 12;

    public double TauMTicks => Noise / (Gain * Gain);

    public static ParityGuess Of(StretchReader reader, InputSettings input, Stretch[] stretches, int channel, BlockLadder ladder)
    {
        int ticks = 1 << Math.Min(16, ClearestRung(ladder));
        float[] means = [.. reader.Means(input, stretches, ticks)[channel]];

        // Two-means clustering. Starting from the extremes, it also finds a level that is seldom held.
        double low = means.Min();
        double high = means.Max();
        for (int round = 0; round < Rounds && low < high; round++)
        {
            double middle = (low + high) / 2;
            low = means.Where(mean => mean <= middle).Average();
            high = means.Where(mean => mean > middle).Average();
        }

        double scatter = means.Average(mean => Math.Pow(Math.Min(Math.Abs(mean - low), Math.Abs(mean - high)), 2));
        double offset = (low + high) / 2;
        double changes = means.Zip(means.Skip(1)).Count(pair => pair.First > offset != pair.Second > offset);
        return new ParityGuess(offset, (high - low) / 2, ticks * scatter, (changes + 1) / means.Length / ticks);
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
