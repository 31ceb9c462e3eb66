using System.Globalization;
using System.Text.RegularExpressions;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>What a file says about a trace: in its attributes, and in the attributes and arrays of the groups above it.</summary>
internal static partial class Metadata
{
    /// <summary>A vector of times as long as the axis that was taken for shots, and none as long as a shot.</summary>
    public static StoredArray? TimesAlongShots(ChosenArray trace, AxisMap map)
    {
        var times = Neighbours(trace).Where(array => array is { Number: not null, IsVector: true, Count: > 1 }
            && Labels.IsTime(array.Leaf) && !array.Leaf.Contains("stamp", StringComparison.OrdinalIgnoreCase)).ToList();
        return times.Exists(array => array.Count == map[Axis.Tick]) ? null : times.Find(array => array.Count == map[Axis.Shot]);
    }

    /// <summary>Every value that states the sample period. Times that the format's reader found uneven are refused.</summary>
    public static IEnumerable<StatedPeriod?> Periods(ChosenArray trace)
    {
        if (trace.File.TimeFault is { } fault)
        {
            throw Timeline.Uneven(trace.File, fault);
        }

        // Records repeat the period in each.
        var values = Neighbours(trace).Where(array => array is { Number: not null, Complex: false, Count: > 0 }
            && (array.Count == 1 || (array.HoldsOneChannel && array.IsVector)) && Labels.IsPeriodOrRate(array.Leaf));
        StatedPeriod? PeriodOf(StoredArray array) =>
            StatedPeriod.FromLabel(array.Leaf, array.ReadScalar(), array.Unit ?? UnitBeside(trace, array.Leaf), array.Name);
        return [.. Remarks(trace).Select(remark => PeriodIn(remark, trace)), .. values.Select(PeriodOf), .. trace.File.Periods];
    }

    /// <summary>The unit of an array of times, wherever the file gives it.</summary>
    public static string? TimeUnit(ChosenArray times) =>
        times.Array.Unit ?? TimeUnits.Split(times.Array.Leaf).Unit ?? UnitBeside(times, times.Array.Leaf);

    /// <summary>The arrays in the groups above any of the trace's names, and those attached to its axes.</summary>
    public static IEnumerable<StoredArray> Neighbours(ChosenArray trace)
    {
        string[] groups = [trace.Array.Group, .. trace.Array.OtherNames.Select(name => name[..(name.LastIndexOf('/') + 1)])];
        return trace.File.Arrays.Where(array => trace.Array.Scales.Contains(array.Name)
            || groups.Any(group => group.StartsWith(array.Group, StringComparison.Ordinal)));
    }

    public static IEnumerable<Remark> Remarks(ChosenArray trace)
    {
        string[] paths = [.. trace.Array.OtherNames.Prepend(trace.Array.Name).Select(name => name + "/")];
        return trace.File.Remarks
            .Where(remark => remark.Owner.Length == 0
                || paths.Any(path => path.StartsWith(remark.Owner + "/", StringComparison.Ordinal)))
            .OrderByDescending(remark => remark.Owner.Length);
    }

    /// <summary>A value such as dt_units or time_unit, for a label that has no unit of its own.</summary>
    private static string? UnitBeside(ChosenArray near, string label)
    {
        var (name, own) = TimeUnits.Split(label);
        string[] wanted = [name + "unit", .. Labels.IsRate(label) ? [] : new[] { "timeunit", "tunit", "xunit" }];
        bool IsWanted(string other) => own is null && wanted.Contains(TimeUnits.Split(other).Name.TrimEnd('s'));
        return Remarks(near).Where(remark => IsWanted(remark.Name)).SelectMany(remark => remark.Values)
            .Concat(Neighbours(near).Where(array => array.ReadText is not null && IsWanted(array.Leaf))
                .SelectMany(array => array.ReadText!()))
            .FirstOrDefault();
    }

    private static StatedPeriod? PeriodIn(Remark remark, ChosenArray trace)
    {
        if (remark.Values is not [var text, ..] || !Labels.IsPeriodOrRate(remark.Name)
            || Quantity().Match(text) is not { Success: true } match)
        {
            return null;
        }

        double value = double.Parse(match.Groups[1].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        string? unit = match.Groups[2].Length > 0 ? match.Groups[2].Value : remark.Values.ElementAtOrDefault(1);
        unit = string.IsNullOrWhiteSpace(unit) ? UnitBeside(trace, remark.Name) : unit;
        return StatedPeriod.FromLabel(remark.Name, value, unit, $"\"{remark.Name}\"");
    }

    [GeneratedRegex(@"^\s*\+?((?:[0-9]+[.,]?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*([^\s0-9.,]*)\s*$")]
    private static partial Regex Quantity();
}
