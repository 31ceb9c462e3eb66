using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// The hidden Markov filter of one <see cref="Side"/>. It runs twice: with the believed error rates for
/// <see cref="Weights"/>, and with those of the confidence test for <see cref="Tested"/>.
/// </summary>
internal abstract class Chain
{
    /// <summary>No weight falls far below this part of the total, so none becomes a denormal number.</summary>
    protected const float LeastWeight = 1e-22f;

    /// <summary>The weight of each syndrome in the confidence test, as of the latest test.</summary>
    public Vector128<float> Tested { get; protected set; }

    /// <summary>The weights of the even and of the odd pattern of each syndrome, after the latest step.</summary>
    public abstract (Vector128<float> Even, Vector128<float> Odd) Weights { get; }

    /// <summary>How many steps it can take before it may have to stop.</summary>
    public abstract int StepsAtOnce { get; }

    public static Chain Create(SideModel model, VectorWidth width) => width.Resolve() switch
    {
        _ when !model.Side.HasGauge => new PatternChain(model),
        VectorWidth.Bits512 => new GaugeChain<Lanes512>(model),
        VectorWidth.Bits256 => new GaugeChain<Lanes256>(model),
        _ => new GaugeChain<Lanes128>(model),
    };

    /// <summary>A bit for each syndrome whose probability is above its limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Passing(Vector128<float> weights, Vector128<float> limits) =>
        Vector128.GreaterThan(weights, limits * Total(weights)).ExtractMostSignificantBits();

    /// <summary>The sum, in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Total(Vector128<float> weights)
    {
        var pairs = weights + Vector128.Shuffle(weights, Vector128.Create(1, 0, 3, 2));
        return pairs + Vector128.Shuffle(pairs, Vector128.Create(2, 3, 0, 1));
    }

    /// <summary>Starts without errors, knowing nothing of the gauge qubits.</summary>
    public abstract void Reset();

    /// <summary>Takes steps, no further than until a syndrome is <see cref="Passing"/>. Returns the next one.</summary>
    /// <param name="ratios">From <see cref="LikelihoodRatios.Of"/>.</param>
    /// <param name="from">The first step.</param>
    /// <param name="to">Beyond the last, and at most <see cref="StepsAtOnce"/> further on.</param>
    /// <param name="limits">For each syndrome.</param>
    /// <param name="history">Gets <see cref="Tested"/> after each step, unless it is empty.</param>
    public abstract int Advance(Signals ratios, int from, int to, Vector128<float> limits, Span<Vector128<float>> history);

    /// <summary>The other side's channels are off from now on.</summary>
    public virtual void FreezeGauge()
    {
    }
}
