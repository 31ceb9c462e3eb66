using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>
/// The outer half of both correlators, C[n] = (1 − leak)·C[n−1] + scale·x[n], and the threshold test. This is the plain version.
/// </summary>
internal class OuterAverage(double leak)
{
    public Pair C12, C34;

    protected double Leak { get; } = leak;

    public static OuterAverage Create(double leak, VectorWidth width) => width.Resolve() switch
    {
        VectorWidth.Bits128 => new VectorOuterAverage<Lanes128>(leak),
        VectorWidth.Bits256 => new VectorOuterAverage<Lanes256>(leak),
        VectorWidth.Bits512 => new VectorOuterAverage<Lanes512>(leak),
        _ => new OuterAverage(leak),
    };

    /// <summary>Takes ticks up to and including the first on which a correlator is below its floor, and returns their number.</summary>
    /// <param name="input">x, a row for each pair.</param>
    /// <param name="trace">Gets C·sign unless it is empty.</param>
    public int Advance(Signals input, Signals trace)
    {
        int n = 0;
        while (n < input.Length)
        {
            n = AdvanceVectors(input, trace, n);

            // The exact tick is always found here. The vector code only passes over stretches without a crossing.
            int end = Math.Min(input.Length, n + 32);
            if (n < end && AdvancePlainly(input, trace, ref n, end))
            {
                break;
            }
        }

        return n;
    }

    /// <summary>Goes on from <paramref name="start"/> while no correlator crosses, and returns where it stopped.</summary>
    protected virtual int AdvanceVectors(Signals input, Signals trace, int start) => start;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AdvancePlainly(Signals input, Signals trace, ref int position, int end)
    {
        Span<float> x12 = input[0], x34 = input[1];
        double c12 = C12.Value, c34 = C34.Value, b = 1 - Leak;
        bool crossed = false;
        int n = position;
        for (; n < end && !crossed; n++)
        {
            c12 = (b * c12) + (C12.Scale * x12[n]);
            c34 = (b * c34) + (C34.Scale * x34[n]);
            crossed = c12 < C12.Floor || c34 < C34.Floor;
            if (trace.Length > 0)
            {
                (trace[0][n], trace[1][n]) = ((float)c12 * C12.Sign, (float)c34 * C34.Sign);
            }
        }

        (C12.Value, C34.Value, position) = (c12, c34, n);
        return crossed;
    }

    /// <summary>One correlator. Where the subspace flips the pair, it is held negated, so that it is always tested from above.</summary>
    public struct Pair
    {
        public double Value, Floor, Scale;
        public float Sign;

        public readonly bool Crossed => Value < Floor;
    }
}

internal sealed class VectorOuterAverage<T>(double leak) : OuterAverage(leak)
    where T : unmanaged, ILanes<T>
{
    private readonly PrefixScan<T> scan = new(1 - leak);

    // Only the change since the start of the chunk is held in single precision, so a long Tc loses no accuracy.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int AdvanceVectors(Signals input, Signals trace, int start)
    {
        T scale12 = T.All((float)C12.Scale), drift12 = T.All((float)(-Leak * C12.Value)), floor12 = T.All((float)(C12.Floor - C12.Value));
        T scale34 = T.All((float)C34.Scale), drift34 = T.All((float)(-Leak * C34.Value)), floor34 = T.All((float)(C34.Floor - C34.Value));
        T change12 = default, change34 = default;
        ref float x12 = ref input.Row(0), x34 = ref input.Row(1);
        bool tracing = trace.Length >= input.Length;
        nint n = start, last = input.Length - (2 * T.Count);
        for (; n <= last; n += 2 * T.Count)
        {
            T next12 = change12, next34 = change34;
            var (even12, odd12) = Step(ref x12, n, scale12, drift12, ref next12);
            var (even34, odd34) = Step(ref x34, n, scale34, drift34, ref next34);
            if (T.AnyBelow(T.Min(even12, odd12), floor12) || T.AnyBelow(T.Min(even34, odd34), floor34))
            {
                break;
            }

            (change12, change34) = (next12, next34);
            if (tracing)
            {
                Trace(even12, odd12, C12, ref trace.Row(0), n);
                Trace(even34, odd34, C34, ref trace.Row(1), n);
            }
        }

        C12.Value += T.First(change12);
        C34.Value += T.First(change34);
        return (int)n;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (T Even, T Odd) Step(ref float x, nint n, T scale, T drift, ref T change)
    {
        T first = T.Fma(T.Load(ref x, n), scale, drift), second = T.Fma(T.Load(ref x, n + T.Count), scale, drift);
        return scan.Run(T.Evens(first, second), T.Odds(first, second), ref change);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Trace(T even, T odd, in Pair pair, ref float trace, nint n)
    {
        T sign = T.All(pair.Sign), start = T.All(pair.Sign * (float)pair.Value);
        var (first, second) = T.Zip(T.Fma(even, sign, start), T.Fma(odd, sign, start));
        T.Store(first, ref trace, n);
        T.Store(second, ref trace, n + T.Count);
    }
}
