using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Finds times that were saved in one array with the samples, as by <c>numpy.c_[t, samples]</c>.</summary>
internal static class TimeColumns
{
    /// <summary>How many ticks of a column are looked at.</summary>
    public const int TicksToJudge = 4096;

    // Times, and the shot's or the row's number.
    private const int MostSpareColumns = 2;

    /// <summary>Whether values rise in even steps, as times and row numbers do and noise never does.</summary>
    public static bool IsRamp(double[] values)
    {
        if (values.Length < AxisMap.FewTicks)
        {
            return false;
        }

        // A few steps may differ, where rows are missing or a shot ends.
        double[] steps = [.. values.Zip(values.Skip(1), (earlier, later) => later - earlier).Order()];
        double usual = steps[steps.Length / 2];
        return usual > 0 && steps.Count(step => Math.Abs(step - usual) <= 0.45 * usual) >= 0.9 * steps.Length;
    }

    /// <summary>The array itself or, if it holds times too, its other columns. The file then lists all of its columns.</summary>
    public static IEnumerable<StoredArray> Separate(ArrayFile file, StoredArray array, TraceOptions options)
    {
        if (Find(file, array, options) is not { } columns)
        {
            return [array];
        }

        file.Arrays.AddRange(columns);
        return columns.Where(column => !column.IsCoordinate);
    }

    /// <summary>Every column, with those of times and shots marked; null if there are no times.</summary>
    public static StoredArray[]? Find(ArrayFile file, StoredArray array, TraceOptions options)
    {
        foreach (var (axis, tickAxis) in PossibleAxes(array, options))
        {
            var columns = MatrixColumns.Of(array, axis, Names(file, array, (int)array.Shape[axis]));
            long ticks = Math.Min(TicksToJudge, array.WrittenLength?.Invoke(tickAxis) ?? array.Shape[tickAxis]);
            ticks = Math.Min(ticks, array.Shape[tickAxis]);
            double[][] starts = [.. columns.Select(column => ArrayLine.Read(column, tickAxis, ticks).ToArray())];
            bool[] ramps = Array.ConvertAll(starts, IsRamp);
            if (ramps.Count(ramp => ramp) is not (1 or 2) || !ramps.Contains(false))
            {
                continue;
            }

            if (options.Code.FitsColumns(columns.Length - MostSpareColumns)
                && ramps is [false, true, ..] && NumbersShots(starts[0]))
            {
                columns[0] = columns[0] with { Name = PathOf(array, "shot"), IsCoordinate = true };
            }

            return [.. columns.Zip(ramps, (column, ramp) => ramp ? column with { IsTime = true, IsCoordinate = true } : column)];
        }

        return null;
    }

    /// <summary>A short axis that is not just the channels, with the axis along which its times would run.</summary>
    private static IEnumerable<(int Columns, int Ticks)> PossibleAxes(StoredArray array, TraceOptions options)
    {
        long[] shape = array.Shape;
        int[] axes = [.. Enumerable.Range(0, shape.Length).Where(axis => shape[axis] != 1)];
        if (array.HoldsOneChannel || array.IsColumn || array.Count == 0 || axes.Length is not (2 or 3))
        {
            return [];
        }

        var stated = (options.Axes?.Split(',') ?? array.AxisNames) is { } names ? AxisMap.Parse(shape, names) : null;
        var code = options.Code;
        return axes.Where(axis => shape[axis] <= (2 * code.ChannelCount) + MostSpareColumns)
            .Where(axis => code.HasTwoChannels() || !code.FitsColumns(shape[axis]))
            .Where(axis => stated is null || stated.Roles[axis] == Axis.Channel)
            .Select(axis => (Columns: axis, Ticks: stated?.IndexOf(Axis.Tick) ?? axes.Last(other => other != axis)))
            .Where(pair => shape[pair.Ticks] >= AxisMap.FewTicks);
    }

    private static IEnumerable<string> Names(ArrayFile file, StoredArray array, int count)
    {
        var names = ChannelLabels.OfColumns(new ChosenArray(file, array, array.Name), count)
            ?? Enumerable.Range(1, count).Select(number => $"column {number}");
        return names.Select(name => PathOf(array, name));
    }

    private static string PathOf(StoredArray array, string column) => $"{array.Name}/{column.Replace('/', '_')}".TrimStart('/');

    private static bool NumbersShots(double[] values) => values.All(double.IsInteger) && values.SequenceEqual(values.Order());
}
