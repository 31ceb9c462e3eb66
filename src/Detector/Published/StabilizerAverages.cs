using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// The exponential average of each stabilizer's samples, read in the believed frame: near +1 while the belief is right, and on
/// its way to −1 after a new error. Sets of stabilizers are bits, as in <see cref="Code.SyndromeOf"/>.
/// </summary>
/// <param name="count">How many stabilizers there are.</param>
/// <param name="leak">1 − exp(−dt/Tc).</param>
internal sealed class StabilizerAverages(int count, double leak)
{
    private readonly int spare = ~0 << count;

    public Vector256<double> Values { get; private set; }

    /// <summary>What takes a sample's mean to +1 while the belief is right.</summary>
    public Vector256<double> Scales { get; set; }

    /// <summary>Those that stand still, whatever their samples hold.</summary>
    public int Held { get; set; }

    public static Vector256<double> Signs(int negative) =>
        Vector256.ConditionalSelect(Mask(negative), -Vector256<double>.One, Vector256<double>.One);

    public void Reset() => Values = Vector256<double>.One;

    /// <summary>The belief about these stabilizers has changed.</summary>
    public void Negate(int stabilizers) => Values *= Signs(stabilizers);

    /// <summary>Takes samples until the last, or one that leaves a value below the floor.</summary>
    /// <param name="samples">Of the loaded chunk.</param>
    /// <param name="start">The first to take.</param>
    /// <param name="floor">No value above it can lead to a correction.</param>
    /// <param name="waveform">Gets the values, unless it is empty.</param>
    /// <returns>The first sample that is still to be taken.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Advance(ReadOnlySpan<Vector256<double>> samples, int start, double floor, Signals waveform)
    {
        var moving = Mask(~(Held | spare));
        var keep = Vector256<double>.One - (Vector256.Create(leak) & moving);
        var gain = Scales * leak;
        var floors = Vector256.Create(floor);
        var values = Values;
        int n = start;
        while (n < samples.Length)
        {
            values = Vector256.MultiplyAddEstimate(values, keep, (samples[n] * gain) & moving);
            if (waveform.Length > 0)
            {
                Store(values, ref Unsafe.Add(ref waveform.Row(0), n));
            }

            n++;
            if (Vector256.LessThanAny(values, floors))
            {
                break;
            }
        }

        Values = values;
        return n;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Mask(int stabilizers)
    {
        var bits = Vector256.Create(1L, 2, 4, 8);
        return Vector256.Equals(Vector256.Create((long)stabilizers) & bits, bits).AsDouble();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector256<double> values, ref float step)
    {
        var narrow = Vector128.Narrow(values.GetLower(), values.GetUpper());
        step = narrow[0];
        Unsafe.Add(ref step, Signals.Stride) = narrow[1];
        Unsafe.Add(ref step, 2 * Signals.Stride) = narrow[2];
        Unsafe.Add(ref step, 3 * Signals.Stride) = narrow[3];
    }
}
