using System.Globalization;
using System.Text.RegularExpressions;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Experiments.Sweeps;

namespace SyndromeMonitor.Cli.Commands.Sweep;

/// <summary>Reads the values of one --over option: a list whose items may be ranges, such as 10us..40us:7.</summary>
internal static partial class SweepValues
{
    /// <summary>Each value as --set would take it. What precedes the list on the command line is for messages.</summary>
    public static IEnumerable<string> Expand(string before, string list) => TomlReader.SplitList(list)
        .SelectMany(item => item.Contains("..", StringComparison.Ordinal) ? ExpandRange(before, item) : [item]);

    /// <summary>A number, a time or a rate. Null for any other text.</summary>
    public static Quantity? ReadQuantity(string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            return new(number, "");
        }

        if (Units.Time.TryParse(text) is { } time)
        {
            return new(time, "s");
        }

        return Units.Rate.TryParse(text) is { } rate ? new(rate, "1/s") : null;
    }

    private static IEnumerable<string> ExpandRange(string before, string item)
    {
        var range = Range().Match(item);
        bool log = range.Groups["log"].Success;
        if (ReadQuantity(range.Groups["from"].Value) is not { } from || ReadQuantity(range.Groups["to"].Value) is not { } to
            || (from.Unit != to.Unit && from.Number != 0) || (log && !(from.Number > 0 && to.Number > 0)))
        {
            throw new InputException(
                $"{before}{item}: write a range as FROM..TO:COUNT, with a unit on both ends and a count of 2 "
                + "or more, such as 10us..40us:7. With :log after it, both ends must be above 0.");
        }

        int count = int.Parse(range.Groups["count"].Value, CultureInfo.InvariantCulture);
        string unit = to.Unit.TrimStart('1');
        string innerFormat = log ? "G4" : "G6";
        return Enumerable.Range(0, count).Select(Value);

        // The ends stay as given, and the values between them are rounded to read well.
        string Value(int step)
        {
            double part = step / (count - 1.0);
            double value = log
                ? from.Number * Math.Pow(to.Number / from.Number, part)
                : (from.Number * (1 - part)) + (to.Number * part);
            bool isEnd = step == 0 || step == count - 1;
            return value.ToString(isEnd ? "G12" : innerFormat, CultureInfo.InvariantCulture) + unit;
        }
    }

    [GeneratedRegex(@"^(?<from>[^:]+?)\.\.(?<to>[^:]+):(?<count>[2-9]|[1-9][0-9]{1,8})(?<log>:log)?$")]
    private static partial Regex Range();
}
