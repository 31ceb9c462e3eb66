namespace SyndromeMonitor.Simulation;

/// <summary>
/// The product E of a shot's Pauli errors and pulses. Measuring G on E·ψ is measuring ±G on ψ, so the gauge qubits can run as
/// if nothing had happened, while the channels that anticommute with E change sign.
/// </summary>
internal sealed class PauliFrame(NoiseModel noise, MeasurementModel measurement, Code code, PauliString initial = default)
{
    private readonly ErrorSchedule schedule = new(noise, measurement.TickPeriod, code);
    private readonly SignPattern signs = new(code.ChannelCount);
    private readonly SlowFlips? slowFlips = measurement.FlipTime > 0 ? new(measurement, code.ChannelCount) : null;
    private double gaugeDraw;

    public long Tick { get; private set; }

    public ErrorHistory Errors { get; private set; }

    public PauliString Net { get; private set; }

    public Action<PauliError, long>? OnError { get; set; }

    /// <summary>The channels that read opposite to a shot that started in 0 and had no error.</summary>
    public ChannelSet Flipped => signs.Negative;

    public void Begin(ref SplitMix random)
    {
        ulong seed = random.Next();
        schedule.Begin(seed);
        slowFlips?.Begin(~seed);
        gaugeDraw = random.Uniform();
        Net = default;
        Tick = 0;
        Errors = default;
        signs.Set(code.Flipped(initial));
    }

    /// <summary>What the code does not protect from is left out: it changes no signal and no verdict.</summary>
    public void Inject(PauliError error)
    {
        error = error with { Kind = error.Kind & code.Protects };
        if (error.Kind != Syndrome.None)
        {
            Pulse(error);
            Errors = Errors.With(error, Tick);
            OnError?.Invoke(error, Tick);
        }
    }

    public void Pulse(PauliError pulse)
    {
        Net *= PauliString.On(pulse.Qubit, pulse.Kind & code.Protects);
        signs.Set(code.Flipped(initial * Net));
        slowFlips?.Flip(code.Flipped(pulse.Operator));
    }

    /// <summary>Turns the next ticks of an error-free record into this shot's.</summary>
    public void Apply(Span<float> samples)
    {
        int channels = code.ChannelCount;
        while (!samples.IsEmpty)
        {
            while (schedule.NextTick <= Tick)
            {
                var (error, isDecay) = schedule.Take();
                if (!isDecay || (initial * Net).At(error.Qubit) == Syndrome.X)
                {
                    Inject(error);
                }
            }

            int ticks = (int)Math.Min(samples.Length / channels, schedule.NextTick - Tick);
            signs.Apply(samples[..(channels * ticks)]);
            slowFlips?.Apply(samples[..(channels * ticks)]);
            samples = samples[(channels * ticks)..];
            Tick += ticks;
        }
    }

    /// <summary>Decodes four qubits whose error-free gauge qubit has the Bloch component <paramref name="gaugeZ"/>.</summary>
    public ShotOutcome Decode(double gaugeZ, bool flipGauge)
    {
        bool minus = gaugeDraw > (1 + gaugeZ) / 2;
        PauliString decoded = EncodingCircuit.Decode(minus == flipGauge ? Net : Net * BaconShor.Gauge(0));
        return new ShotOutcome(Errors.Subspace, decoded.At(1), decoded.XBits & 0b111);
    }
}
