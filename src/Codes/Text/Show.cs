using System.Globalization;

namespace SyndromeMonitor.Codes;

/// <summary>Numbers and text for people to read: three digits and a fitting unit.</summary>
internal static class Show
{
    private const int Digits = 3;

    private static readonly Unit[] TimeUnits = [new(1, "s"), new(1e-3, "ms"), new(1e-6, "µs"), new(1e-9, "ns")];
    private static readonly Unit[] ByteUnits = [new(1e9, "GB"), new(1e6, "MB"), new(1e3, "kB"), new(1, "B")];
    private static readonly Unit[] Prefixes = [new(1e9, "G"), new(1e6, "M"), new(1e3, "k"), new(1, "")];

    /// <summary>"34.8 µs".</summary>
    public static string Time(double seconds) => Time(seconds, Digits);

    public static string Time(double seconds, int digits) => Scaled(seconds, TimeUnits, digits);

    /// <summary>The unit that <see cref="Time(double)"/> would use, for an axis or for a value with its uncertainty.</summary>
    public static Unit TimeUnit(double seconds) => Fitting(seconds, TimeUnits, Digits);

    /// <summary>"20/s", "10 M/s", or with a noun "10 M ticks/s".</summary>
    public static string Rate(double perSecond, string noun = "") =>
        Scaled(perSecond, Prefixes, Digits) + (noun.Length > 0 ? $" {noun}/s" : "/s");

    public static string Bytes(double bytes) => Scaled(bytes, ByteUnits, Digits);

    /// <summary>"12,345".</summary>
    public static string Count(double count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Percent(double fraction) => double.IsFinite(fraction) ? Number(100 * fraction) + "%" : Number(fraction);

    /// <summary>"1,234 (12.3%)".</summary>
    public static string Share(long count, long total) =>
        Count(count) + (total > 0 ? $" ({Percent((double)count / total)})" : "");

    /// <summary>"0.0123", "1230" or "1.23e-5".</summary>
    public static string Number(double value) => Number(value, Digits);

    /// <summary>Text from a file or the wire, without the control characters that a terminal would obey.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? '?' : c));

    private static string Number(double value, int digits) => Math.Abs(value) switch
    {
        double.NaN => "n/a",
        double.PositiveInfinity => value > 0 ? "∞" : "-∞",
        0 or (>= 1e-3 and < 1e6) => Significant.Round(value, digits).ToString("0.#########", CultureInfo.InvariantCulture),
        _ => value.ToString("0.##e0", CultureInfo.InvariantCulture),
    };

    private static string Scaled(double value, Unit[] units, int digits)
    {
        if (!double.IsFinite(value))
        {
            return Number(value);
        }

        var unit = Fitting(value, units, digits);
        return $"{Number(value / unit.Size, digits)} {unit.Name}".TrimEnd();
    }

    private static Unit Fitting(double value, Unit[] units, int digits)
    {
        double size = value == 0 ? 1 : Math.Abs(Significant.Round(value, digits));
        return units.FirstOrDefault(unit => size >= unit.Size, units[^1]);
    }

    public readonly record struct Unit(double Size, string Name);
}
