using System.Numerics;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// The stochastic master equation in all 16 dimensions, unravelled into wavefunctions and jumps. The records and every average
/// are those of the density matrix, and each shot also knows which jumps it had.
/// </summary>
internal sealed class FullEngine : IShotEngine
{
    private readonly ulong seed;
    private readonly FullMeasurement measurement;
    private readonly ErrorSchedule schedule;
    private readonly double[] relaxationPerTick;
    private readonly double totalRelaxationPerTick;
    private readonly Vector512<float>[] damping;
    private FourQubitState state;
    private ErrorHistory errors;
    private SplitMix random;
    private ulong decodingSeed;
    private double nextRelaxation;

    public FullEngine(MeasurementModel measurement, NoiseModel noise, ulong seed)
    {
        this.seed = seed;
        this.measurement = new FullMeasurement(measurement);
        schedule = new ErrorSchedule(noise, measurement.TickPeriod, Code.BaconShor4);
        relaxationPerTick = [.. Enumerable.Range(0, 4).Select(qubit => noise.Relaxation[qubit] * measurement.TickPeriod)];
        totalRelaxationPerTick = relaxationPerTick.Sum();

        // The no-jump evolution, with a factor for each qubit. Rounding their product would outweigh its logical effect.
        damping =
        [
            .. from qubit in Enumerable.Range(1, 4)
               let loss = (float)(1 - Math.Exp(-relaxationPerTick[qubit - 1] / 2))
               where loss > 0
               select Vector512<float>.One - FourQubitState.Excited(qubit) * loss,
        ];
        Begin(0);
    }

    public long Tick { get; private set; }

    public ErrorHistory Errors => errors with { Subspace = LikeliestSubspace() };

    public PauliString Net { get; private set; }

    public Action<PauliError, long>? OnError { get; set; }

    public FourQubitState State => state;

    /// <summary>False leaves out random jumps, for a caller that places them itself and weights the shots.</summary>
    public bool RandomJumps { get; init; } = true;

    public void Begin(ulong shot) => Begin(shot, FourQubitState.Entangled);

    public void Begin(ulong shot, FourQubitState start)
    {
        random = SplitMix.For(seed, shot);
        schedule.Begin(random.Next());
        measurement.Begin(ref random);
        decodingSeed = random.Next();
        nextRelaxation = random.Exponential() / totalRelaxationPerTick;
        state = start;
        errors = default;
        Net = default;
        Tick = 0;
    }

    public void Fill(Span<float> samples)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length % 4, 0);
        for (int index = 0; index < samples.Length; index += 4, Tick++)
        {
            if (RandomJumps && (schedule.NextTick <= Tick || nextRelaxation < Tick + 1))
            {
                ApplyDueJumps();
            }

            foreach (var factors in damping)
            {
                state.Scale(factors);
            }

            measurement.Measure(ref state).CopyTo(samples[index..]);
        }
    }

    public void Inject(PauliError error)
    {
        Pulse(error);
        errors = errors.With(error, Tick);
        OnError?.Invoke(error, Tick);
    }

    public void Pulse(PauliError pulse)
    {
        state = state.After(new LaneOperator(pulse.Operator));
        Net *= pulse.Operator;
    }

    /// <summary>The probability that the qubit is in |1⟩. It relaxes at μ times this.</summary>
    public double Excitation(int qubit) => Vector512.Dot(state.Populations, FourQubitState.Excited(qubit));

    /// <summary>Lets a qubit whose <see cref="Excitation"/> is above 0 fall to |0⟩.</summary>
    public void Relax(int qubit)
    {
        state.Scale(FourQubitState.Excited(qubit));
        state.Normalise();
        Inject(new PauliError(Syndrome.X, qubit));
    }

    public void StartReadout() => measurement.StartReadout();

    public ShotOutcome Decode(bool flipGauge)
    {
        // Reads the ancillas, and which of the four Bell states qubit 1 forms with its partner.
        FourQubitState decoded = (flipGauge ? state.After(new LaneOperator(BaconShor.Gauge(0))) : state).Decoded();
        Span<double> weights = stackalloc double[32];
        int one = PauliString.Bit(1);

        // An outcome holds the three ancillas in its high bits, and the logical error in its low two.
        for (int outcome = 0; outcome < weights.Length; outcome++)
        {
            int ancillas = outcome >> 2;
            var logical = PauliString.On(1, (Syndrome)(outcome & 3));
            Complex amplitude = decoded.Amplitude(0, ancillas ^ logical.XBits)
                + logical.Sign(one) * decoded.Amplitude(1, ancillas ^ logical.XBits ^ one);
            weights[outcome] = amplitude.Real * amplitude.Real + amplitude.Imaginary * amplitude.Imaginary;
        }

        int chosen = new SplitMix(decodingSeed).Choose(weights);
        return new ShotOutcome(BaconShor.SubspaceOfAncillas(chosen >> 2), (Syndrome)(chosen & 3), chosen >> 2);
    }

    private void ApplyDueJumps()
    {
        while (schedule.NextTick <= Tick)
        {
            Inject(schedule.Take().Error);
        }

        // Chances to relax come at the full rate μ, and are taken as often as the qubit is excited.
        for (; nextRelaxation < Tick + 1; nextRelaxation += random.Exponential() / totalRelaxationPerTick)
        {
            int qubit = 1 + random.Choose(relaxationPerTick);
            if (random.Uniform() < Excitation(qubit))
            {
                Relax(qubit);
            }
        }
    }

    private Syndrome LikeliestSubspace() =>
        (state.Expectation(BaconShor.Gauge(2) * BaconShor.Gauge(3)) < 0 ? Syndrome.X : Syndrome.None)
        ^ (state.Expectation(BaconShor.Gauge(0) * BaconShor.Gauge(1)) < 0 ? Syndrome.Z : Syndrome.None);
}
