using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

/// <summary>Sums and extremes of a stretch of ticks, with a group of four channels side by side.</summary>
internal struct Moments
{
    public Vector128<float> Sum, Squares, Low, High;
    public int Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Moments()
    {
        Low = Vector128.Create(float.PositiveInfinity);
        High = Vector128.Create(float.NegativeInfinity);
    }

    public readonly Vector128<float> Mean => Sum * (1f / Count);

    public readonly Vector128<float> Variance => Scatter * (1f / ((float)Count * Count));

    /// <summary>The variance times the count squared, which takes no division.</summary>
    public readonly Vector128<float> Scatter => (Squares * Count) - (Sum * Sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Moments Of(Signals signals, VectorWidth resolved)
    {
        var moments = new Moments();
        moments.Add(signals, resolved);
        return moments;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Moments other)
    {
        Sum += other.Sum;
        Squares += other.Squares;
        Count += other.Count;
        Low = Vector128.MinNative(Low, other.Low);
        High = Vector128.MaxNative(High, other.High);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Moments Of<T>(in Running<T> a, in Running<T> b, in Running<T> c, in Running<T> d, int count)
        where T : unmanaged, ILanes<T> => new()
        {
            Sum = ChannelFold.Across<T, FoldSum>(a.Sum, b.Sum, c.Sum, d.Sum),
            Squares = ChannelFold.Across<T, FoldSum>(a.Squares, b.Squares, c.Squares, d.Squares),
            Low = ChannelFold.Across<T, FoldMin>(a.Low, b.Low, c.Low, d.Low),
            High = ChannelFold.Across<T, FoldMax>(a.High, b.High, c.High, d.High),
            Count = count,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Moments Reorder(Vector128<int> sources) => new()
    {
        Sum = Vector128.ShuffleNative(Sum, sources),
        Squares = Vector128.ShuffleNative(Squares, sources),
        Low = Vector128.ShuffleNative(Low, sources),
        High = Vector128.ShuffleNative(High, sources),
        Count = Count,
    };

    public void Add(Signals signals, VectorWidth resolved)
    {
        int done = resolved switch
        {
            VectorWidth.Bits512 => AddVectors<Lanes512>(signals),
            VectorWidth.Bits256 => AddVectors<Lanes256>(signals),
            VectorWidth.Bits128 => AddVectors<Lanes128>(signals),
            _ => 0,
        };
        if (done < signals.Length)
        {
            AddScalar(signals, done);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddScalar(Signals signals, int start)
    {
        Span<float> rowA = signals[0];
        Span<float> rowB = signals[1];
        Span<float> rowC = signals[2];
        Span<float> rowD = signals[3];
        var sum = Sum;
        var squares = Squares;
        var low = Low;
        var high = High;
        for (int n = start; n < rowA.Length; n++)
        {
            var tick = Vector128.Create(rowA[n], rowB[n], rowC[n], rowD[n]);
            sum += tick;
            squares += tick * tick;
            low = Vector128.MinNative(low, tick);
            high = Vector128.MaxNative(high, tick);
        }

        Sum = sum;
        Squares = squares;
        Low = low;
        High = high;
        Count += rowA.Length - start;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddVectors<T>(Signals signals)
        where T : unmanaged, ILanes<T>
    {
        nint count = signals.Length & -T.Count;
        if (count == 0)
        {
            return 0;
        }

        ref float rowA = ref signals.Row(0);
        ref float rowB = ref signals.Row(1);
        ref float rowC = ref signals.Row(2);
        ref float rowD = ref signals.Row(3);
        Running<T> a = new();
        Running<T> b = new();
        Running<T> c = new();
        Running<T> d = new();
        for (nint n = 0; n < count; n += T.Count)
        {
            a.Add(T.Load(ref rowA, n));
            b.Add(T.Load(ref rowB, n));
            c.Add(T.Load(ref rowC, n));
            d.Add(T.Load(ref rowD, n));
        }

        Add(Of(a, b, c, d, (int)count));
        return (int)count;
    }

    /// <summary>The moments of one channel, lane by lane.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    public struct Running<T>()
        where T : unmanaged, ILanes<T>
    {
        public T Sum;
        public T Squares;
        public T Low = T.All(float.PositiveInfinity);
        public T High = T.All(float.NegativeInfinity);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T x)
        {
            // The units that add are busy with the extremes, and those that multiply are not.
            Sum = T.Fma(x, T.All(1), Sum);
            Squares = T.Fma(x, x, Squares);
            Low = T.Min(Low, x);
            High = T.Max(High, x);
        }
    }
}
