using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// One stream of shots from the gauge qubit alone, which is exact under Pauli errors. Random numbers and exponentials are
/// made for 16 ticks at a time, which leaves a few multiplications a sub-step to be done in order.
/// </summary>
internal sealed class GaugeEngine : IShotEngine
{
    /// <summary>Added to x, which a long readout shrinks without end: subnormal numbers are slow on some processors.</summary>
    public const float Floor = 1e-20f;

    /// <summary>Few enough for the unnormalised state to stay far from overflow.</summary>
    public const int StepsBetweenNorms = 8;

    private const int Lanes = RandomLanes.Count;
    private readonly ulong seed;
    private readonly GaugeDraws draws;
    private readonly PauliFrame frame;
    private readonly ShotPrefetcher<GaugeGroup>? prefetcher;
    private int nextLane, ticksAhead;
    private float gaugeX, gaugeZ;

    /// <param name="measurement">The channels.</param>
    /// <param name="noise">The errors.</param>
    /// <param name="seed">Fixes every shot.</param>
    /// <param name="ticksAhead">So many ticks of each shot's storage are made ahead.</param>
    public GaugeEngine(MeasurementModel measurement, NoiseModel noise, ulong seed, int ticksAhead = 0)
    {
        this.seed = seed;

        // Another seed, or the rest of a shot would repeat the noise of its start.
        prefetcher = ticksAhead > 0 ? new(() => new GaugeGroup(measurement, ~seed, ticksAhead)) : null;
        draws = new GaugeDraws(measurement);
        frame = new PauliFrame(noise, measurement, Code.BaconShor4);
        Begin(0);
    }

    public long Tick => frame.Tick;

    public ErrorHistory Errors => frame.Errors;

    public PauliString Net => frame.Net;

    public Action<PauliError, long>? OnError { get => frame.OnError; set => frame.OnError = value; }

    public void Begin(ulong shot)
    {
        var seeds = SplitMix.For(seed, shot);
        frame.Begin(ref seeds);
        draws.Random.SeedAll(ref seeds);
        draws.SwitchXPair(Vector512<float>.One);
        gaugeX = 0;
        gaugeZ = 1;
        nextLane = Lanes;
        prefetcher?.Begin(shot);
        ticksAhead = prefetcher?.Current.Ticks ?? 0;
    }

    public void Fill(Span<float> samples)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length % 4, 0);
        int ready = 4 * (int)Math.Clamp(ticksAhead - Tick, 0, samples.Length / 4);
        if (ready > 0)
        {
            prefetcher!.CopyTo((int)Tick, samples[..ready]);
            (gaugeX, gaugeZ) = prefetcher.Current.GaugeAfter((int)Tick + (ready / 4) - 1, prefetcher.Lane);
        }

        for (Span<float> rest = samples[ready..]; !rest.IsEmpty;)
        {
            if (nextLane == Lanes)
            {
                draws.Next();
                nextLane = 0;
            }

            int ticks = Math.Min(rest.Length / 4, Lanes - nextLane);
            Evolve(rest[..(4 * ticks)]);
            rest = rest[(4 * ticks)..];
        }

        frame.Apply(samples);
    }

    public void Inject(PauliError error) => frame.Inject(error);

    public void Pulse(PauliError pulse) => frame.Pulse(pulse);

    public void StartReadout()
    {
        draws.SwitchXPair(Vector512<float>.Zero);
        nextLane = Lanes;
        ticksAhead = 0;
    }

    public ShotOutcome Decode(bool flipGauge) => frame.Decode(gaugeZ, flipGauge);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evolve(Span<float> samples)
    {
        float x = gaugeX;
        float z = gaugeZ;
        Span<GaugeSubStep> steps = draws.Steps;
        PairSignals xPair = draws.XPair;
        PairSignals zPair = draws.ZPair;
        int lane = nextLane;
        for (int index = 0; index < samples.Length; index += 4, lane++)
        {
            float norm = 1;
            float xEvidence = Measure(ref steps[0], lane, ref norm, ref x, ref z);
            float zEvidence = 0;
            for (int last = 2; last < steps.Length; last += 2)
            {
                zEvidence += Measure(ref steps[last - 1], lane, ref norm, ref z, ref x);
                xEvidence += Measure(ref steps[last], lane, ref norm, ref x, ref z);
                if (last == steps.Length - 1 || last % StepsBetweenNorms == 0)
                {
                    x = (x + Floor) / norm;
                    z /= norm;
                    norm = 1;
                }
            }

            float xDifference = draws.XDifference.Lane(lane);
            float zDifference = draws.ZDifference.Lane(lane);
            samples[index] = xEvidence * xPair.PerEvidence + xDifference * xPair.FirstNoise;
            samples[index + 1] = xEvidence * xPair.PerEvidence + xDifference * xPair.SecondNoise;
            samples[index + 2] = zEvidence * zPair.PerEvidence + zDifference * zPair.FirstNoise;
            samples[index + 3] = zEvidence * zPair.PerEvidence + zDifference * zPair.SecondNoise;
        }

        gaugeX = x;
        gaugeZ = z;
        nextLane = lane;
    }

    /// <summary>Chooses the outcome's sign from the state, then updates the unnormalised state with that same outcome.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Measure(ref GaugeSubStep step, int lane, ref float norm, ref float measured, ref float other)
    {
        // The sign is a coin toss, so it is applied as a bit and not as a branch.
        float lead = float.MultiplyAddEstimate(-step.Choice.Lane(lane), norm, measured);
        float cosh = step.Cosh.Lane(lane);
        var sign = Vector128.CreateScalarUnsafe(lead) & Vector128.Create(-0f);
        float sinh = (Vector128.CreateScalarUnsafe(step.Sinh.Lane(lane)) ^ sign).ToScalar();
        float newNorm = float.MultiplyAddEstimate(measured, sinh, norm * cosh);
        measured = float.MultiplyAddEstimate(norm, sinh, measured * cosh);
        norm = newNorm;
        other *= step.Coherence.Lane(lane);
        return (Vector128.CreateScalarUnsafe(step.Evidence.Lane(lane)) ^ sign).ToScalar();
    }
}
