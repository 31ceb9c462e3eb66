using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

/// <summary>Averages each run of <paramref name="factor"/> ticks into one step.</summary>
internal sealed class Boxcar(int factor)
{
    private readonly Signals steps = Signals.Allocate(4);
    private Vector128<float> partial;
    private int held;

    public void Reset() => (partial, held) = (default, 0);

    /// <summary>The steps that these ticks complete. They are valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Signals Decimate(Signals ticks)
    {
        ref float x12 = ref ticks.Row(0), x34 = ref ticks.Row(1), z13 = ref ticks.Row(2), z24 = ref ticks.Row(3);
        Span<float> out12 = steps[0], out34 = steps[1], out13 = steps[2], out24 = steps[3];
        var (sum, scale) = (partial, Vector128.Create(1f / factor));
        int count = 0;
        for (int n = 0; n < ticks.Length;)
        {
            int end = Math.Min(ticks.Length, n + factor - held);
            held += end - n;
            if (end - n >= 4)
            {
                Lanes128 a = default, b = default, c = default, d = default;
                for (; n + 4 <= end; n += 4)
                {
                    (a, b) = (a + Lanes128.Load(ref x12, n), b + Lanes128.Load(ref x34, n));
                    (c, d) = (c + Lanes128.Load(ref z13, n), d + Lanes128.Load(ref z24, n));
                }

                sum += ChannelFold.Across<Lanes128, FoldSum>(a, b, c, d);
            }

            for (; n < end; n++)
            {
                sum += Vector128.Create(Unsafe.Add(ref x12, n), Unsafe.Add(ref x34, n), Unsafe.Add(ref z13, n), Unsafe.Add(ref z24, n));
            }

            if (held == factor)
            {
                sum *= scale;
                (out12[count], out34[count], out13[count], out24[count]) = (sum[0], sum[1], sum[2], sum[3]);
                (sum, held) = (default, 0);
                count++;
            }
        }

        partial = sum;
        return steps.Slice(0, count);
    }
}
