namespace SyndromeMonitor.Calibration;

/// <summary>How often errors come. Both lists are indexed by <see cref="Syndrome"/>.</summary>
/// <param name="Rates">Of each kind of error, per second, on all qubits together. The first is 0.</param>
/// <param name="Start">The probability that a stretch begins in each subspace, which allows for a faulty encoding.</param>
internal sealed record ErrorModel(double[] Rates, double[] Start)
{
    public static ErrorModel Guess(double tauM) => new([0, 3e-3 / tauM, 3e-3 / tauM, 3e-3 / tauM], [0.91, 0.03, 0.03, 0.03]);

    /// <summary>The bit of a <see cref="Syndrome"/> that says that this pair is flipped: Z errors flip the X pair.</summary>
    public static int FlipBit(int pair) => (int)(pair == 0 ? Syndrome.Z : Syndrome.X);

    /// <summary>The rate of the errors that flip a pair's correlation.</summary>
    public double FlipRate(int pair) => Rates[FlipBit(pair)] + Rates[(int)Syndrome.Y];

    /// <summary>Whether most stretches begin with this pair flipped, which means that its relative sign is wrong.</summary>
    public bool StartsFlipped(int pair) => MeanSign(pair, 0) < 0;

    /// <summary>The mean sign of a pair's correlation, so long after the start of a stretch.</summary>
    public double MeanSign(int pair, double time) =>
        (1 - (2 * (Start[FlipBit(pair)] + Start[(int)Syndrome.Y]))) * Math.Exp(-2 * FlipRate(pair) * time);

    /// <summary>The same errors, for a wiring in which X and Z have changed places.</summary>
    public ErrorModel PairsExchanged() => new([0, Rates[2], Rates[1], Rates[3]], [Start[0], Start[2], Start[1], Start[3]]);
}
