using MathNet.Numerics.Statistics;

namespace SyndromeMonitor.Fits;

/// <summary>A value with its standard error.</summary>
internal readonly record struct Measured(double Value, double Error)
{
    /// <summary>The rate of a Poisson process.</summary>
    public static Measured Rate(int count, double duration) => new(count / duration, Math.Sqrt(count) / duration);

    /// <summary>The mean of independent samples.</summary>
    public static Measured Mean(IReadOnlyCollection<double> samples) =>
        new(samples.Mean(), samples.StandardDeviation() / Math.Sqrt(samples.Count));
}
