namespace SyndromeMonitor.Detector;

/// <summary>How a readout is cut into parts, and how far from ±1 it may be. Each limit takes the mean's standard error.</summary>
internal static class ReadoutLimits
{
    /// <summary>Noise and storage seldom reach this product of neighbouring parts, and a readout seldom falls below.</summary>
    public const float LeastProduct = 0.25f;

    /// <summary>So many products at each end are also scored by themselves, to find a readout that is early or late.</summary>
    public const int ProductsAtAnEnd = 2;

    // Short enough to hold one sign, and long enough that neighbours share little of a storage phase's signal.
    private const double PartInTauM = 2;

    // How far below 1 the mean of all channels may be, and that of one: about halfway to noise, and nearly all the way.
    private const double MostDeficitOfAll = 0.55;
    private const double MostDeficitOfOne = 0.8;

    // How far above 1 all may be. A gain is seldom wrong by a factor of 2.
    private const double MostExcess = 1;

    // A short readout gets this margin instead, which noise passes once in some 4,000 shots.
    private const double StandardErrors = 3.5;

    // The level at which the products' variance is taken: where the test across shots draws its line.
    private const double DecidingLevel = 0.4;

    public static int PartTicks(double ticksInTauM, double readoutTicks)
    {
        double wanted = Math.Max(1, PartInTauM * ticksInTauM);
        return (int)Math.Clamp(readoutTicks / Math.Max(1, Math.Round(readoutTicks / wanted)), 1, int.MaxValue);
    }

    /// <summary>One over the variance of the product of two parts that each have this variance.</summary>
    public static double ProductWeight(double noise) => 1 / (noise * ((4 * DecidingLevel) + noise));

    public static double LeastOfAll(double error) => 1 - Math.Max(MostDeficitOfAll, StandardErrors * error);

    public static double MostOfAll(double error) => 1 + Math.Max(MostExcess, StandardErrors * error);

    public static double LeastOfOne(double error) => 1 - Math.Max(MostDeficitOfOne, StandardErrors * error);
}
