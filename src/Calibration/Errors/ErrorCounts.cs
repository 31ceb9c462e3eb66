using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// Fits the error rates to the numbers of errors that the smoother expects. Counts less rate × time are the slope of the log
/// likelihood, and their scatter from block to block is its curvature.
/// </summary>
internal sealed class ErrorCounts(ErrorModel model, double stepPeriod)
{
    /// <summary>Long against the uncertainty of an error's time, so that blocks are independent.</summary>
    public const int BlockSteps = 1024;

    // Nothing may become impossible, or no later round could find it. Errors in most steps would leave nothing to follow.
    private const double LeastCount = 0.05;
    private const double LeastStartChance = 1e-4;
    private const double MostPerStep = 0.05;

    // Bounds on Newton's step: the information is at least this share of the counts, and a rate within this factor of them.
    private const double LeastInformation = 0.02;
    private const double LargestFactor = 3;

    private readonly List<(double Time, Vector<double> Counts)> blocks = [];
    private readonly double[] starts = new double[4];

    /// <summary>The time that was looked at, in seconds.</summary>
    public double Time { get; private set; }

    private Vector<double> Assumed => Vector<double>.Build.Dense(3, kind => model.Rates[kind + 1] * Time);

    private Vector<double> Found => field ??= blocks.Aggregate(Vector<double>.Build.Dense(3), (sum, block) => sum + block.Counts);

    /// <summary>Fisher's information on the log rates. If every error were plain to see, it would be their count.</summary>
    private Matrix<double> Information => field ??= blocks
        .Select(block => block.Counts - (Found * (block.Time / Time)))
        .Aggregate(Matrix<double>.Build.Dense(3, 3), (sum, excess) => sum + excess.OuterProduct(excess));

    public void AddStart(Vector128<float> chances)
    {
        for (int subspace = 0; subspace < 4; subspace++)
        {
            starts[subspace] += chances[subspace];
        }
    }

    public void AddBlock(int steps, double x, double z, double y)
    {
        blocks.Add((steps * stepPeriod, Vector<double>.Build.DenseOfArray([x, z, y])));
        Time += steps * stepPeriod;
    }

    /// <summary>Newton's step to the likeliest model. Counts alone converge slowly where errors are hard to see.</summary>
    public ErrorModel Improved()
    {
        var found = Found.PointwiseMaximum(1e-9);
        var logRatios = found.PointwiseDivide(Assumed).PointwiseLog();
        var information = Information + Matrix<double>.Build.DenseOfDiagonalVector(LeastInformation * found);
        var newton = information.Solve(found.PointwiseMultiply(logRatios));
        double Rate(int kind)
        {
            double factor = Math.Clamp(Math.Exp(newton[kind] - logRatios[kind]), 1 / LargestFactor, LargestFactor);
            return Math.Min(Math.Max(LeastCount, found[kind] * factor) / Time, MostPerStep / stepPeriod);
        }

        return new ErrorModel(
            [0, Rate(0), Rate(1), Rate(2)], [.. starts.Select(count => Math.Max(LeastStartChance, count / starts.Sum()))]);
    }

    /// <summary>The rates after that step, with their errors.</summary>
    public MeasuredRates Rates()
    {
        var assumed = Assumed;
        var curvature = Information.PointwiseDivide(assumed.OuterProduct(assumed));
        for (int kind = 0; kind < 3; kind++)
        {
            // Where the likelihood rises all the way to a rate of 0 it has no peak, and its slope sets the limit.
            double slope = (Found[kind] / assumed[kind]) - 1;
            bool hasPeak = -slope < assumed[kind] * curvature[kind, kind];
            curvature[kind, kind] += (hasPeak ? 0 : slope * slope) + (1e-4 / (assumed[kind] + 1));
        }

        var covariance = curvature.Inverse();
        for (int kind = 0; kind < 3; kind++)
        {
            covariance[kind, kind] = Math.Max(covariance[kind, kind], Found[kind]);
        }

        return new MeasuredRates(Improved().Rates[1..], covariance / (Time * Time), Time);
    }
}
