namespace SyndromeMonitor.Fits;

/// <summary>Prints a fit beside the constants in the source, and how far both lie from the simulated points.</summary>
internal static class FitReport
{
    public static void Write(TextWriter output, FitProblem problem, Measured[] fit, bool listsPoints)
    {
        output.WriteLine($"{problem.Title}, {problem.Points.Count} points");
        output.WriteLine($"  {"",-28}{"Source",10}{"Refit",10}");
        foreach (var (constant, fitted) in problem.Constants.Zip(fit))
        {
            output.WriteLine($"  {constant.Name,-28}{constant.InSource,10:F3}{fitted.Value,10:F3} ± {fitted.Error:F3}");
        }

        double[] source = problem.InSource;
        double[] refit = [.. fit.Select(fitted => fitted.Value)];
        void Row(string name, Func<double[], double> figure) =>
            output.WriteLine($"  {name,-28}{figure(source),10:F3}{figure(refit),10:F3}");

        Row("Predicted/simulated, least", constants => Math.Exp(problem.Points.Min(point => point.Deviation(constants))));
        Row("Predicted/simulated, most", constants => Math.Exp(problem.Points.Max(point => point.Deviation(constants))));
        Row("Rms of its logarithm", constants => Rms(problem.Points.Select(point => point.Deviation(constants))));
        Row("χ² per point", constants => problem.ChiSquared(constants) / problem.Points.Count);
        double chance = Rms(problem.Points.Select(point => point.Simulated.Error / point.Simulated.Value));
        output.WriteLine($"  Chance alone gives an rms of {chance:F3}.");

        foreach (var point in listsPoints ? problem.Points : [])
        {
            string simulated = $"{point.Simulated.Value:G4} ± {point.Simulated.Error:G2}";
            output.WriteLine($"  {point.Label,-40}{simulated,-22}{point.Predict(source),12:G4}{point.Predict(refit),12:G4}");
        }

        output.WriteLine();
    }

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
