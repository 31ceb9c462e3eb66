namespace SyndromeMonitor.Simulation;

/// <summary>
/// The SplitMix64 generator, for rare draws and for seeding. Unlike System.Random it is reseeded for each shot without
/// allocating, and its sequence is ours to keep.
/// </summary>
internal struct SplitMix(ulong seed)
{
    private ulong state = seed;

    /// <summary>The generator of one of many independent items, such as shots, under one seed.</summary>
    public static SplitMix For(ulong seed, ulong item) => new(Scramble(new SplitMix(seed).Next() ^ Scramble(item)));

    public ulong Next() => Scramble(state += 0x9E3779B97F4A7C15);

    /// <summary>Strictly between 0 and 1.</summary>
    public double Uniform() => ((Next() >> 12) + 0.5) / (1UL << 52);

    public double Exponential() => -Math.Log(Uniform());

    public double Normal() => Math.Sqrt(2 * Exponential()) * double.CosPi(2 * Uniform());

    /// <summary>An index, with probability in proportion to its weight.</summary>
    public int Choose(ReadOnlySpan<double> weights)
    {
        double total = 0;
        foreach (double weight in weights)
        {
            total += weight;
        }

        double left = Uniform() * total;
        int chosen = 0;
        for (int index = 0; index < weights.Length && left > 0; index++)
        {
            chosen = weights[index] > 0 ? index : chosen;
            left -= weights[index];
        }

        return chosen;
    }

    private static ulong Scramble(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
