using MathNet.Numerics.Distributions;
using SyndromeMonitor.Decoder;

namespace SyndromeMonitor.Calibration.Tests;

/// <summary>Raw parities of three bits, made without the simulation. Times are in ticks.</summary>
internal sealed record ParityRecord(int Shots, int Ticks, double TauM = 10)
{
    public const double Tick = 100e-9;

    /// <summary>From the shot's number: a bit for each qubit, qubit 1 lowest.</summary>
    public Func<int, int> Initial { get; init; } = _ => 0;

    /// <summary>From the shot's number: the bits that are flipped halfway.</summary>
    public Func<int, int> Injected { get; init; } = _ => 0;

    public double[] Flips { get; init; } = [0, 0, 0];

    public double[] Decays { get; init; } = [0, 0, 0];

    public double[] Gain { get; init; } = [1, 1];

    public double[] Offset { get; init; } = [0, 0];

    /// <summary>What the amplifier keeps of the tick before.</summary>
    public double Pole { get; init; }

    /// <summary>The time in which the raw values rise from 0.</summary>
    public double RingUp { get; init; }

    public static MonitorSettings Settings => MonitorSettings.For(Code.BitFlip3);

    public MemoryTrace Trace()
    {
        var random = new Random(1);
        return MemoryTrace.Of(2, [.. Enumerable.Range(0, Shots).Select(shot => Shot(shot, random))]);
    }

    public ParityCalibration Calibrate(MonitorSettings? given = null, bool gain = false, bool offset = false) =>
        new ParityCalibrator(Trace(), given ?? Settings, TestContext.Current.CancellationToken)
        {
            GainIsGiven = gain,
            OffsetIsGiven = offset,
        }.Run();

    private float[] Shot(int shot, Random random)
    {
        float[] samples = new float[2 * Ticks];
        double[] amplified = new double[2];
        int bits = Initial(shot);
        for (int tick = -40; tick < Ticks; tick++)
        {
            bits ^= tick == Ticks / 2 ? Injected(shot) : 0;
            for (int qubit = 0; qubit < 3 && tick >= 0; qubit++)
            {
                bits ^= random.NextDouble() < Flips[qubit] + (((bits >> qubit) & 1) * Decays[qubit]) ? 1 << qubit : 0;
            }

            for (int channel = 0; channel < 2; channel++)
            {
                int parity = ((bits >> channel) & 3) is 0 or 3 ? 1 : -1;
                amplified[channel] += (1 - Pole) * (Normal.Sample(random, parity, Math.Sqrt(TauM)) - amplified[channel]);
                double missing = (Offset[channel] + (Gain[channel] * parity)) * Math.Exp(-(tick + 0.5) / RingUp);
                double raw = Offset[channel] + (Gain[channel] * amplified[channel]) - missing;
                samples[(2 * Math.Max(0, tick)) + channel] = (float)raw;
            }
        }

        return samples;
    }
}
