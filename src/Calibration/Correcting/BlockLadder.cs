using System.Numerics;
using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// How one channel's means over 1, 2, 4… ticks correlate with those before them. It shows the time scale of a signal, and its
/// direction in the I/Q plane, before anything else is known. Rung n holds the blocks of 2ⁿ ticks, each as I + iQ.
/// </summary>
internal sealed class BlockLadder(long longestBlock)
{
    private readonly Rung[] rungs = new Rung[BitOperations.Log2((ulong)Math.Clamp(longestBlock, 1, 1 << 24)) + 1];

    public IEnumerable<int> Rungs => Enumerable.Range(0, rungs.Length);

    /// <summary>The axis along which neighbouring blocks agree most clearly, from −π/2 to π/2.</summary>
    public Measured Angle
    {
        get
        {
            double Sigmas(int rung) => rungs[rung].Turned.Magnitude / rungs[rung].Power * Math.Sqrt(rungs[rung].Count);
            int best = Rungs.MaxBy(Sigmas);
            return new Measured(rungs[best].Turned.Phase / 2, 0.5 / Sigmas(best));
        }
    }

    /// <summary>A block's mean square, of I and Q together.</summary>
    public double Power(int rung) => rungs[rung].Power / rungs[rung].Count;

    /// <summary>The correlation of a block with the one before.</summary>
    public double Neighbours(int rung) => Share(rung, rungs[rung].Next, rungs[rung].Pairs);

    /// <summary>The same with the one before that.</summary>
    public double SecondNeighbours(int rung) => Share(rung, rungs[rung].AfterNext, rungs[rung].Triples);

    /// <summary>The standard error of either.</summary>
    public double Error(int rung) => 1 / Math.Sqrt(Math.Max(1, rungs[rung].Pairs));

    public void BeginStretch()
    {
        foreach (ref var rung in rungs.AsSpan())
        {
            rung.InStretch = 0;
        }
    }

    /// <summary>Takes ticks whose mean over the recording is 0. Without Q, that row is empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<float> inPhase, ReadOnlySpan<float> quadrature)
    {
        for (int tick = 0; tick < inPhase.Length; tick++)
        {
            var block = new Complex(inPhase[tick], quadrature.IsEmpty ? 0 : quadrature[tick]);
            for (int rung = 0; rung < rungs.Length && rungs[rung].Add(block); rung++)
            {
                block = (rungs[rung].Last + rungs[rung].BeforeLast) * 0.5;
            }
        }
    }

    private double Share(int rung, double sum, long count) => count == 0 ? 0 : sum / count / Power(rung);

    private struct Rung
    {
        public Complex Last;
        public Complex BeforeLast;
        public long InStretch;

        // Sums of products. That without a conjugate turns twice as fast as the signal, and round noise drops out of it.
        public double Power;
        public double Next;
        public double AfterNext;
        public Complex Turned;
        public long Count;
        public long Pairs;
        public long Triples;

        /// <summary>True if this block and the one before make one of the next rung.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Add(Complex block)
        {
            Power += Dot(block, block);
            Count++;
            if (InStretch >= 1)
            {
                Next += Dot(block, Last);
                Turned += block * Last;
                Pairs++;
            }

            if (InStretch >= 2)
            {
                AfterNext += Dot(block, BeforeLast);
                Triples++;
            }

            BeforeLast = Last;
            Last = block;
            return (++InStretch & 1) == 0;
        }

        private static double Dot(Complex one, Complex other) => (one.Real * other.Real) + (one.Imaginary * other.Imaginary);
    }
}
