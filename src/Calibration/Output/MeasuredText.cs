namespace SyndromeMonitor.Calibration;

/// <summary>Measured values as text, with as many digits as their errors justify.</summary>
internal static class MeasuredText
{
    /// <summary>"1.023 ± 0.021".</summary>
    public static string Plain(Measured value)
    {
        if (!(value.Error > 0 && double.IsFinite(value.Error)))
        {
            return $"{Significant.Round(value.Value, 4)}";
        }

        int decimals = 1 - (int)Math.Floor(Math.Log10(value.Error));
        if (decimals is > 6 or < -4)
        {
            int exponent = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(value.Value), value.Error)));
            return $"({Plain(value.Times(Math.Pow(10, -exponent)), Math.Min(15, decimals + exponent))})e{exponent}";
        }

        return Plain(value, Math.Max(0, decimals));
    }

    public static string Time(Measured seconds)
    {
        var unit = Show.TimeUnit(Math.Max(Math.Abs(seconds.Value), seconds.Error));
        return $"{Plain(seconds.Times(1 / unit.Size))} {unit.Name}";
    }

    public static string Frequency(Measured hertz) =>
        hertz.Value < 1e6 ? $"{Plain(hertz.Times(1e-3))} kHz" : $"{Plain(hertz.Times(1e-6))} MHz";

    public static string Frequency(double hertz) => Frequency(new Measured(Significant.Round(hertz, 3), 0));

    /// <summary>"151200 ± 3900 /s": both are rounded to two digits of the error.</summary>
    public static string Rate(Measured perSecond)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(perSecond.Error)) - 1);
        return unit > 1
            ? $"{Math.Round(perSecond.Value / unit) * unit:F0} ± {Math.Round(perSecond.Error / unit) * unit:F0} /s"
            : $"{Plain(perSecond)} /s";
    }

    private static string Plain(Measured value, int decimals) =>
        $"{value.Value.ToString($"F{decimals}", null)} ± {value.Error.ToString($"F{decimals}", null)}";
}
