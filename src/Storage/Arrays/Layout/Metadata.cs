using System.Globalization;
using System.Text.RegularExpressions;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>What a file says about a trace: in its attributes, and in the attributes and arrays of the groups above it.</summary>
internal static partial class Metadata
{
    private const int TimesPerRead = 1 << 16;

    /// <summary>A vector of times as long as the axis that was taken for shots, and none as long as a shot.</summary>
    public static StoredArray? TimesAlongShots(ChosenArray trace, AxisMap map)
    {
        var times = Neighbours(trace).Where(array => array is { Number: not null, IsVector: true, Count: > 1 }
            && Labels.IsTime(array.Leaf) && !array.Leaf.Contains("stamp", StringComparison.OrdinalIgnoreCase)).ToList();
        return times.Exists(array => array.Count == map[Axis.Tick]) ? null : times.Find(array => array.Count == map[Axis.Shot]);
    }

    /// <summary>Every statement of the sample period. Times that are not evenly spaced are refused.</summary>
    public static IEnumerable<StatedPeriod?> Periods(ChosenArray trace, long ticks)
    {
        if (trace.File.TimeFault is { } fault)
        {
            throw Uneven(trace.File, fault);
        }

        var numbers = Neighbours(trace).Where(array => array is { Number: not null, Complex: false }).ToList();
        return
        [
            .. Remarks(trace).Select(PeriodIn),
            .. numbers.Where(array => array.Count == 1 && Labels.IsPeriodOrRate(array.Leaf))
                .Select(array => StatedPeriod.FromLabel(array.Leaf, array.ReadScalar(), array.Unit, array.Name)),
            .. trace.File.Periods,
            .. numbers.Where(array => !trace.File.ChecksOwnTimes && array.IsVector && array.Count == ticks)
                .Where(array => Labels.IsTime(array.Leaf))
                .Select(times => PeriodOf(times, trace.File)),
        ];
    }

    public static IEnumerable<StoredArray> Neighbours(ChosenArray trace) =>
        trace.File.Arrays.Where(array => trace.Array.Group.StartsWith(array.Group, StringComparison.Ordinal));

    public static IEnumerable<Remark> Remarks(ChosenArray trace) => trace.File.Remarks
        .Where(remark => remark.Owner.Length == 0
            || (trace.Array.Name + "/").StartsWith(remark.Owner + "/", StringComparison.Ordinal))
        .OrderByDescending(remark => remark.Owner.Length);

    private static StatedPeriod? PeriodIn(Remark remark)
    {
        if (remark.Values is not [var text, ..] || Quantity().Match(text) is not { Success: true } match)
        {
            return null;
        }

        double value = double.Parse(match.Groups[1].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        string? unit = match.Groups[2].Length > 0 ? match.Groups[2].Value : remark.Values.ElementAtOrDefault(1);
        return StatedPeriod.FromLabel(remark.Name, value, unit, $"\"{remark.Name}\"");
    }

    private static StatedPeriod? PeriodOf(StoredArray times, ArrayFile file)
    {
        var plane = times.Open()[0];

        // Two units in the last place of a float or a double.
        double precision = plane.Type is { Kind: 'f', Bytes: < 8 } ? 2.4e-7 : 4.5e-16;
        var steps = new EvenSteps();
        double[] values = new double[Math.Min(TimesPerRead, times.Count)];
        for (long first = 0; first < times.Count; first += values.Length)
        {
            var some = values.AsSpan(0, (int)Math.Min(values.Length, times.Count - first));
            StoredArray.ReadVector(plane, first, some);
            foreach (double value in some)
            {
                steps.Add(value, Math.Abs(value) * precision, steps.Count);
            }
        }

        return steps.Explain(times.Name, "index") is { } fault
            ? throw Uneven(file, fault)
            : steps.Period(times.Unit ?? TimeUnits.Split(times.Leaf).Unit, times.Name);
    }

    private static InputException Uneven(ArrayFile file, string fault) =>
        new($"{file.Path}, {fault} If only the times are wrong, give --ignore-time.");

    [GeneratedRegex(@"^\s*\+?((?:[0-9]+[.,]?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*([^\s0-9.,]*)\s*$")]
    private static partial Regex Quantity();
}
