using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.BreakEven;

/// <summary>The curves as tables, as a plot and as a page.</summary>
internal static class BreakEvenReport
{
    /// <summary>The second gain that is looked for, besides 1.</summary>
    public const double Twice = 2;

    /// <summary>What is compared with what.</summary>
    public static string Meaning(IReadOnlyList<BreakEvenCurve> curves) =>
        "Logical errors are those that a perfect vote of the majority would leave, in all shots. In brackets: 95% confidence "
        + "intervals."
        + string.Concat(curves.Select(curve => curve.Code).Distinct().Select(code => code.Protects == Syndrome.X
            ? $" For {code} both rates count bit flips alone, since it does not protect the phase. Even without corrections that "
                + "vote does no worse than a bare qubit, so its curves only approach the bare qubit's line."
            : $" For {code} the noise is depolarising, and both rates count X, Y and Z errors together."));

    public static TitledTable Crossings(IReadOnlyList<BreakEvenCurve> curves) => new(
        "Physical rates at which a code has a bare qubit's errors, and half of them",
        ["Code", "Detector", "Break-even (1/s)", "Half the errors (1/s)"],
        [.. curves.Select(curve => new[] { curve.Code.Name, curve.Detector, Place(curve, 1), Place(curve, Twice) })],
        Meaning(curves));

    public static Plot Plot(IReadOnlyList<BreakEvenCurve> curves)
    {
        double[] rates = [.. curves.SelectMany(curve => curve.Points).Select(point => point.Physical)];
        var plot = new Plot(new("Physical errors on a qubit (1/s)", Log: true), new("Logical errors (1/s)", Log: true))
        {
            Height = 480,
        };
        foreach (var curve in curves)
        {
            var points = curve.Points.Select(point => (point.Physical, point.Logical));
            plot.Points($"{curve.Code}, {curve.Detector} ({curve.Noise})", points, joined: true);
        }

        return plot.Line("Bare qubit", [(rates.Min(), rates.Min()), (rates.Max(), rates.Max())], stroke: Stroke.Dashed);
    }

    public static Report Create(IReadOnlyList<BreakEvenCurve> curves, IEnumerable<(string Name, string Value)> facts)
    {
        var report = new Report("Logical against physical errors").Facts(facts)
            .Figure(Plot(curves), "Below the dashed line a code beats a bare qubit. An open triangle is an upper limit.")
            .Table(Crossings(curves));
        foreach (var curve in curves)
        {
            report.Table(Points(curve));
        }

        return report;
    }

    private static TitledTable Points(BreakEvenCurve curve) => new(
        $"{curve.Code}, {curve.Detector}",
        ["Physical (1/s)", "Logical (1/s)", "Response time", "Integration"],
        [
            .. curve.Points.Select(point => new[]
            {
                Show.Number(point.Physical), point.Logical.ToText(Show.Number), Show.Time(point.ResponseTime.Value),
                point.Integration is { } time ? Show.Time(time) : "-",
            }),
        ]);

    private static string Place(BreakEvenCurve curve, double gain)
    {
        var found = curve.RateAtGain(gain);
        if (!double.IsNaN(found.Value))
        {
            return found.ToText(Show.Number) + (double.IsNaN(found.High) ? " (raise --effort)" : "");
        }

        var measured = curve.Points.Where(point => !double.IsNaN(point.Logical.Value)).ToList();
        return measured switch
        {
            [.., var last] when measured.All(point => point.Logical.High * gain < point.Physical) =>
                $"not in range: better up to {Show.Number(last.Physical)}",
            [var first, ..] when first.Logical.Low * gain > first.Physical =>
                $"not in range: worse from {Show.Number(first.Physical)}",
            _ => "unclear: raise --effort",
        };
    }
}
