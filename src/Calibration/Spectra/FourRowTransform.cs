using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// The Fourier transforms of four real rows under a Hann window, side by side in vectors. With Math.NET's transform,
/// one row at a time, this would be the slowest step of a calibration.
/// </summary>
internal sealed class FourRowTransform(int length)
{
    private readonly float[] window =
        [.. MathNet.Numerics.Window.HannPeriodic(length).Select(weight => (float)(weight / Math.Sqrt(3 * length / 8.0)))];
    private readonly (float Sin, float Cos)[] twiddles =
        [.. Enumerable.Range(0, length / 2).Select(step => float.SinCosPi(-2f * step / length))];
    private readonly int[] reversed =
        [.. Enumerable.Range(0, length).Select(index => ReverseBits(index, BitOperations.Log2((uint)length)))];
    private readonly (Vector128<float> Real, Vector128<float> Imaginary)[] values =
        new (Vector128<float>, Vector128<float>)[length];

    /// <summary>Its squares add up to 1.</summary>
    public ReadOnlySpan<float> Window => window;

    /// <summary>With the rows in the lanes.</summary>
    public (Vector128<float> Real, Vector128<float> Imaginary) this[int bin] => values[bin];

    public Complex this[int bin, int row] => new(values[bin].Real[row], values[bin].Imaginary[row]);

    /// <summary>Cooley and Tukey's radix 2, scaled so that white noise keeps its variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ReadOnlySpan<float[]> rows)
    {
        var a = rows[0];
        var b = rows[1];
        var c = rows[2];
        var d = rows[3];
        var work = values;
        for (int n = 0; n < work.Length; n++)
        {
            work[reversed[n]] = (Vector128.Create(a[n], b[n], c[n], d[n]) * window[n], default);
        }

        for (int half = 1, stride = length / 2; half < work.Length; half *= 2, stride /= 2)
        {
            for (int start = 0; start < work.Length; start += 2 * half)
            {
                for (int k = 0; k < half; k++)
                {
                    var (sin, cos) = twiddles[k * stride];
                    ref var even = ref work[start + k];
                    ref var odd = ref work[start + half + k];
                    Vector128<float> real = (odd.Real * cos) - (odd.Imaginary * sin);
                    Vector128<float> imaginary = (odd.Real * sin) + (odd.Imaginary * cos);
                    odd.Real = even.Real - real;
                    odd.Imaginary = even.Imaginary - imaginary;
                    even.Real += real;
                    even.Imaginary += imaginary;
                }
            }
        }
    }

    private static int ReverseBits(int index, int bits) =>
        Enumerable.Range(0, bits).Sum(bit => ((index >> bit) & 1) << (bits - 1 - bit));
}
