using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// The product E of a shot's Pauli errors. Measuring G on E·ψ is measuring ±G on ψ, so the gauge qubit can run as if
/// nothing had happened, while the channels that anticommute with E change sign.
/// </summary>
internal sealed class PauliFrame(NoiseModel noise, double tickPeriod)
{
    private readonly ErrorSchedule schedule = new(noise, tickPeriod);
    private PauliString product;
    private double gaugeDraw;

    public long Tick { get; private set; }

    public ErrorHistory Errors { get; private set; }

    public void Begin(ref SplitMix random)
    {
        schedule.Begin(random.Next());
        gaugeDraw = random.Uniform();
        product = default;
        Tick = 0;
        Errors = default;
    }

    public void Inject(PauliError error)
    {
        product *= error.Operator;
        Errors = Errors.With(error, Tick);
    }

    /// <summary>Turns the next ticks of an error-free record into this shot's.</summary>
    public void Apply(Span<float> samples)
    {
        while (!samples.IsEmpty)
        {
            while (schedule.NextTick <= Tick)
            {
                Inject(schedule.Take());
            }

            int ticks = (int)Math.Min(samples.Length / 4, schedule.NextTick - Tick);
            if (product != default)
            {
                FlipSigns(samples[..(4 * ticks)]);
            }

            samples = samples[(4 * ticks)..];
            Tick += ticks;
        }
    }

    /// <summary>Decodes a shot whose error-free gauge qubit has the Bloch component <paramref name="gaugeZ"/>.</summary>
    public ShotOutcome Decode(double gaugeZ, bool flipGauge)
    {
        bool minus = gaugeDraw > (1 + gaugeZ) / 2;
        PauliString decoded = EncodingCircuit.Decode(minus == flipGauge ? product : product * BaconShor.Gauge(0));
        return new ShotOutcome(Errors.Subspace, decoded.At(1), decoded.XBits & 0b111);
    }

    private void FlipSigns(Span<float> samples)
    {
        var signs = Vector128.Create(Sign(0), Sign(1), Sign(2), Sign(3));
        for (int index = 0; index < samples.Length; index += 4)
        {
            (Vector128.Create<float>(samples[index..]) * signs).CopyTo(samples[index..]);
        }
    }

    private float Sign(int channel) => product.Anticommutes(BaconShor.Gauge(channel)) ? -1 : 1;
}
