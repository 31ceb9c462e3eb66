using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace SyndromeMonitor.Reports;

/// <summary>A measured value with its 95% confidence interval. All three are NaN where nothing was measured.</summary>
internal readonly record struct Estimate(double Value, double Low, double High)
{
    /// <summary>Standard errors on each side of a normal 95% interval.</summary>
    public const double Z = 1.959963984540054;

    private const double Tail = 0.025;

    // From here on the closed approximations are within 0.1% of the exact limits, and the exact series converge slowly.
    private const long ManyEvents = 1000;

    public static Estimate None { get; } = new(double.NaN, double.NaN, double.NaN);

    public bool Contains(double value) => value >= Low && value <= High;

    /// <summary>The same in another unit. The factor is positive.</summary>
    public Estimate Times(double factor) => new(Value * factor, Low * factor, High * factor);

    /// <summary>The same through a rising function.</summary>
    public Estimate Map(Func<double, double> rising) => new(rising(Value), rising(Low), rising(High));

    /// <summary>"3 (2–4)", or "&lt; 4" where nothing was seen.</summary>
    public string ToText(Func<double, string> show) => this switch
    {
        { Value: double.NaN } => "n/a",
        { High: double.NaN } => show(Value),
        { Value: 0 } => $"< {show(High)}",
        _ => $"{show(Value)} ({show(Low)}–{show(High)})",
    };

    public static Estimate Normal(double value, double standardError) =>
        new(value, value - Z * standardError, value + Z * standardError);

    /// <summary>The mean of samples, from their sums, with Student's interval.</summary>
    public static Estimate Mean(long count, double sum, double sumOfSquares)
    {
        if (count < 2)
        {
            return count == 1 ? None with { Value = sum } : None;
        }

        double mean = sum / count;
        double variance = Math.Max(0, sumOfSquares - sum * mean) / (count - 1);
        double half = (count > ManyEvents ? Z : StudentT.InvCDF(0, 1, count - 1, 1 - Tail)) * Math.Sqrt(variance / count);
        return new(mean, mean - half, mean + half);
    }

    /// <summary>A probability, with the Clopper-Pearson interval; Wilson's for large counts.</summary>
    public static Estimate Binomial(long hits, long trials)
    {
        if (trials == 0)
        {
            return None;
        }

        double n = trials;
        double p = hits / n;
        if (hits > trials - hits)
        {
            var misses = Binomial(trials - hits, trials);
            return new(p, 1 - misses.High, 1 - misses.Low);
        }

        if (hits >= ManyEvents)
        {
            double centre = hits + Z * Z / 2;
            double half = Z * Math.Sqrt(hits * (1 - p) + Z * Z / 4);
            return new(p, (centre - half) / (n + Z * Z), (centre + half) / (n + Z * Z));
        }

        if (trials > 1e8)
        {
            return Poisson(hits, n);
        }

        // Solved for the expected count, whose scale does not depend on the number of trials.
        double most = Math.Min(n, 2 * hits + 20);
        double Limit(double a, double b, double level) =>
            Bisection.FindRoot(count => SpecialFunctions.BetaRegularized(a, b, count / n) - level, 0, most, 1e-6, 200) / n;
        double low = hits == 0 ? 0 : Limit(hits, n - hits + 1, Tail);
        return new(p, low, Limit(hits + 1, n - hits, 1 - Tail));
    }

    /// <summary>
    /// Events for each unit of exposure, with Garwood's interval; Wilson and Hilferty's form of it for large counts.
    /// </summary>
    public static Estimate Poisson(long events, double exposure)
    {
        static double Limit(double shape, double level) => shape < ManyEvents
            ? SpecialFunctions.GammaLowerRegularizedInv(shape, level)
            : shape * Math.Pow(1 - 1 / (9 * shape) + Math.Sign(level - 0.5) * Z / (3 * Math.Sqrt(shape)), 3);
        return exposure > 0
            ? new Estimate(events, events == 0 ? 0 : Limit(events, Tail), Limit(events + 1, 1 - Tail)).Times(1 / exposure)
            : None;
    }
}
