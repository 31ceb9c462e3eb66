using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// A noisy sample of every stabilizer at each step, a stabilizer to a lane. One that is measured directly is its channel. One of
/// three channels is the product of those, each smoothed over τc.
/// </summary>
/// <remarks>Lanes run across the stabilizers and not along time, so not even the rounding depends on the chunks.</remarks>
internal sealed class StabilizerSamples
{
    private const int Lanes = 4;
    private readonly Vector256<double>[] samples = new Vector256<double>[2 * Signals.MaxChunk];
    private readonly Rows[] factors;
    private readonly Vector256<double>[] sums;
    private readonly double decay;

    /// <param name="code">Its stabilizers have one channel each, or three.</param>
    /// <param name="decay">exp(−dt/τc), or 0 without smoothing.</param>
    public StabilizerSamples(Code code, double decay)
    {
        // Spare lanes repeat the first ones.
        int[][] channels = new int[Lanes][];
        for (int lane = 0; lane < Lanes; lane++)
        {
            channels[lane] = code.Stabilizers[lane % code.Stabilizers.Length].Channels.Members;
        }

        factors = [.. channels[0].Select((first, i) => new Rows(first, channels[1][i], channels[2][i], channels[3][i]))];
        sums = new Vector256<double>[factors.Length];
        this.decay = decay;
        Scale = Math.Pow(1 - decay, factors.Length);
    }

    /// <summary>The factor that the samples lack. The average applies it for free.</summary>
    public double Scale { get; }

    /// <summary>How many steps are loaded.</summary>
    public int Length { get; private set; }

    public ReadOnlySpan<Vector256<double>> Loaded => samples.AsSpan(0, Length);

    public void Reset()
    {
        Array.Clear(sums);
        Length = 0;
    }

    public void Load(Signals steps)
    {
        Length = steps.Length;
        if (Length == 0)
        {
            return;
        }

        if (factors.Length == 1)
        {
            Copy(ref steps.Row(0), samples.AsSpan(0, Length));
        }
        else
        {
            Multiply(ref steps.Row(0), samples.AsSpan(0, Length));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(ref float step, Span<Vector256<double>> output)
    {
        Rows rows = factors[0];
        for (int n = 0; n < output.Length; n++)
        {
            output[n] = rows.Read(ref Unsafe.Add(ref step, n));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(ref float first, Span<Vector256<double>> output)
    {
        Rows rowsU = factors[0];
        Rows rowsV = factors[1];
        Rows rowsW = factors[2];
        Vector256<double> u = sums[0];
        Vector256<double> v = sums[1];
        Vector256<double> w = sums[2];
        var a = Vector256.Create(decay);
        for (int n = 0; n < output.Length; n++)
        {
            ref float step = ref Unsafe.Add(ref first, n);
            u = Vector256.MultiplyAddEstimate(u, a, rowsU.Read(ref step));
            v = Vector256.MultiplyAddEstimate(v, a, rowsV.Read(ref step));
            w = Vector256.MultiplyAddEstimate(w, a, rowsW.Read(ref step));
            output[n] = u * v * w;
        }

        sums[0] = u;
        sums[1] = v;
        sums[2] = w;
    }

    // A channel for each lane.
    private readonly struct Rows(int first, int second, int third, int fourth)
    {
        private readonly nint a = first * Signals.Stride;
        private readonly nint b = second * Signals.Stride;
        private readonly nint c = third * Signals.Stride;
        private readonly nint d = fourth * Signals.Stride;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> Read(ref float step) => Vector256.WidenLower(
            Vector128.Create(Unsafe.Add(ref step, a), Unsafe.Add(ref step, b), Unsafe.Add(ref step, c), Unsafe.Add(ref step, d))
                .ToVector256Unsafe());
    }
}
