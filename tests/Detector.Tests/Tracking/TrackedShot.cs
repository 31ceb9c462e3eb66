using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Detector.Tests;

/// <summary>A tracker that is fed by the simulation or with made-up steps. Times are in units of τm.</summary>
internal sealed class TrackedShot
{
    private readonly Signals rows;

    public TrackedShot(CorrectorSetup setup, NoiseModel? noise = null)
    {
        Code = setup.Code;
        var given = setup.Measurement;
        MeasurementModel model = new() { TickPeriod = setup.StepPeriod, TauM = given.TauM, Efficiency = given.Efficiency };
        Engine = new SimulationModel(model, noise ?? new()) { Code = Code, Initial = setup.Initial }.CreateEngine(seed: 1);
        Tracker = TrackerDesign.Choose(setup).Create();
        rows = Signals.Allocate(Code.ChannelCount);
    }

    public Code Code { get; }

    public IShotEngine Engine { get; }

    public ICorrector Tracker { get; }

    /// <summary>With their steps counted from the start of the shot.</summary>
    public List<Alarm> Alarms { get; } = [];

    public int Steps { get; private set; }

    public static Code Named(int qubits) => qubits == 3 ? Code.BitFlip3 : Code.BaconShor9;

    public static CorrectorSetup Setup(int qubits, DetectorSettings? detector = null, double efficiency = 1, double step = 0.1) =>
        new(Named(qubits), new() { TauM = 1, Efficiency = efficiency }, detector ?? new(), step);

    /// <summary>Priors with the same rate of X and of Z errors on every qubit.</summary>
    public static PauliRates[] Rates(int qubits, double rate) => [.. Enumerable.Repeat(new PauliRates(rate, 0, rate), qubits)];

    public void Begin(int shot)
    {
        Engine.Begin((ulong)shot);
        Tracker.Reset();
        Alarms.Clear();
        Steps = 0;
    }

    /// <summary>The next steps of the simulation, interleaved.</summary>
    public float[] Simulate(int steps)
    {
        float[] record = new float[steps * Code.ChannelCount];
        Engine.Fill(record);
        return record;
    }

    public void Run(int steps) => Take(Simulate(steps));

    /// <summary>Takes steps without noise, of the qubits with these flips.</summary>
    public void Hold(PauliString flips, int steps, float size = 1)
    {
        float[] step = [.. Code.AllChannels.Members.Select(channel => Code.Flipped(flips).Contains(channel) ? -size : size)];
        Take([.. Enumerable.Repeat(step, steps).SelectMany(values => values)]);
    }

    public void Take(ReadOnlySpan<float> record, int chunk = Signals.MaxChunk)
    {
        int channels = Code.ChannelCount;
        while (!record.IsEmpty)
        {
            int steps = Math.Min(chunk, record.Length / channels);
            for (int index = 0; index < steps * channels; index++)
            {
                rows[index % channels][index / channels] = record[index];
            }

            Tracker.Load(rows.Slice(0, steps));
            while (Tracker.TryFindAlarm(out var alarm))
            {
                Alarms.Add(alarm with { Step = Steps + alarm.Step });
            }

            Steps += steps;
            record = record[(steps * channels)..];
        }
    }
}
