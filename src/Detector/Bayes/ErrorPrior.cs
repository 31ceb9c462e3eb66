using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>What the Bayesian detector expects of errors. The vectors have one lane for each <see cref="Syndrome"/>.</summary>
internal sealed class ErrorPrior
{
    /// <summary>All errors together, where no rate is configured.</summary>
    public const double DefaultErrorsPerTauM = 1e-3;

    /// <summary>An error thought impossible would never be seen, so none is rarer than this part of the average.</summary>
    public const double LeastOfAverage = 0.2;

    public ErrorPrior(IReadOnlyList<PauliRates>? configured, double tauM)
    {
        double average = (configured?.Sum(qubit => qubit.X + qubit.Y + qubit.Z) ?? 0) / 12;
        double[] weight = new double[4];
        double[] keptX = new double[4];
        double[] keptZ = new double[4];
        for (int qubit = 0; qubit < 4; qubit++)
        {
            var given = configured?[qubit] ?? default;
            foreach (var (error, stated) in new[] { (Syndrome.X, given.X), (Syndrome.Y, given.Y), (Syndrome.Z, given.Z) })
            {
                // The gauge qubit's x and z are X3X4 and Z2Z4, so an error flips those that it anticommutes with.
                double rate = average > 0 ? Math.Max(stated, LeastOfAverage * average) : DefaultErrorsPerTauM / (12 * tauM);
                weight[(int)error] += rate;
                keptX[(int)error] += error != Syndrome.X && qubit >= 2 ? -rate : rate;
                keptZ[(int)error] += error != Syndrome.Z && qubit % 2 == 1 ? -rate : rate;
            }
        }

        TotalRate = weight.Sum();
        Vector128<float> Shares(double[] rates) => Vector128.Create([.. rates.Select(rate => (float)(rate / TotalRate))]);
        Share = Shares(weight);
        ShareOfX = Shares(keptX);
        ShareOfZ = Shares(keptZ);
    }

    /// <summary>Errors of all kinds per second.</summary>
    public double TotalRate { get; }

    /// <summary>The part of all errors that leads to each subspace.</summary>
    public Vector128<float> Share { get; }

    /// <summary>The same, with those errors counted negative that flip the gauge qubit's x.</summary>
    public Vector128<float> ShareOfX { get; }

    /// <summary>Likewise for z.</summary>
    public Vector128<float> ShareOfZ { get; }
}
