using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>The vector version of <see cref="OuterAverage"/>.</summary>
internal sealed class VectorOuterAverage<T>(double leak) : OuterAverage(leak)
    where T : unmanaged, ILanes<T>
{
    private readonly Aligned<PrefixScan<T>> tables = new(new(1 - leak));

    // Only the change since the start of the chunk is held in single precision, so a long Tc loses no accuracy.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int AdvanceVectors(Signals input, Signals waveform, int start)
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
        bool keepsWaveform = waveform.Length >= input.Length;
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
            if (keepsWaveform)
            {
                out12.Affine(T.All(C12.Sign), T.All(C12.Sign * (float)C12.Value)).Transpose().Store(ref waveform.Row(0), n);
                out34.Affine(T.All(C34.Sign), T.All(C34.Sign * (float)C34.Value)).Transpose().Store(ref waveform.Row(1), n);
            }
        }

        C12.Value += T.First(change12);
        C34.Value += T.First(change34);
        return (int)n;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Least(in Tile<T> tile) => T.Min(T.Min(tile.D, tile.A), T.Min(tile.B, tile.C));
}
