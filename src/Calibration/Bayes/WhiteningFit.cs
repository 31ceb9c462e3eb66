using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration.Bayes;

/// <summary>
/// Fits a filter that whitens each channel's noise. A pair's channels share their signal, so the rest is their noise.
/// </summary>
internal sealed class WhiteningFit
{
    private const int Order = DetectorSettings.MostWhiteningWeights;

    // Below this correlation between neighbouring steps, whitening gains nothing.
    private const double LeastColour = 0.02;

    private readonly double[,] sums = new double[4, Order + 1];
    private readonly long[] counts = new long[Order + 1];

    /// <summary>Takes error-free steps.</summary>
    public void Add(Signals steps)
    {
        for (int lag = 0; lag <= Order && lag < steps.Length; lag++)
        {
            double Product(int early, int late) => TensorPrimitives.Dot(steps[early][..^lag], steps[late][lag..]);
            counts[lag] += steps.Length - lag;
            for (int first = 0; first < 4; first += 2)
            {
                double shared = (Product(first, first + 1) + Product(first + 1, first)) / 2;
                sums[first, lag] += Product(first, first) - shared;
                sums[first + 1, lag] += Product(first + 1, first + 1) - shared;
            }
        }
    }

    /// <summary>The weights of each channel, by the Yule-Walker equations; null where all the noise is white.</summary>
    public double[][]? Weights()
    {
        double[][] weights = [.. Enumerable.Range(0, 4).Select(WeightsOf)];
        return weights.Any(channel => channel.Length > 0) ? weights : null;
    }

    /// <summary>For noise with this correlation at each lag, measured on so many steps. None if it is white.</summary>
    public static double[] Of(Func<int, double> correlation, long steps)
    {
        if (!Matters(correlation(1), steps))
        {
            return [];
        }

        var correlations = Matrix<double>.Build.Dense(Order, Order, (row, column) => correlation(Math.Abs(row - column)));
        var withNext = Vector<double>.Build.Dense(Order, lag => correlation(lag + 1));
        double[] weights = [.. correlations.Solve(withNext).Select(weight => Math.Round(weight, 4))];
        return DetectorSettings.CanWhiten(weights) ? weights : [];
    }

    /// <summary>Whether a correlation or a weight, measured on so many steps, is both real and worth undoing.</summary>
    public static bool Matters(double colour, long steps) => Math.Abs(colour) > Math.Max(LeastColour, 4 / Math.Sqrt(steps));

    private double[] WeightsOf(int channel) =>
        Of(lag => sums[channel, lag] / counts[lag] / (sums[channel, 0] / counts[0]), counts[1]);
}
