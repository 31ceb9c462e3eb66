using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// The gauge-qubit engine for 16 shots at once, one in each lane of a vector. Lanes advance together but begin, read out and
/// end on their own. The seed and a shot's number fix its records, whatever its lane, its neighbours and the steps.
/// </summary>
internal sealed class GaugeBatch
{
    public const int Lanes = RandomLanes.Count;

    // Few enough ticks for their vectors to stay in the first-level cache until they are copied to the lanes.
    private const int TicksPerTile = 32;
    private readonly ulong seed;
    private readonly GaugeDraws draws;
    private readonly PauliFrame[] frames;
    private readonly float[][] samples;
    private readonly AlignedArray<Vector512<ulong>> tile = new(4 * TicksPerTile);
    private Vector512<float> gaugeX, gaugeZ, storing;
    private int ticksMade;

    /// <summary>Starts with shots 0 to 15. One step makes at most <paramref name="mostTicks"/> ticks.</summary>
    /// <exception cref="ArgumentException">The model is impossible, or needs the full engine.</exception>
    public GaugeBatch(SimulationModel model, ulong seed, int mostTicks)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(model.Code, Code.BaconShor4);
        model.RequireGaugeIsExact();
        this.seed = seed;
        draws = new GaugeDraws(model.Measurement);
        frames = [.. Enumerable.Range(0, Lanes).Select(_ => new PauliFrame(model.Noise, model.Measurement, model.Code))];
        samples = [.. Enumerable.Range(0, Lanes).Select(_ => new float[4 * mostTicks])];
        for (int lane = 0; lane < Lanes; lane++)
        {
            Begin(lane, (ulong)lane);
        }
    }

    public long Tick(int lane) => frames[lane].Tick;

    public ErrorHistory Errors(int lane) => frames[lane].Errors;

    /// <summary>The lane's ticks from the latest step: X12, X34, Z13, Z24 of one tick, then of the next.</summary>
    public Span<float> Samples(int lane) => samples[lane].AsSpan(0, 4 * ticksMade);

    public void Begin(int lane, ulong shot)
    {
        var seeds = SplitMix.For(seed, shot);
        frames[lane].Begin(ref seeds);
        draws.Random.Seed(lane, ref seeds);
        gaugeX = gaugeX.WithElement(lane, 0);
        gaugeZ = gaugeZ.WithElement(lane, 1);
        SwitchXPair(lane, on: 1);
    }

    public void Inject(int lane, PauliError error) => frames[lane].Inject(error);

    public void StartReadout(int lane) => SwitchXPair(lane, on: 0);

    public ShotOutcome Decode(int lane, bool flipGauge) => frames[lane].Decode(gaugeZ[lane], flipGauge);

    /// <summary>Makes the next ticks of every lane.</summary>
    /// <param name="ticks">How many.</param>
    /// <param name="gauges">Gets the error-free gauge qubits' x and z after each tick, unless it is empty.</param>
    public void Advance(int ticks, Span<Vector512<float>> gauges = default)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)ticks, (uint)samples[0].Length / 4);
        for (int done = 0; done < ticks; done += TicksPerTile)
        {
            int count = Math.Min(TicksPerTile, ticks - done);
            Evolve(tile.Span[..(4 * count)], gauges.IsEmpty ? default : gauges[(2 * done)..]);
            for (int lane = 0; lane < Lanes; lane++)
            {
                CopyLane(lane, samples[lane].AsSpan(4 * done, 4 * count));
            }
        }

        ticksMade = ticks;
        for (int lane = 0; lane < Lanes; lane++)
        {
            frames[lane].Apply(Samples(lane));
        }
    }

    private void SwitchXPair(int lane, float on)
    {
        storing = storing.WithElement(lane, on);
        draws.SwitchXPair(storing);
    }

    /// <summary>The vector form of the loop in <see cref="GaugeEngine"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evolve(Span<Vector512<ulong>> signals, Span<Vector512<float>> gauges)
    {
        Span<GaugeSubStep> steps = draws.Steps;
        Vector512<float> x = gaugeX;
        Vector512<float> z = gaugeZ;
        for (int index = 0; index < signals.Length; index += 4)
        {
            draws.Next();
            var norm = Vector512<float>.One;
            Vector512<float> xEvidence = Measure(ref steps[0], ref norm, ref x, ref z);
            Vector512<float> zEvidence = default;
            for (int last = 2; last < steps.Length; last += 2)
            {
                zEvidence += Measure(ref steps[last - 1], ref norm, ref z, ref x);
                xEvidence += Measure(ref steps[last], ref norm, ref x, ref z);
                if (last == steps.Length - 1 || last % GaugeEngine.StepsBetweenNorms == 0)
                {
                    var scale = Vector512<float>.One / norm;
                    x = Vector512.MultiplyAddEstimate(x, scale, Vector512.Create(GaugeEngine.Floor));
                    z *= scale;
                    norm = Vector512<float>.One;
                }
            }

            Split(draws.XPair, xEvidence, draws.XDifference, signals.Slice(index, 2));
            Split(draws.ZPair, zEvidence, draws.ZDifference, signals.Slice(index + 2, 2));
            if (!gauges.IsEmpty)
            {
                gauges[index / 2] = x;
                gauges[(index / 2) + 1] = z;
            }
        }

        gaugeX = x;
        gaugeZ = z;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Measure(
        ref GaugeSubStep step, ref Vector512<float> norm, ref Vector512<float> measured, ref Vector512<float> other)
    {
        var sign = Vector512.MultiplyAddEstimate(-step.Choice, norm, measured) & Vector512.Create(-0f);
        var newNorm = Vector512.MultiplyAddEstimate(measured, step.Sinh ^ sign, norm * step.Cosh);
        measured = Vector512.MultiplyAddEstimate(norm, step.Sinh ^ sign, measured * step.Cosh);
        norm = newNorm;
        other *= step.Coherence;
        return step.Evidence ^ sign;
    }

    /// <summary>Writes a pair's two signals side by side in 64 bits: first the even lanes', then the odd lanes'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Split(
        PairSignals pair, Vector512<float> evidence, Vector512<float> difference, Span<Vector512<ulong>> signals)
    {
        var common = evidence * pair.PerEvidence;
        var first = Vector512.MultiplyAddEstimate(difference, Vector512.Create(pair.FirstNoise), common).AsUInt64();
        var second = Vector512.MultiplyAddEstimate(difference, Vector512.Create(pair.SecondNoise), common).AsUInt64();
        var low = Vector512.Create((ulong)uint.MaxValue);
        signals[0] = Vector512.ConditionalSelect(low, first, second << 32);
        signals[1] = Vector512.ConditionalSelect(low, first >> 32, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyLane(int lane, Span<float> destination)
    {
        Span<ulong> pairs = MemoryMarshal.Cast<float, ulong>(destination);
        ref ulong source = ref MemoryMarshal.Cast<Vector512<ulong>, ulong>(tile.Span)[lane % 2 * Lanes / 2 + lane / 2];
        for (int index = 0; index < pairs.Length - 1; index += 2)
        {
            pairs[index] = Unsafe.Add(ref source, index * Lanes);
            pairs[index + 1] = Unsafe.Add(ref source, index * Lanes + Lanes);
        }
    }
}
