using System.Runtime.InteropServices;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Decoder.Tests;

/// <summary>A test bench: a decoder, the commands and notices that it gave, and simulated shots to feed it.</summary>
internal sealed class Bench : IDecoderSink
{
    public const int Storage = 1800;
    public const int Readout = 200;

    public static readonly MonitorSettings Planned = new()
    {
        Detector = new() { Integration = 35e-6 },
        Shot = new() { Storage = 180e-6 },
    };

    public Bench(MonitorSettings? settings = null) => Decoder = new ShotDecoder(settings ?? Planned, this);

    public ShotDecoder Decoder { get; }

    public List<Command> Commands { get; } = [];

    public List<Notice> Notices { get; } = [];

    public Command Verdict => Assert.Single(Commands, command => command.IsVerdict);

    /// <summary>One shot from the simulation, interleaved, with errors such as ("X1", 500) at their ticks.</summary>
    public static float[] Record(ulong seed, params (string Error, int Tick)[] errors) => Record(seed, Storage, errors);

    public static float[] Record(ulong seed, int storage, params (string Error, int Tick)[] errors)
    {
        var engine = new SimulationModel(new MeasurementModel(), new NoiseModel()).CreateEngine(seed);
        float[] record = new float[4 * (storage + Readout)];
        engine.Begin(0);
        foreach (var (name, tick) in errors)
        {
            engine.Fill(record.AsSpan((4 * (int)engine.Tick)..(4 * tick)));
            Assert.True(PauliError.TryParse(name, out var error));
            engine.Inject(error);
        }

        engine.Fill(record.AsSpan((4 * (int)engine.Tick)..(4 * storage)));
        engine.StartReadout();
        engine.Fill(record.AsSpan(4 * storage));
        return record;
    }

    public static Block Part(float[] record, int from, int to, ulong shot = 0) => new()
    {
        Shot = shot,
        First = (ulong)from,
        Type = SampleType.F32,
        Data = MemoryMarshal.AsBytes(record.AsSpan((4 * from)..(4 * to))),
        Phase = from >= Storage ? ShotPhase.Readout : ShotPhase.Storage,
        Last = 4 * to == record.Length,
    };

    /// <summary>A block that is marked neither readout nor last, wherever it lies.</summary>
    public static Block Unmarked(float[] record, int from, int to) =>
        Part(record, from, to) with { Phase = ShotPhase.Storage, Last = false };

    /// <summary>The white noise of the default rig, with no signal.</summary>
    public static float[] Noise(Random random, int ticks) => [.. Enumerable.Range(0, 4 * ticks)
        .Select(_ => (float)(Math.Sqrt(-20 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble())))];

    /// <summary>Sends ticks in blocks of 100.</summary>
    public Bench Feed(float[] record, int from = 0, int to = Storage + Readout, ulong shot = 0)
    {
        for (int first = from; first < to; first += 100)
        {
            Decoder.Accept(Part(record, first, Math.Min(to, first + 100), shot));
        }

        return this;
    }

    public void Send(in Command command) => Commands.Add(command);

    public void Note(in Notice notice) => Notices.Add(notice);
}
