using System.Runtime.InteropServices;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Traces;

/// <summary>The mean, spread and range of one column's finite samples.</summary>
internal sealed class ColumnLevels
{
    private double squares;

    public long Finite { get; private set; }

    public long NotFinite { get; private set; }

    public double Mean { get; private set; }

    public double Deviation => Math.Sqrt(squares / Finite);

    public double Min { get; private set; } = double.PositiveInfinity;

    public double Max { get; private set; } = double.NegativeInfinity;

    /// <summary>The levels over a source's first ticks.</summary>
    public static ColumnLevels[] Of(TraceSource source, long mostTicks)
    {
        ColumnLevels[] levels = [.. Enumerable.Range(0, source.Columns).Select(_ => new ColumnLevels())];
        var reader = source.OpenReader();
        Span<double> tick = stackalloc double[source.Columns];
        long ticksLeft = mostTicks;
        long first = 0;
        for (long shot = 0; shot < source.Shots && ticksLeft > 0;)
        {
            var block = reader.Read(shot, first);
            for (var data = block.Data; !data.IsEmpty && ticksLeft > 0; data = data[source.TickBytes..])
            {
                SampleCopy.Convert(data[..source.TickBytes], block.Type, MemoryMarshal.AsBytes(tick), SampleType.F64);
                for (int column = 0; column < levels.Length; column++)
                {
                    levels[column].Add(tick[column]);
                }

                first++;
                ticksLeft--;
            }

            if (block.Last)
            {
                shot++;
                first = 0;
            }
        }

        return levels;
    }

    // Welford's recursion, since an offset may be far larger than the noise.
    private void Add(double value)
    {
        if (!double.IsFinite(value))
        {
            NotFinite++;
            return;
        }

        double change = value - Mean;
        Mean += change / ++Finite;
        squares += change * (value - Mean);
        Min = Math.Min(Min, value);
        Max = Math.Max(Max, value);
    }
}
