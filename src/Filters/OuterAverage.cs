using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>
/// The outer half of both correlators, C[n] = (1 − leak)·C[n−1] + scale·x[n], and the threshold test. This is the plain version.
/// </summary>
internal class OuterAverage(double leak)
{
    public Pair C12, C34;

    public double Leak { get; } = leak;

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
            int end = Math.Min(input.Length, n + Tile<Lanes512>.Length);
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
        Span<float> x12 = input[0];
        Span<float> x34 = input[1];
        double c12 = C12.Value;
        double c34 = C34.Value;
        double b = 1 - Leak;
        bool crossed = false;
        int n = position;
        for (; n < end && !crossed; n++)
        {
            c12 = (b * c12) + (C12.Scale * x12[n]);
            c34 = (b * c34) + (C34.Scale * x34[n]);
            crossed = c12 < C12.Floor || c34 < C34.Floor;
            if (trace.Length > 0)
            {
                trace[0][n] = (float)c12 * C12.Sign;
                trace[1][n] = (float)c34 * C34.Sign;
            }
        }

        C12.Value = c12;
        C34.Value = c34;
        position = n;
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
    private readonly Aligned<PrefixScan<T>> tables = new(new(1 - leak));

    // Only the change since the start of the chunk is held in single precision, so a long Tc loses no accuracy.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int AdvanceVectors(Signals input, Signals trace, int start)
    {
        T scale12 = T.All((float)C12.Scale);
        T drift12 = T.All((float)(-Leak * C12.Value));
        T floor12 = T.All((float)(C12.Floor - C12.Value));
        T scale34 = T.All((float)C34.Scale);
        T drift34 = T.All((float)(-Leak * C34.Value));
        T floor34 = T.All((float)(C34.Floor - C34.Value));
        T change12 = default;
        T change34 = default;
        ref float x12 = ref input.Row(0);
        ref float x34 = ref input.Row(1);
        ref readonly var scan = ref tables.Value;
        bool tracing = trace.Length >= input.Length;
        nint n = start;
        nint last = input.Length - Tile<T>.Length;
        for (; n <= last; n += Tile<T>.Length)
        {
            var in12 = scan.Gather(Tile<T>.Load(ref x12, n).Affine(scale12, drift12).Transpose());
            var in34 = scan.Gather(Tile<T>.Load(ref x34, n).Affine(scale34, drift34).Transpose());
            T y12 = in12.D;
            T y34 = in34.D;
            T next12 = change12;
            T next34 = change34;
            scan.Spread(ref y12, ref y34);
            Tile<T> out12 = scan.Finish(in12, y12, ref next12, out _);
            Tile<T> out34 = scan.Finish(in34, y34, ref next34, out _);
            if (T.AnyBelow(Least(out12), floor12) || T.AnyBelow(Least(out34), floor34))
            {
                break;
            }

            change12 = next12;
            change34 = next34;
            if (tracing)
            {
                out12.Affine(T.All(C12.Sign), T.All(C12.Sign * (float)C12.Value)).Transpose().Store(ref trace.Row(0), n);
                out34.Affine(T.All(C34.Sign), T.All(C34.Sign * (float)C34.Value)).Transpose().Store(ref trace.Row(1), n);
            }
        }

        C12.Value += T.First(change12);
        C34.Value += T.First(change34);
        return (int)n;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Least(in Tile<T> tile) => T.Min(T.Min(tile.D, tile.A), T.Min(tile.B, tile.C));
}
