using System.Numerics;
using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// A channel's amplifier: (1 + zero·B) / (1 − pole·B − second·B²), where B is a step's delay, scaled to a gain of 1.
/// </summary>
internal readonly record struct ChannelFilter(double Pole, double Second, double Zero)
{
    // Nearer to 1, the inverse would ring on at the highest frequency.
    private const double LargestZero = 0.9;

    /// <summary>At low frequency, in steps.</summary>
    public double Delay => (Zero / (1 + Zero)) + ((Pole + (2 * Second)) / (1 - Pole - Second));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex Response(Complex back) =>
        (1 + (Zero * back)) / (1 - ((Pole + (Second * back)) * back)) * ((1 - Pole - Second) / (1 + Zero));

    /// <summary>Gives back what went into the filter, whose noise is white.</summary>
    /// <param name="filtered">The next steps.</param>
    /// <param name="white">Gets as many.</param>
    /// <param name="memory">Of the steps before.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo(ReadOnlySpan<float> filtered, Span<float> white, ref Memory memory)
    {
        double zero = Math.Min(LargestZero, Zero);
        double scale = (1 + zero) / (1 - Pole - Second);
        var (last, beforeLast, output) = memory;
        for (int n = 0; n < filtered.Length; n++)
        {
            output = (scale * (filtered[n] - (Pole * last) - (Second * beforeLast))) - (zero * output);
            white[n] = (float)output;
            beforeLast = last;
            last = filtered[n];
        }

        memory = new Memory(last, beforeLast, output);
    }

    /// <summary>The latest two steps that <see cref="Undo"/> took, and the latest that it gave.</summary>
    public readonly record struct Memory(double Last, double BeforeLast, double White);
}
