using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// One stream of shots from the gauge qubit alone, which is exact under Pauli errors. Random numbers and exponentials are
/// made for 16 ticks at a time, which leaves a few multiplications a sub-step to be done in order.
/// </summary>
internal sealed class GaugeEngine : IShotEngine
{
    private const int Lanes = RandomLanes.Count;
    private readonly ulong seed;
    private readonly PauliFrame frame;
    private readonly GaugeKick[] kicks;
    private readonly PairSignals xPair, zPair;
    private readonly Draw[] draws;
    private readonly float[] differences = new float[2 * Lanes];
    private RandomLanes random;
    private int nextLane;
    private bool readout;
    private float gaugeX, gaugeZ;

    public GaugeEngine(MeasurementModel measurement, NoiseModel noise, ulong seed)
    {
        int rounds = SubSteps.Rounds(measurement);
        this.seed = seed;
        frame = new PauliFrame(noise, measurement.TickPeriod);
        kicks = [.. Enumerable.Range(0, SubSteps.PerRound).Select(subStep => new GaugeKick(measurement, subStep, rounds))];
        (xPair, zPair) = (new PairSignals(measurement, 0), new PairSignals(measurement, 2));
        draws = new Draw[rounds * SubSteps.PerRound];
        Begin(0);
    }

    public long Tick => frame.Tick;

    public ErrorHistory Errors => frame.Errors;

    public void Begin(ulong shot)
    {
        var seeds = SplitMix.For(seed, shot);
        frame.Begin(seeds.Next());
        random.SeedAll(ref seeds);
        (gaugeX, gaugeZ, readout, nextLane) = (0, 1, false, Lanes);
    }

    public void Fill(Span<float> samples)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length % 4, 0);
        for (Span<float> rest = samples; !rest.IsEmpty;)
        {
            if (nextLane == Lanes)
            {
                DrawAhead();
            }

            int ticks = Math.Min(rest.Length / 4, Lanes - nextLane);
            Evolve(rest[..(4 * ticks)]);
            rest = rest[(4 * ticks)..];
        }

        frame.Apply(samples);
    }

    public void Inject(PauliError error) => frame.Inject(error);

    public void StartReadout() => (readout, nextLane) = (true, Lanes);

    public ShotOutcome Decode(bool flipGauge) => frame.Decode(gaugeZ, flipGauge);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawAhead()
    {
        // The draws come in twos, and an odd one at the end is dropped.
        for (int index = 0; index < draws.Length; index += 2)
        {
            var (first, second) = random.Normals();
            var (firstChoice, secondChoice) = random.Uniforms();
            Prepare(index, first, firstChoice);
            if (index + 1 < draws.Length)
            {
                Prepare(index + 1, second, secondChoice);
            }
        }

        var (xDifference, zDifference) = random.Normals();
        xDifference.CopyTo(differences, 0);
        zDifference.CopyTo(differences, Lanes);
        nextLane = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prepare(int index, Vector512<float> noise, Vector512<float> choice)
    {
        int subStep = index % SubSteps.PerRound;
        var on = Vector512.Create(readout && subStep % 2 == 0 ? 0f : 1f);
        ref Draw draw = ref draws[index];
        draw.Evidence = kicks[subStep].Evidence(noise, on);
        draw.Choice = choice;
        (draw.Cosh, draw.Sinh) = LaneMath.CoshSinh(draw.Evidence * on);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evolve(Span<float> samples)
    {
        float x = gaugeX, z = gaugeZ;
        float outer = readout ? 1 : kicks[0].Coherence, middle = readout ? 1 : kicks[2].Coherence, ofZ = kicks[1].Coherence;
        int lane = nextLane;
        for (int index = 0; index < samples.Length; index += 4, lane++)
        {
            float xEvidence = 0, zEvidence = 0;
            for (int first = 0; first < draws.Length; first += SubSteps.PerRound)
            {
                float trace = 1;
                xEvidence += Measure(ref draws[first], lane, ref trace, ref x, ref z, outer);
                zEvidence += Measure(ref draws[first + 1], lane, ref trace, ref z, ref x, ofZ);
                xEvidence += Measure(ref draws[first + 2], lane, ref trace, ref x, ref z, middle);
                zEvidence += Measure(ref draws[first + 3], lane, ref trace, ref z, ref x, ofZ);
                xEvidence += Measure(ref draws[first + 4], lane, ref trace, ref x, ref z, outer);

                // A long readout shrinks x without end, and subnormal numbers are slow on some processors.
                (x, z) = ((x + 1e-20f) / trace, z / trace);
            }

            samples[index] = xEvidence * xPair.PerEvidence + differences[lane] * xPair.FirstNoise;
            samples[index + 1] = xEvidence * xPair.PerEvidence + differences[lane] * xPair.SecondNoise;
            samples[index + 2] = zEvidence * zPair.PerEvidence + differences[Lanes + lane] * zPair.FirstNoise;
            samples[index + 3] = zEvidence * zPair.PerEvidence + differences[Lanes + lane] * zPair.SecondNoise;
        }

        (gaugeX, gaugeZ, nextLane) = (x, z, lane);
    }

    /// <summary>Chooses the outcome's sign from the state, then updates the unnormalised state by Bayes' rule with that outcome.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Measure(ref Draw draw, int lane, ref float trace, ref float measured, ref float other, float coherence)
    {
        // The sign is a coin toss, so it is applied as a bit and not as a branch.
        var sign = Vector128.CreateScalarUnsafe(measured - Lane(ref draw.Choice, lane) * trace) & Vector128.Create(-0f);
        float sinh = (Vector128.CreateScalarUnsafe(Lane(ref draw.Sinh, lane)) ^ sign).ToScalar(), cosh = Lane(ref draw.Cosh, lane);
        (trace, measured) = (MathF.FusedMultiplyAdd(measured, sinh, trace * cosh), MathF.FusedMultiplyAdd(trace, sinh, measured * cosh));
        other *= coherence;
        return (Vector128.CreateScalarUnsafe(Lane(ref draw.Evidence, lane)) ^ sign).ToScalar();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Lane(ref Vector512<float> vector, int lane) => Unsafe.Add(ref Unsafe.As<Vector512<float>, float>(ref vector), lane);

    [StructLayout(LayoutKind.Sequential)]
    private struct Draw
    {
        public Vector512<float> Evidence, Cosh, Sinh, Choice;
    }
}
