using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>
/// Reads the times and shot numbers that a file keeps for each tick of a trace. Times give the sample period, and must be evenly
/// spaced. Where they start again, or the shot's number changes, one long record is cut into shots.
/// </summary>
internal sealed class Timeline
{
    private readonly long ticks;
    private readonly bool oneRecord;

    /// <param name="chosen">The trace's arrays.</param>
    /// <param name="map">Their axes.</param>
    /// <param name="ticks">How many of the ticks were written.</param>
    /// <param name="ignoreTime">Whether to read only shot numbers.</param>
    public Timeline(IReadOnlyList<ChosenArray> chosen, AxisMap map, long ticks, bool ignoreTime)
    {
        this.ticks = ticks;
        oneRecord = map[Axis.Shot] == 1;
        var beside = chosen
            .SelectMany(one => Metadata.Neighbours(one).Select(array => one with { Array = array }))
            .Where(one => one.Array is { Number: not null, Complex: false } && !(one.File.ChecksOwnTimes && one.Array.IsColumn))
            .Where(one => !chosen.Any(channel => channel.Array == one.Array))
            .ToList();
        bool FitsTicks(StoredArray array) => array.Shape.Contains(map[Axis.Tick])
            && (array.Count == map[Axis.Tick] || array.Count == map[Axis.Shot] * map[Axis.Tick]);

        var counters = Once(beside.Where(one => oneRecord && FitsTicks(one.Array) && Labels.IsShot(one.Array.Leaf)));
        var fastest = counters.Select(one => (Counter: one, Ticks: FirstShotTicks(one.Array))).OrderBy(found => found.Ticks);
        if (fastest.FirstOrDefault(found => found.Ticks >= AxisMap.FewTicks && found.Ticks < ticks) is ({ } counter, var length))
        {
            ShotTicks = length;
            CheckShotNumbers(counter);
        }

        var times = Once(beside.Where(one => !ignoreTime && one.Array.HoldsTimes));
        Periods = [.. times.Where(one => FitsTicks(one.Array)).Select(one => PeriodOf(one, map[Axis.Tick]))];
        Periods.AddRange(times.Where(one => one.Array.IsVector && one.Array.Count == ShotTicks)
            .Select(one => PeriodOf(one, one.Array.Count)));
    }

    /// <summary>The length of the shots into which the record is cut, if it is.</summary>
    public long? ShotTicks { get; private set; }

    public List<StatedPeriod?> Periods { get; }

    public static InputException Uneven(ArrayFile file, string fault) =>
        new($"{file.Path}, {fault} If only the times are wrong, give --ignore-time.");

    private static List<ChosenArray> Once(IEnumerable<ChosenArray> arrays) =>
        [.. arrays.DistinctBy(one => (one.File, one.Array.Identity))];

    private IEnumerable<double> Values(StoredArray array, long length) =>
        ArrayLine.Read(array, Array.LastIndexOf(array.Shape, length), Math.Min(length, ticks));

    private long FirstShotTicks(StoredArray counter)
    {
        double? first = null;
        return Values(counter, counter.Count).TakeWhile(value => value == (first ??= value)).LongCount();
    }

    private void CheckShotNumbers(ChosenArray counter)
    {
        long index = 0;
        double previous = double.NaN;
        foreach (double value in Values(counter.Array, counter.Array.Count))
        {
            if (value != previous != (index % ShotTicks == 0))
            {
                throw Unequal(counter, index);
            }

            previous = value;
            index++;
        }
    }

    private StatedPeriod? PeriodOf(ChosenArray times, long length)
    {
        // Two units in the last place of a float or a double.
        double precision = times.Array.Number is { Kind: 'f', Bytes: < 8 } ? 2.4e-7 : 4.5e-16;
        var steps = new EvenSteps();
        bool findsShots = oneRecord && ShotTicks is null;
        long nextShot = ShotTicks ?? -1;
        double start = 0;
        double previous = 0;
        foreach (double value in Values(times.Array, length))
        {
            // A scope's segments begin within a tick of each other.
            bool startsAgain = findsShots && value < previous && steps.Count >= AxisMap.FewTicks
                && value < start + 1.5 * steps.Step;
            if (startsAgain && ShotTicks is null)
            {
                ShotTicks = nextShot = steps.Count;
            }

            if (findsShots && startsAgain != (steps.Count == nextShot))
            {
                throw Unequal(times, steps.Count);
            }

            if (steps.Count == nextShot)
            {
                steps.Restart();
                nextShot += ShotTicks!.Value;
            }

            start = steps.Count == 0 ? value : start;
            previous = value;
            steps.Add(value, Math.Abs(value) * precision, steps.Count);
        }

        return steps.Explain(times.Array.Name, "index") is { } fault
            ? throw Uneven(times.File, fault)
            : steps.Period(Metadata.TimeUnit(times), times.Array.Name);
    }

    private InputException Unequal(ChosenArray by, long index) => new(
        $"{by.File.Path}, index {index}: by {by.Array.Name}, the first shot has {ShotTicks:N0} ticks, and this one has not. " +
        "The shots of one file must be equally long.");
}
