using System.Globalization;
using System.Text.RegularExpressions;

namespace SyndromeMonitor.Cli.Configuration;

/// <summary>
/// Reads and writes quantities. Only the decimal exponent moves, so "100ns" is exactly 100e-9 and comes back unchanged.
/// </summary>
/// <param name="example">The unit that messages suggest.</param>
/// <param name="written">The units that are read and written, each with its power of ten.</param>
/// <param name="alsoRead">Those that are only read.</param>
internal sealed partial class Units(
    string example, (string Name, int Exponent)[] written, params (string Name, int Exponent)[] alsoRead)
{
    private static readonly (string, int)[] Hertz = [("GHz", 9), ("MHz", 6), ("kHz", 3), ("Hz", 0)];
    private static readonly (string, int)[] PerTime = [("/s", 0), ("/ms", 3), ("/us", 6), ("/ns", 9)];

    public static Units Time { get; } =
        new("us", [("s", 0), ("ms", -3), ("us", -6), ("ns", -9), ("ps", -12)], ("min", 0), ("h", 0));

    public static Units Rate { get; } = new("/s", [("/s", 0)], [.. PerTime[1..], .. Hertz, ("/min", 0), ("/h", 0)]);

    public static Units Frequency { get; } = new("MHz", Hertz, PerTime);

    private IEnumerable<(string Name, int Exponent)> All => written.Concat(alsoRead);

    /// <summary>Throws a FormatException that says what would do.</summary>
    public double Parse(string text)
    {
        var match = Quantity().Match(text.Replace('µ', 'u').Replace('μ', 'u').Replace('−', '-'));
        if (!match.Success)
        {
            throw new FormatException(text.Contains(',', StringComparison.Ordinal)
                ? $"write the number with a decimal point and no comma, such as \"1.5{example}\""
                : $"it must be a number with a unit, such as \"20{example}\"");
        }

        string number = match.Groups["number"].Value;
        string name = string.Concat(match.Groups["unit"].Value.Where(c => !char.IsWhiteSpace(c)));
        string digits = match.Groups["digits"].Value;
        var unit = All.FirstOrDefault(candidate => candidate.Name == name);
        if (unit.Name is null && name.Length == 0 && double.Parse(digits, CultureInfo.InvariantCulture) == 0)
        {
            return 0;
        }

        if (unit.Name is null)
        {
            string names = string.Join(", ", All.Select(candidate => candidate.Name));
            throw new FormatException(name.Length == 0
                ? $"it needs a unit, such as \"{number}{LikelyUnit(number)}\" (units: {names})"
                : $"'{name}' is no unit for it; the nearest is "
                    + $"{Spelling.Nearest(name, All.Select(known => known.Name))} (units: {names})");
        }

        int exponent = match.Groups["exponent"] is { Success: true } given
            ? int.Parse(given.Value, CultureInfo.InvariantCulture)
            : 0;
        double value =
            double.Parse(FormattableString.Invariant($"{digits}e{exponent + unit.Exponent}"), CultureInfo.InvariantCulture);
        return name switch
        {
            "min" => value * 60,
            "h" => value * 3600,
            "/min" => value / 60,
            "/h" => value / 3600,
            _ => value,
        };
    }

    public double? TryParse(string text)
    {
        try
        {
            return Parse(text);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    public string Format(double value)
    {
        var unit = value == 0
            ? written.First(candidate => candidate.Exponent == 0)
            : written.FirstOrDefault(candidate => Math.Abs(value) >= Math.Pow(10, candidate.Exponent), written[^1]);
        string[] parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        int exponent = (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0) - unit.Exponent;
        string shifted = FormattableString.Invariant($"{parts[0]}e{exponent}");
        if (Math.Abs(value) / Math.Pow(10, unit.Exponent) is 0 or (>= 1e-4 and < 1e9))
        {
            decimal exact = decimal.Parse(shifted, NumberStyles.Float, CultureInfo.InvariantCulture);
            return exact.ToString("0.#########################", CultureInfo.InvariantCulture) + unit.Name;
        }

        return (exponent == 0 ? parts[0] : shifted) + unit.Name;
    }

    // Someone who writes 1e-7 means seconds, and someone who writes 1e7 means hertz.
    private string LikelyUnit(string number) =>
        double.Parse(number, CultureInfo.InvariantCulture) is < 0.01 or >= 1e4
            ? written.First(unit => unit.Exponent == 0).Name
            : example;

    // The groups are atomic, so that a long text takes no longer than reading it.
    [GeneratedRegex(
        @"^(?>\s*)(?<number>(?<digits>[+-]?(?>[0-9]+\.?[0-9]*|\.[0-9]+))([eE](?<exponent>[+-]?[0-9]{1,3}))?)"
        + @"(?>\s*)(?<unit>/?(?>\s*)\p{L}{0,12})(?>\s*)$")]
    private static partial Regex Quantity();
}
