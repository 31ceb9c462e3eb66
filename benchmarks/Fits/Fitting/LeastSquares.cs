using MathNet.Numerics.LinearAlgebra;

namespace SyndromeMonitor.Fits;

/// <summary>Weighted least squares by the Gauss-Newton method.</summary>
internal static class LeastSquares
{
    private const int MostIterations = 200;
    private const int MostHalvings = 30;
    private const double DerivativeStep = 1e-5;

    // A change of χ² by this much is a shift of a thousandth of a standard error.
    private const double Tolerance = 1e-6;

    /// <summary>The best constants, starting from those in the source. Null if the points do not determine them.</summary>
    public static Measured[]? Fit(FitProblem problem)
    {
        var constants = CreateVector.DenseOfArray(problem.InSource);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            var jacobian = Jacobian(problem, constants);
            var covariance = jacobian.TransposeThisAndMultiply(jacobian).Inverse();
            var step = -covariance * jacobian.TransposeThisAndMultiply(Residuals(problem, constants));
            if (!step.ForAll(double.IsFinite))
            {
                return null;
            }

            if (Improve(problem, constants, step) is not { } better)
            {
                return WithErrors(problem, [.. constants], covariance);
            }

            constants = better;
        }

        return null;
    }

    // A full step can overshoot where the formula is not linear, so it is halved until χ² falls.
    private static Vector<double>? Improve(FitProblem problem, Vector<double> constants, Vector<double> step)
    {
        double toBeat = problem.ChiSquared([.. constants]) - Tolerance;
        return Enumerable.Range(0, MostHalvings)
            .Select(halvings => constants + (step / (1 << halvings)))
            .FirstOrDefault(trial => problem.ChiSquared([.. trial]) < toBeat);
    }

    // The formulas are approximate. Where the points scatter by more than their errors, the constants' errors grow to match.
    private static Measured[] WithErrors(FitProblem problem, double[] constants, Matrix<double> covariance)
    {
        double scatter = Math.Max(1, problem.ChiSquared(constants) / Math.Max(1, problem.Points.Count - constants.Length));
        return [.. constants.Select((value, index) => new Measured(value, Math.Sqrt(scatter * covariance[index, index])))];
    }

    private static Vector<double> Residuals(FitProblem problem, Vector<double> constants) =>
        CreateVector.DenseOfEnumerable(problem.Points.Select(point => point.Residual([.. constants])));

    private static Matrix<double> Jacobian(FitProblem problem, Vector<double> constants)
    {
        Vector<double> Slope(Vector<double> shift) =>
            (Residuals(problem, constants + shift) - Residuals(problem, constants - shift)) / (2 * DerivativeStep);
        var shifts = CreateMatrix.DenseIdentity<double>(constants.Count) * DerivativeStep;
        return CreateMatrix.DenseOfColumnVectors(shifts.EnumerateColumns().Select(Slope));
    }
}
