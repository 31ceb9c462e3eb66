using System.Globalization;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Reproduce;

/// <summary>A number of the paper beside ours.</summary>
/// <param name="Quantity">What it is, with its unit.</param>
/// <param name="Printed">The paper's value as text.</param>
/// <param name="Expected">The same as a number.</param>
/// <param name="Tolerance">How far ours may be from it for the paper's rounding, or for its being approximate.</param>
/// <param name="Ours">With a 95% interval if it is sampled.</param>
internal sealed record PaperNumber(string Quantity, string Printed, double Expected, double Tolerance, Estimate Ours)
{
    public static IReadOnlyList<string> Headers { get; } = ["Quantity", "Paper", "Here", "Difference"];

    public bool Agrees => Expected + Tolerance >= Ours.Low && Expected - Tolerance <= Ours.High;

    public IReadOnlyList<string> Cells => [Quantity, Printed, Text(Ours), Agrees ? "none" : Difference];

    private string Difference => (Ours.Value / Expected) switch
    {
        _ when Expected == 0 => "not 0",
        var ratio and (> 3 or < -3) => $"× {ratio:F1}",
        var ratio => $"{ratio - 1:+0.0%;-0.0%}",
    };

    /// <summary>A decimal as the paper prints it, which stands for anything that rounds to it.</summary>
    public static PaperNumber Rounded(string quantity, string printed, Estimate ours)
    {
        decimal value = decimal.Parse(printed, NumberStyles.Float, CultureInfo.InvariantCulture);
        return new PaperNumber(quantity, printed, (double)value, 0.5 * Math.Pow(10, -value.Scale), ours);
    }

    public static PaperNumber Rounded(string quantity, string printed, double ours) => Rounded(quantity, printed, Exactly(ours));

    /// <summary>A coefficient of a leading-order formula, which higher orders may move by 2%.</summary>
    public static PaperNumber Fraction(string quantity, int numerator, int denominator, Estimate ours)
    {
        double value = (double)numerator / denominator;
        string printed = denominator == 1 ? $"{numerator}" : $"{numerator}/{denominator} = {value:G3}";
        return new PaperNumber(quantity, printed, value, 0.02 * value + 1e-6, ours);
    }

    public static Estimate Exactly(double value) => new(value, value, value);

    /// <summary>The value to the second digit of its uncertainty.</summary>
    public static string Text(Estimate estimate)
    {
        double error = (estimate.High - estimate.Low) / 2;
        if (!(error > 1e-6))
        {
            return (Math.Round(estimate.Value, 6) + 0.0).ToString("G4", CultureInfo.InvariantCulture);
        }

        string format = $"F{Math.Max(0, 1 - (int)Math.Floor(Math.Log10(error)))}";
        string Digits(double value) => value.ToString(format, CultureInfo.InvariantCulture);
        return string.Join(" ± ", Digits(estimate.Value), Digits(error));
    }
}
