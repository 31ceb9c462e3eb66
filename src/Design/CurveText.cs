using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Design;

/// <summary>A <see cref="YieldCurve"/> in words and rows, for the console and for a report alike.</summary>
internal static class CurveText
{
    /// <summary>One row a point.</summary>
    public static TitledTable Table(YieldCurve curve) => new(
        $"Yield and logical error for {Show.Time(curve.Storage)} of storage and {Show.Time(curve.Readout)} of readout",
        ["False alarms", "Response", "Yield %", "Flagged %", "Logical error %", "Without check %"],
        [.. curve.Points.Select(point => Row(curve, point))],
        "* recommended, > configured. Flagged: decoded, but qubits 2 to 4 are not all 0. The logical error is that of the other "
            + "decoded shots, or of all without that check. ± gives 95% intervals. "
            + $"Over the same time the best bare qubit has an error of {Percent(curve.BareQubitError)}.");

    /// <summary>One sentence: the rate to choose, what it gives, and whether that beats the best bare qubit.</summary>
    public static string Conclusion(YieldCurve curve)
    {
        var point = curve.Recommended;
        if (double.IsNaN(point.LogicalError.Value))
        {
            return "Hardly any shot is decoded at any false-alarm rate: check shot.max_late_error and the keys under [detector].";
        }

        string choice = $"at the recommended false-alarm rate of {Rate(point.FalseAlarmRate)}, {Percent(point.Yield.Value)} of "
            + $"shots are decoded, and those that pass the check on qubits 2 to 4 have a logical error of "
            + $"{Percent(point.LogicalError.Value)}, against {Percent(curve.BareQubitError)} for that qubit alone.";
        return $"{Comparison(curve)}: {choice}";
    }

    /// <summary>What speaks against the recommended point. Mostly nothing.</summary>
    public static IEnumerable<string> Warnings(YieldCurve curve)
    {
        var point = curve.Recommended;
        if (point.FalseAlarmLoss.Low > curve.AllowedLoss)
        {
            yield return $"False alarms end {Percent(point.FalseAlarmLoss.Value)} of the error-free shots even at the lowest "
                + "rate. Check that the measured keys under [detector] are this rig's.";
        }

        if (point.ResponseTime > curve.Storage)
        {
            yield return $"The storage of {Show.Time(curve.Storage)} is too short for this measurement: even the recommended "
                + $"detector takes {Show.Time(point.ResponseTime)} to respond.";
        }

        if (point.LogicalError.Value <= curve.BareQubitError && point.UncheckedError.Low > curve.BareQubitError)
        {
            yield return "Without the check on qubits 2 to 4 the code does worse than the best bare qubit: an error of "
                + $"{Percent(point.UncheckedError.Value)} against {Percent(curve.BareQubitError)}.";
        }
    }

    /// <summary>A sentence if the configured point loses to the best bare qubit and the verdict does not say so.</summary>
    public static string? ConfiguredWarning(YieldCurve curve) =>
        curve.Configured is { } point && point != curve.Recommended && curve.IsWorseThanBareQubit(point) && !IsAlwaysWorse(curve)
            ? $"At the configured false-alarm rate of {Rate(point.FalseAlarmRate)} the code does worse than the best bare qubit: "
                + $"a logical error of {Percent(point.LogicalError.Value)} against {Percent(curve.BareQubitError)}."
            : null;

    /// <summary>How the recommended point was chosen.</summary>
    public static string Rule(YieldCurve curve) =>
        $"A shot holds {Show.Number(curve.ErrorsPerShot)} errors on average. The recommended rate is the highest at which "
            + $"false alarms end at most {Percent(curve.AllowedLoss)} of the error-free shots.";

    /// <summary>"10,000/s". A false-alarm rate is a setting to be typed, so it has no prefix such as k.</summary>
    public static string Rate(double perSecond) =>
        (perSecond < 1000 ? Show.Number(perSecond) : Show.Count(Significant.Round(perSecond, 3))) + "/s";

    // The simulation justifies two digits.
    private static string Percent(double fraction) => Show.Percent(Significant.Round(fraction, 2));

    private static bool IsAlwaysWorse(YieldCurve curve) =>
        curve.IsWorseThanBareQubit(curve.Recommended)
        && !curve.Points.Any(point => point.LogicalError.Value <= curve.BareQubitError);

    private static string Comparison(YieldCurve curve)
    {
        var error = curve.Recommended.LogicalError;
        if (IsAlwaysWorse(curve))
        {
            return "The code does worse than the best bare qubit at every false-alarm rate";
        }

        if (error.Contains(curve.BareQubitError))
        {
            return "The code does about as well as the best bare qubit";
        }

        return error.Value < curve.BareQubitError
            ? "The code beats the best bare qubit"
            : "The code does worse than the best bare qubit unless false alarms end far more shots";
    }

    private static string[] Row(YieldCurve curve, CurvePoint point) =>
    [
        Rate(point.FalseAlarmRate) + (point == curve.Recommended ? " *" : "") + (point == curve.Configured ? " >" : ""),
        Show.Time(point.ResponseTime),
        InPercent(point.Yield),
        InPercent(point.Flagged),
        InPercent(point.LogicalError),
        InPercent(point.UncheckedError),
    ];

    // As many decimals as the interval justifies.
    private static string InPercent(Estimate share)
    {
        double value = 100 * share.Value;
        double half = 100 * (share.High - share.Low) / 2;
        if (!(half > 0))
        {
            return double.IsNaN(value) ? "none seen" : Show.Number(value);
        }

        int decimals = Math.Max(0, (int)Math.Ceiling(-Math.Log10(half / 2)));
        if (decimals <= 4)
        {
            return $"{value.ToString($"F{decimals}", null)} ± {half.ToString($"F{decimals}", null)}";
        }

        int exponent = (int)Math.Floor(Math.Log10(Math.Max(value, half)));
        double unit = Math.Pow(10, exponent);
        return $"({value / unit:F1} ± {Math.Max(0.1, half / unit):F1})e{exponent}";
    }
}
