using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

/// <summary>Sums and extremes of a stretch of ticks, with the four channels side by side.</summary>
internal struct Moments
{
    public Vector128<float> Sum, Squares, Low, High;
    public int Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Moments() => (Low, High) = (Vector128.Create(float.PositiveInfinity), Vector128.Create(float.NegativeInfinity));

    public readonly Vector128<float> Mean => Sum * (1f / Count);

    public readonly Vector128<float> Variance => (Squares * (1f / Count)) - (Mean * Mean);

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
        (Sum, Squares, Count) = (Sum + other.Sum, Squares + other.Squares, Count + other.Count);
        (Low, High) = (Vector128.MinNative(Low, other.Low), Vector128.MaxNative(High, other.High));
    }

    public void Add(Signals signals, VectorWidth resolved)
    {
        int done = resolved switch
        {
            VectorWidth.Bits512 => AddVectors<Lanes512>(signals),
            VectorWidth.Bits256 => AddVectors<Lanes256>(signals),
            VectorWidth.Bits128 => AddVectors<Lanes128>(signals),
            _ => 0,
        };
        Count += signals.Length;
        if (done < signals.Length)
        {
            AddPlainly(signals, done);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPlainly(Signals signals, int start)
    {
        Span<float> x12 = signals[0], x34 = signals[1], z13 = signals[2], z24 = signals[3];
        var (sum, squares, low, high) = (Sum, Squares, Low, High);
        for (int n = start; n < x12.Length; n++)
        {
            var tick = Vector128.Create(x12[n], x34[n], z13[n], z24[n]);
            (sum, squares) = (sum + tick, squares + (tick * tick));
            (low, high) = (Vector128.MinNative(low, tick), Vector128.MaxNative(high, tick));
        }

        (Sum, Squares, Low, High) = (sum, squares, low, high);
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

        ref float x12 = ref signals.Row(0), x34 = ref signals.Row(1), z13 = ref signals.Row(2), z24 = ref signals.Row(3);
        Running<T> a = new(T.Load(ref x12, 0)), b = new(T.Load(ref x34, 0)), c = new(T.Load(ref z13, 0)), d = new(T.Load(ref z24, 0));
        for (nint n = T.Count; n < count; n += T.Count)
        {
            a.Add(T.Load(ref x12, n));
            b.Add(T.Load(ref x34, n));
            c.Add(T.Load(ref z13, n));
            d.Add(T.Load(ref z24, n));
        }

        Sum += ChannelFold.Across<T, FoldSum>(a.Sum, b.Sum, c.Sum, d.Sum);
        Squares += ChannelFold.Across<T, FoldSum>(a.Squares, b.Squares, c.Squares, d.Squares);
        Low = Vector128.MinNative(Low, ChannelFold.Across<T, FoldMin>(a.Low, b.Low, c.Low, d.Low));
        High = Vector128.MaxNative(High, ChannelFold.Across<T, FoldMax>(a.High, b.High, c.High, d.High));
        return (int)count;
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Running<T>(T first)
        where T : unmanaged, ILanes<T>
    {
        public T Sum = first, Squares = first * first, Low = first, High = first;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T x)
        {
            Sum += x;
            Squares = T.Fma(x, x, Squares);
            Low = T.Min(Low, x);
            High = T.Max(High, x);
        }
    }
}
