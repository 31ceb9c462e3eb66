namespace SyndromeMonitor.Fits;

/// <summary>A fitted constant, and its value in the source.</summary>
internal sealed record Constant(string Name, double InSource);

/// <summary>A simulated, positive quantity.</summary>
/// <param name="Label">Its settings.</param>
/// <param name="Simulated">What the simulation gave.</param>
/// <param name="Predict">What the monitor's own formula gives, for any values of the constants.</param>
internal sealed record FitPoint(string Label, Measured Simulated, Func<double[], double> Predict)
{
    /// <summary>ln(predicted / simulated). Rates span decades, so the fit works in logarithms.</summary>
    public double Deviation(double[] constants) => Math.Log(Predict(constants) / Simulated.Value);

    /// <summary>The same in standard errors.</summary>
    public double Residual(double[] constants) => Deviation(constants) * Simulated.Value / Simulated.Error;
}

/// <summary>Some constants, and the points that they are fitted to.</summary>
internal sealed record FitProblem(string Title, IReadOnlyList<Constant> Constants, IReadOnlyList<FitPoint> Points)
{
    public double[] InSource => [.. Constants.Select(constant => constant.InSource)];

    public double ChiSquared(double[] constants) => Points.Sum(point => Math.Pow(point.Residual(constants), 2));
}
