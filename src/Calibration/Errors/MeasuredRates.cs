using MathNet.Numerics.LinearAlgebra;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

/// <summary>The measured rates of errors, per second, on the four qubits together.</summary>
/// <param name="rates">Of X, Z and Y errors, which is the order of <see cref="Syndrome"/>.</param>
/// <param name="covariance">Of those.</param>
/// <param name="time">The storage time that they rest on.</param>
internal sealed class MeasuredRates(double[] rates, Matrix<double> covariance, double time)
{
    private const double LeastSigmas = 2;

    public Measured X => Sum(1, 0, 0);

    public Measured Z => Sum(0, 1, 0);

    public Measured Y => Sum(0, 0, 1);

    public Measured Total => Sum(1, 1, 1);

    /// <summary>The T1 that would give the X and Y errors, at 1/4T1 each on each qubit.</summary>
    public Measured? T1 => TimeOf(Sum(1, 0, 1));

    /// <summary>The Tφ that would give the Z errors, at 1/2Tφ on each qubit.</summary>
    public Measured? TPhi => TimeOf(Z);

    /// <summary>How many errors the recording holds.</summary>
    public double Count => Total.Value * time;

    public bool AreMeasurable => Total.Value > LeastSigmas * Total.Error;

    /// <summary>The 95% upper limit of the total.</summary>
    public double UpperLimit =>
        Math.Max(Total.Value + (Estimate.Z * Total.Error), Estimate.Poisson((long)Math.Round(Count), time).High);

    /// <summary>A qubit's share, for [noise]. The signals hardly show which qubit erred, so all four get the same.</summary>
    public PauliRates PerQubit => AreMeasurable ? new(Quarter(X), Quarter(Y), Quarter(Z)) : default;

    /// <summary>The same with a further relative error that all three share.</summary>
    public MeasuredRates Widened(double relativeError)
    {
        var shift = Vector<double>.Build.DenseOfArray(rates) * relativeError;
        return new(rates, covariance + shift.OuterProduct(shift), time);
    }

    private static Measured? TimeOf(Measured rate) =>
        rate.RelativeError < 0.3 ? new Measured(1, rate.RelativeError).Times(2 / rate.Value) : null;

    // The fit never lets a rate reach 0, but less than half an error is none.
    private double Quarter(Measured rate) => rate.Value * time < 0.5 ? 0 : Significant.Round(rate.Value / 4, 3);

    private Measured Sum(params double[] weights)
    {
        var vector = Vector<double>.Build.DenseOfArray(weights);
        return new Measured(vector * Vector<double>.Build.DenseOfArray(rates), Math.Sqrt(vector * covariance * vector));
    }
}
