using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Analysis.Calibration;

/// <summary>
/// When one pair's correlation was flipped, judged with hindsight: a hidden Markov chain with the levels ±m under Gaussian noise.
/// The level and the rate of flips are learnt from the data, so that a recording without errors loses none of its dips.
/// </summary>
internal sealed class FlipChain
{
    private const int Rounds = 10;

    // No slice is trusted beyond these odds, since a spike is no evidence.
    private const double MostLogOdds = 7;
    private readonly float[] chance;
    private readonly double[] odds;
    private double level, flipChance = 1e-3, startChance = 0.02;

    public FlipChain(Slices products, int pair, double roughLevel)
    {
        (chance, odds, level) = (new float[products.Count], new double[products.Count], roughLevel);
        for (int round = 0; round < Rounds; round++)
        {
            Improve(products, pair);
        }
    }

    /// <summary>Whether most shots begin at the negative level, which is then the code space's.</summary>
    public bool IsUpsideDown => startChance > 0.5;

    public bool IsFlipped(int slice) => chance[slice] > 0.5 != IsUpsideDown;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Improve(Slices products, int pair)
    {
        var values = products[pair];
        double squares = 0, flips = 0, starts = 0, signed = 0;
        foreach (float value in values)
        {
            squares += value * value;
        }

        double variance = Math.Max((squares / values.Length) - (level * level), 0.05 * level * level);
        int stretches = 0;
        for (int stretch = 0; stretch < products.Stretches; stretch++)
        {
            var (first, count) = products.Of(stretch).GetOffsetAndLength(values.Length);
            double expected = startChance;
            for (int n = first; n < first + count; n++)
            {
                double evidence = Math.Exp(Math.Clamp(-2 * level * values[n] / variance, -MostLogOdds, MostLogOdds));
                odds[n] = evidence * expected / (1 - expected);
                expected = Next(odds[n] / (1 + odds[n]));
            }

            // Back again: each slice's chance, given the whole stretch.
            double later = double.NaN;
            for (int n = first + count - 1; n >= first; n--)
            {
                double now = odds[n] / (1 + odds[n]);
                if (n < first + count - 1)
                {
                    double toFlipped = later / Next(now), toPlain = (1 - later) / (1 - Next(now));
                    flips += flipChance * ((now * toPlain) + ((1 - now) * toFlipped));
                    now *= ((1 - flipChance) * toFlipped) + (flipChance * toPlain);
                }

                (later, chance[n]) = (now, (float)now);
                signed += values[n] * (1 - (2 * now));
            }

            (starts, stretches) = count > 0 ? (starts + later, stretches + 1) : (starts, stretches);
        }

        level = signed / values.Length;
        flipChance = Math.Clamp(flips / values.Length, 1e-9, 0.1);
        startChance = Math.Clamp(starts / stretches, 1e-6, 1 - 1e-6);
    }

    private double Next(double flipped) => flipChance + (flipped * (1 - (2 * flipChance)));
}
