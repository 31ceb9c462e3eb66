using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Decoder.Tests;

/// <summary>A simulated rig of a correcting code, and the settings that fit it. Times are in seconds.</summary>
internal sealed record CodeRig(Code Code)
{
    public double Tick { get; init; } = 0.1e-6;

    public double TauM { get; init; } = 1e-6;

    public double Efficiency { get; init; } = 0.5;

    public int StorageTicks { get; init; } = 1800;

    public string? Initial { get; init; }

    /// <summary>The monitor is not told of it.</summary>
    public NoiseModel Noise { get; init; } = new();

    /// <summary>The time constant of its amplifiers.</summary>
    public double Amplifier { get; init; }

    /// <summary>The evidence does not depend on the detector, and the correlator is the quicker for nine qubits.</summary>
    public MonitorSettings Settings => new()
    {
        Input = new() { Code = Code, SamplePeriod = Tick },
        Measurement = new() { TauM = TauM, Efficiency = Efficiency },
        Detector = Code.HasReadout ? new() { Integration = 60 * TauM, TauC = TauM / 3 } : new() { Kind = DetectorKind.Bayes },
        Shot = new() { Storage = StorageTicks * Tick, Initial = Initial },
    };

    public static CodeRig Named(string name) => name switch
    {
        "three" => new(Code.BitFlip3),
        "three from 100" => new(Code.BitFlip3) { Initial = "100" },
        "three transmons" => Transmons(Code.BitFlip3),
        "three short" => new(Code.BitFlip3) { Tick = 32e-9, TauM = 0.9e-6, StorageTicks = 144, Amplifier = 0.1e-6 },
        "three short, flipped" => Named("three short") with { Noise = new() { Injected = [new(new(Syndrome.X, 2), 1.5e-6)] } },
        "nine" => new(Code.BaconShor9),
        "nine ideal" => new(Code.BaconShor9) { Efficiency = 1, StorageTicks = 1000 },
        "nine transmons" => Transmons(Code.BaconShor9),
        _ => throw new ArgumentException(name),
    };

    /// <summary>The worst qubits that must pass: T1 = 20 µs and Tφ = 40 µs, stored for 32 µs.</summary>
    public static CodeRig Transmons(Code code) => new(code)
    {
        Tick = 0.04e-6,
        TauM = 0.6e-6,
        Efficiency = 0.35,
        StorageTicks = 800,
        Amplifier = 0.06e-6,
        Initial = code.HasReadout ? null : "111",
        Noise = new()
        {
            Relaxation = PerQubit.From(_ => 1 / 20e-6, code.Qubits),
            Dephasing = PerQubit.From(_ => 1 / 40e-6, code.Qubits),
        },
    };

    /// <summary>Whole shots, interleaved, one after another without end.</summary>
    public IEnumerable<float[]> Shots(ulong seed)
    {
        var measurement = new MeasurementModel { TickPeriod = Tick, TauM = TauM, Efficiency = Efficiency };
        var model = new SimulationModel(measurement, Noise) { Code = Code, Initial = PauliString.OfBits(Initial) };
        var engine = model.CreateEngine(seed);
        int channels = Code.ChannelCount;
        int readoutTicks = (int)Settings.ReadoutTicks;
        float kept = (float)Math.Exp(-Tick / Amplifier);
        for (ulong shot = 0; ; shot++)
        {
            float[] record = new float[channels * (StorageTicks + readoutTicks)];
            engine.Begin(shot);
            engine.Fill(record.AsSpan(0, channels * StorageTicks));
            if (readoutTicks > 0)
            {
                engine.StartReadout();
                engine.Fill(record.AsSpan(channels * StorageTicks));
            }

            for (int index = 0; kept > 0 && index < record.Length; index++)
            {
                record[index] = ((1 - kept) * record[index]) + (index < channels ? 0 : kept * record[index - channels]);
            }

            yield return record;
        }
    }

    /// <summary>The same with a fault such as "off Z12" or "swap Z14 X12", or one on all channels such as "offset 1".</summary>
    public IEnumerable<float[]> Shots(ulong seed, string fault)
    {
        string[] words = fault.Split(' ');
        int[] named = [.. words.Select(Code.IndexOf).Where(channel => channel >= 0)];
        float size = float.TryParse(words[^1], System.Globalization.CultureInfo.InvariantCulture, out float number) ? number : 0;
        int channels = Code.ChannelCount;
        var random = new Random((int)seed);
        foreach (float[] record in Shots(seed))
        {
            int ticks = record.Length / channels;
            float[] noise = words[0] is "off" or "no-readout" or "pickup" ? Bench.Noise(random, record.Length / 4) : record;
            float Noise(int index) => noise[index] * (float)Math.Sqrt(TauM / Tick / 10);
            float sign = (2 * random.Next(2)) - 1;
            float Damaged(int index, int tick, int channel) => words[0] switch
            {
                "off" => Noise(index),
                "no-readout" => tick < StorageTicks ? record[index] : Noise(index),
                "gain" => record[index] * size,
                "offset" => record[index] + size,
                "hum" => record[index] + (size * sign),
                "pickup" => record[index] + (size * Noise(tick)),
                "swap" => record[index - channel + named[Array.IndexOf(named, channel) ^ 1]],
                "copy" => record[index - channel + named[0]],
                "planar" => record[(((index / (100 * channels) * 100) + (index % 100)) * channels) + (index / 100 % channels)],
                "late" => record[((tick + (int)size) % ticks * channels) + channel],
                _ => throw new ArgumentException(fault),
            };
            float[] damaged = [.. record];
            foreach (int channel in named.Length > 0 ? named : Enumerable.Range(0, channels))
            {
                for (int tick = 0; tick < ticks; tick++)
                {
                    damaged[(tick * channels) + channel] = Damaged((tick * channels) + channel, tick, channel);
                }
            }

            yield return damaged;
        }
    }
}
