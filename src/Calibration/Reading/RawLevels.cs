using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SyndromeMonitor.Calibration;

/// <summary>The mean, spread and clipping of each raw column, in the file's own unit.</summary>
internal sealed class RawLevels
{
    private readonly Column[] columns;

    /// <summary>Reads each stretch to its end, to the end of its shot, or to its first sample that is not finite.</summary>
    public RawLevels(StretchReader reader, IEnumerable<Stretch> stretches, long mostTicks = long.MaxValue)
    {
        var source = reader.Source;
        columns = new Column[source.Columns];
        List<Stretch> read = [];
        foreach (var stretch in stretches.TakeWhile(_ => Ticks < mostTicks))
        {
            long first = stretch.First;
            while (first < stretch.End && Ticks < mostTicks)
            {
                reader.Cancellation.ThrowIfCancellationRequested();
                var block = reader.Reader.Read(stretch.Shot, first);
                int ticks = (int)Math.Min(block.Data.Length / source.TickBytes, stretch.End - first);
                int finite = Add(block.Data[..(ticks * source.TickBytes)], source.Type);
                first += finite;
                Ticks += finite;
                BrokenShots += finite < ticks ? 1 : 0;
                if (finite < ticks || ticks == 0 || block.Last)
                {
                    break;
                }
            }

            read.Add(stretch with { End = first });
        }

        Finite = [.. read.Where(stretch => stretch.Ticks > 0)];
    }

    /// <summary>What was read.</summary>
    public Stretch[] Finite { get; }

    public long Ticks { get; }

    /// <summary>How many stretches ended at a NaN or an infinity.</summary>
    public long BrokenShots { get; }

    public int Columns => columns.Length;

    public double Mean(int column) => columns[column].Origin + (columns[column].Sum / Ticks);

    public double Variance(int column) =>
        Math.Max(0, (columns[column].Squares / Ticks) - Math.Pow(columns[column].Sum / Ticks, 2));

    /// <summary>The fraction of samples that equal the highest or the lowest.</summary>
    public double Clipped(int column) => Math.Max(0, columns[column].AtLow + columns[column].AtHigh - 2) / (double)Ticks;

    /// <summary>The farthest sample from the mean, in standard deviations.</summary>
    public double Crest(int column) =>
        Math.Max(columns[column].High - Mean(column), Mean(column) - columns[column].Low) / Math.Sqrt(Variance(column));

    /// <summary>Returns how many ticks came before the first that is not finite.</summary>
    private int Add(ReadOnlySpan<byte> data, SampleType type) => type switch
    {
        SampleType.I8 => Add<sbyte>(data),
        SampleType.I16 => Add<short>(data),
        SampleType.U16 => Add<ushort>(data),
        SampleType.I32 => Add<int>(data),
        SampleType.F32 => Add<float>(data),
        _ => Add<double>(data),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Add<T>(ReadOnlySpan<byte> data)
        where T : unmanaged, INumberBase<T>
    {
        var samples = MemoryMarshal.Cast<byte, T>(data);
        int finite = 0;
        while (finite < samples.Length && T.IsFinite(samples[finite]))
        {
            finite++;
        }

        samples = samples[..(finite - (finite % Columns))];
        for (int index = 0; index < Columns && samples.Length > 0; index++)
        {
            // Sums are taken about the first sample, so that a large offset does not swallow the variance.
            double first = double.CreateTruncating(samples[index]);
            var column = Ticks > 0 ? columns[index] : new Column { Origin = first, Low = first, High = first };
            for (int at = index; at < samples.Length; at += Columns)
            {
                column.Add(double.CreateTruncating(samples[at]));
            }

            columns[index] = column;
        }

        return samples.Length / Columns;
    }

    private struct Column
    {
        public double Origin;
        public double Sum;
        public double Squares;

        // The extremes, and how many samples equal each.
        public double Low;
        public double High;
        public long AtLow;
        public long AtHigh;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double sample)
        {
            Sum += sample - Origin;
            Squares += (sample - Origin) * (sample - Origin);
            if (sample <= Low)
            {
                AtLow = sample == Low ? AtLow + 1 : 1;
                Low = sample;
            }

            if (sample >= High)
            {
                AtHigh = sample == High ? AtHigh + 1 : 1;
                High = sample;
            }
        }
    }
}
