using SyndromeMonitor.Decoder;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Calibration.Tests;

/// <summary>Seeded, normalised signals of a rig whose parameters are known. Times are in seconds.</summary>
internal sealed record SimulatedRig(double TauM = 1e-6, double Efficiency = 0.5, double Tick = 100e-9)
{
    public const int ChunkTicks = Signals.MaxChunk;

    public NoiseModel Noise { get; init; } = new();

    public double? Bandwidth { get; init; }

    /// <summary>In radians. With it, a recording has I and Q of each channel.</summary>
    public PerChannel? IqAngle { get; init; }

    public ulong Seed { get; init; } = 1;

    /// <summary>γ = 2Γ = 1/(ητm), per tick.</summary>
    public double DecayPerTick => Tick / (Efficiency * TauM);

    /// <summary>The settings of a monitor that knows the rig.</summary>
    public MonitorSettings Monitor => new()
    {
        Input = new() { SamplePeriod = Tick },
        Measurement = new() { TauM = TauM, Efficiency = Efficiency },
    };

    public ShotSignal CreateSignal() => new(new RigSettings
    {
        Model = new SimulationModel(new MeasurementModel { TickPeriod = Tick, TauM = TauM, Efficiency = Efficiency }, Noise),
        Defects = new Defects { Bandwidth = Bandwidth is { } corner ? corner : default(PerChannel?), IqAngle = IqAngle },
        Seed = Seed,
    });

    public MemoryTrace Record(int shots, int storageTicks, int readoutTicks = 0)
    {
        var signal = CreateSignal();
        float[] Shot(int number)
        {
            signal.Begin((ulong)number);
            float[] storage = Samples(signal, storageTicks);
            signal.Engine.StartReadout();
            return [.. storage, .. Samples(signal, readoutTicks)];
        }

        return MemoryTrace.Of(signal.Columns, [.. Enumerable.Range(0, shots).Select(Shot)]);
    }

    /// <summary>One shot of about this many τm, the same each time that it is read.</summary>
    public IEnumerable<(bool Starts, Signals Steps)> Steps(double lengthInTauM)
    {
        var signal = CreateSignal();
        signal.Begin(0);
        foreach (var (index, chunk) in Chunks(signal, (int)(lengthInTauM * TauM / Tick / ChunkTicks)).Index())
        {
            yield return (index == 0, chunk);
        }
    }

    /// <summary>The signal's next chunks, with a row for each channel. Each is valid until the next.</summary>
    public static IEnumerable<Signals> Chunks(ShotSignal signal, int count)
    {
        var rows = Signals.Allocate(4).Slice(0, ChunkTicks);
        for (int chunk = 0; chunk < count; chunk++)
        {
            var samples = signal.Next(ChunkTicks);
            for (int at = 0; at < samples.Length; at++)
            {
                rows[at % 4][at / 4] = samples[at];
            }

            yield return rows;
        }
    }

    private static float[] Samples(ShotSignal signal, int ticks)
    {
        float[] samples = new float[signal.Columns * ticks];
        for (int first = 0; first < ticks; first += ChunkTicks)
        {
            signal.Next(Math.Min(ChunkTicks, ticks - first)).CopyTo(samples.AsSpan(signal.Columns * first));
        }

        return samples;
    }
}
