namespace SyndromeMonitor.Simulation;

/// <summary>
/// Tomography after several storage times. Rates are slopes from <paramref name="SteadyFrom"/> on, past the start's transient.
/// </summary>
internal sealed record ProcessHistory(IReadOnlyList<(double Time, Tomogram Tomogram)> Points, double SteadyFrom)
{
    public CodeRates Rates => new(
        Growth(chi => chi[Syndrome.X, Syndrome.X].Real),
        Growth(chi => chi[Syndrome.Y, Syndrome.Y].Real),
        Growth(chi => chi[Syndrome.Z, Syndrome.Z].Real),
        Slope(tomogram => -Math.Log(tomogram.Success)));

    /// <summary>The rate at which an element of χ grows.</summary>
    public double Growth(Func<ProcessMatrix, double> element) => Slope(tomogram => element(new ProcessMatrix(tomogram)));

    public ProcessHistory EachNormalised() =>
        this with { Points = [.. Points.Select(point => (point.Time, point.Tomogram.EachNormalised()))] };

    private double Slope(Func<Tomogram, double> value)
    {
        var steady = Points.Where(point => point.Time >= SteadyFrom).ToList();
        double middle = steady.Average(point => point.Time);
        return steady.Sum(point => (point.Time - middle) * value(point.Tomogram))
            / steady.Sum(point => Math.Pow(point.Time - middle, 2));
    }
}
