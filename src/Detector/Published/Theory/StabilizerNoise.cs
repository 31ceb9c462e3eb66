namespace SyndromeMonitor.Detector;

/// <summary>The statistics of a stabilizer's samples while it is +1. Times are in seconds.</summary>
/// <param name="StepPeriod">The time between samples.</param>
/// <param name="Power">A², the low-frequency noise power of the samples over their mean.</param>
internal sealed record StabilizerNoise(double StepPeriod, double Power)
{
    /// <summary>Siegmund's constant: a walk that is seen only at its steps passes a level by this many steps' noise.</summary>
    public const double Overshoot = 0.5826;

    private const int Points = 32;

    public double Mean { get; init; } = 1;

    /// <summary>The third cumulant per time, over A⁴.</summary>
    public double Skew { get; init; }

    /// <summary>The fourth cumulant per time, over A⁶.</summary>
    public double Kurtosis { get; init; }

    /// <summary>How often an exponential average goes from one level below its mean to a lower one, and back.</summary>
    /// <param name="near">The upper level's distance from the mean, in standard deviations.</param>
    /// <param name="far">The lower level's.</param>
    /// <param name="overshoot">How much further out each level acts, since the average moves in jumps.</param>
    /// <param name="integration">Tc.</param>
    /// <param name="exponent">−ln of the density at a distance, relative to the mean's: x²/2 for Gaussian noise.</param>
    public static double RoundTripRate(
        double near, double far, double overshoot, double integration, Func<double, double> exponent)
    {
        // For a diffusion, the time there and back is the integral of 1/density between the levels.
        double width = Math.Max(far - near, 0) + (2 * overshoot);
        var distances = Enumerable.Range(0, Points).Select(i => far + overshoot - (width * (i + 0.5) / Points));
        double mean = distances.Average(distance => Math.Exp(exponent(distance)));
        return 1 / (Math.Sqrt(2 * Math.PI) * integration * width * mean);
    }

    /// <summary>How far an average moves in a short time, in its standard deviations.</summary>
    public static double Jump(double time, double integration) => Math.Min(1, Math.Sqrt(2 * time / integration));

    /// <summary>The standard deviation of the average.</summary>
    public double Sigma(double integration) => Math.Sqrt(Power * Math.Tanh(StepPeriod / (2 * integration)) / StepPeriod);

    /// <summary>The probability that the average is above a level at some time during another's brief fall.</summary>
    /// <param name="level">The level.</param>
    /// <param name="integration">Tc.</param>
    /// <param name="reach">How many standard deviations the average may rise by in that time.</param>
    public double ChanceAbove(double level, double integration, double reach)
    {
        // This logistic curve is within 0.01 of the normal distribution.
        double sigmas = ((1 - level) / Sigma(integration)) + reach;
        return 1 / (1 + Math.Exp(-1.7 * sigmas));
    }
}
