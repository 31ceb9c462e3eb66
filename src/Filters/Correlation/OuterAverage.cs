using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>
/// The outer half of both correlators, C[n] = (1 − leak)·C[n−1] + scale·x[n], and the threshold test. The scalar version.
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

    /// <summary>Takes ticks until a correlator is below its floor, that tick included, and returns their number.</summary>
    /// <param name="input">x, a row for each pair.</param>
    /// <param name="waveform">Gets C·sign unless it is empty.</param>
    public int Advance(Signals input, Signals waveform)
    {
        int n = 0;
        while (n < input.Length)
        {
            n = AdvanceVectors(input, waveform, n);

            // The exact tick is always found here. The vector code only passes over stretches without a crossing.
            int end = Math.Min(input.Length, n + Tile<Lanes512>.Length);
            if (n < end && AdvanceScalar(input, waveform, ref n, end))
            {
                break;
            }
        }

        return n;
    }

    /// <summary>Goes on from <paramref name="start"/> while no correlator crosses, and returns where it stopped.</summary>
    protected virtual int AdvanceVectors(Signals input, Signals waveform, int start) => start;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AdvanceScalar(Signals input, Signals waveform, ref int position, int end)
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
            if (waveform.Length > 0)
            {
                waveform[0][n] = (float)c12 * C12.Sign;
                waveform[1][n] = (float)c34 * C34.Sign;
            }
        }

        C12.Value = c12;
        C34.Value = c34;
        position = n;
        return crossed;
    }

    /// <summary>One correlator. A flipped pair is held negated, so that an alarm is always a fall below the floor.</summary>
    public struct Pair
    {
        public double Value, Floor, Scale;
        public float Sign;

        public readonly bool Crossed => Value < Floor;
    }
}
