using System.Text.RegularExpressions;

namespace SyndromeMonitor.Storage.Traces;

/// <summary>Recognises the names and units under which files keep times, sample periods and sample rates.</summary>
internal static partial class TimeUnits
{
    /// <summary>The seconds in a unit such as <c>µs</c> or <c>Nanoseconds</c>.</summary>
    public static double? Seconds(string? unit) => unit?.Trim(' ', '(', ')', '[', ']').ToLowerInvariant() switch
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

    public static bool NamesTime(string label) => TimeName().IsMatch(Split(label).Name);

    public static bool NamesIndex(string label) => IndexName().IsMatch(Split(label).Name);

    public static bool NamesShot(string label) => ShotName().IsMatch(Split(label).Name);

    public static bool NamesPeriodOrRate(string label) => Period(label, 1, null, "") is not null;

    /// <summary>The sample period that a named number states, if that is what its name says.</summary>
    public static StatedPeriod? Period(string label, double value, string? unit, string where)
    {
        var (name, suffix) = Split(label);
        unit = string.IsNullOrWhiteSpace(unit) ? suffix : unit;
        if (!double.IsFinite(value) || value <= 0)
        {
            return null;
        }

        if (PeriodName().IsMatch(name))
        {
            return new StatedPeriod(Tidy(value * (Seconds(unit) ?? 1)), Seconds(unit) is not null, where);
        }

        return RateName().IsMatch(name)
            ? new StatedPeriod(Tidy(1 / (value * (Hertz(unit) ?? 1))), Hertz(unit) is not null, where)
            : null;
    }

    /// <summary>
    /// Drops the digits that only rounding put there, so that a stored 100 ns gives the ticks of a configured one.
    /// </summary>
    public static double Tidy(double seconds) => double.Parse($"{seconds:E6}", null);

    public static string Format(double seconds) => seconds switch
    {
        < 1e-6 => $"{seconds * 1e9:G6} ns",
        < 1e-3 => $"{seconds * 1e6:G6} µs",
        < 1 => $"{seconds * 1e3:G6} ms",
        _ => $"{seconds:G6} s",
    };

    private static double? Hertz(string? unit) => unit?.Trim().ToLowerInvariant() switch
    {
        "hz" or "s/s" or "sa/s" or "sps" or "1/s" => 1,
        "khz" or "ks/s" or "ksa/s" or "ksps" => 1e3,
        "mhz" or "ms/s" or "msa/s" or "msps" => 1e6,
        "ghz" or "gs/s" or "gsa/s" or "gsps" => 1e9,
        _ => null,
    };

    [GeneratedRegex(@"(?<bracket>[(\[])(?<unit>[^()\[\]]*)[)\]]$|( in |[ _/])(?<unit>[^ _/()\[\]]+)$")]
    private static partial Regex Suffix();

    [GeneratedRegex("^(t|ts|times?|tlist|timestamps?|time(axis|base|vector|values?)|taxis|xaxis|xvalue|zeit|temps|tiempo|tempo|seconds?)$")]
    private static partial Regex TimeName();

    [GeneratedRegex("^(|index|idx|n|no|nr|row|ticks?|samples?|sample(index|number|no)|points?|sequence|unnamed0)$")]
    private static partial Regex IndexName();

    [GeneratedRegex("^(shot|rep|repetition|segment|record|trial|trace|run|frame|acquisition)(s|index|idx|number|num|no|id)?$")]
    private static partial Regex ShotName();

    [GeneratedRegex(
        "^(dt|delta[tx]|timestep|tinterval|tinc|x?increment|xincr?|sampl(e|ing)(period|interval)" +
        "|horizinterval|hresolution|abtastintervall)$")]
    private static partial Regex PeriodName();

    [GeneratedRegex("^(fs|srate|samp(le|ling)?(rate|freq|frequency)|abtastrate)$")]
    private static partial Regex RateName();
}
