using System.Text.RegularExpressions;

namespace SyndromeMonitor.Storage.Traces;

/// <summary>Recognises the units in which files give times and sample rates.</summary>
internal static partial class TimeUnits
{
    /// <summary>The seconds in a unit such as <c>µs</c>, <c>Nanoseconds</c> or <c>ns since 2024-01-01</c>.</summary>
    public static double? Seconds(string? unit) => Bare(unit) switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" or "sekunden" => 1,
        "ms" or "msec" or "millisecond" or "milliseconds" => 1e-3,
        "us" or "µs" or "μs" or "usec" or "µsec" or "μsec" or "microsecond" or "microseconds" => 1e-6,
        "ns" or "nsec" or "nanosecond" or "nanoseconds" => 1e-9,
        "ps" or "picosecond" or "picoseconds" => 1e-12,
        _ => null,
    };

    /// <summary>Splits <c>Time (µs)</c>, <c>t/ns</c> or <c>dt_ns</c> into a plain lower-case name and its unit.</summary>
    public static (string Name, string? Unit) Split(string label)
    {
        label = label.Replace('（', '(').Replace('）', ')').Trim().TrimEnd(':', '=').Trim();
        var match = Suffix().Match(label);
        string unit = match.Groups["unit"].Value.Trim();
        bool hasUnit = match.Success && (match.Groups["bracket"].Success || Seconds(unit) is not null || Hertz(unit) is not null);
        string name = hasUnit ? label[..match.Index] : label;
        return (string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant(), hasUnit ? unit : null);
    }

    /// <summary>The hertz in a unit such as <c>MHz</c> or <c>GSa/s</c>.</summary>
    public static double? Hertz(string? unit) => unit?.Trim().ToLowerInvariant() switch
    {
        "hz" or "s/s" or "sa/s" or "sps" or "1/s" => 1,
        "khz" or "ks/s" or "ksa/s" or "ksps" => 1e3,
        "mhz" or "ms/s" or "msa/s" or "msps" => 1e6,
        "ghz" or "gs/s" or "gsa/s" or "gsps" => 1e9,
        _ => null,
    };

    private static string? Bare(string? unit) => unit?.Split(" since ")[0].Trim(' ', '(', ')', '[', ']').ToLowerInvariant();

    [GeneratedRegex(@"(?<bracket>[(\[])(?<unit>[^()\[\]]*)[)\]]$|( in |[ _/])(?<unit>[^ _/()\[\]]+)$" +
        "|(?<=[a-z])(?<unit>[kMG]?Hz|[NUP]s|Sec|Seconds)$")]
    private static partial Regex Suffix();
}
