using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Detector.Tests;

/// <summary>A published detector and the simulated qubits that it watches. Times are in units of τm.</summary>
internal sealed class PublishedBench
{
    private readonly Signals rows;
    private readonly float[] ticks;
    private readonly int channels;

    public PublishedBench(CorrectorSetup setup, NoiseModel? noise = null)
    {
        var measurement = new MeasurementModel
        {
            TickPeriod = setup.StepPeriod,
            TauM = setup.Measurement.TauM,
            Efficiency = setup.Measurement.Efficiency,
        };
        channels = setup.Code.ChannelCount;
        rows = Signals.Allocate(channels);
        ticks = new float[channels * Signals.MaxChunk];
        Design = PublishedDesign.Choose(setup);
        Corrector = Design.Create();
        var model = new SimulationModel(measurement, noise ?? new()) { Code = setup.Code, Initial = setup.Initial };
        Engine = model.CreateEngine(seed: 1);
    }

    public PublishedDesign Design { get; }

    public ICorrector Corrector { get; }

    public IShotEngine Engine { get; }

    /// <summary>Those of this shot, with their steps counted from its start.</summary>
    public List<Alarm> Alarms { get; } = [];

    public int Step { get; private set; }

    /// <summary>The waveform's last value in each row.</summary>
    public float[] Latest => [.. Enumerable.Range(0, Corrector.WaveformRows).Select(row => Corrector.Waveform[row][^1])];

    public static CorrectorSetup Setup(Code code, DetectorSettings detector, double efficiency = 1, double step = 0.1) =>
        new(code, new MeasurementSettings { TauM = 1, Efficiency = efficiency }, detector, step);

    public static Code Named(string name) => Code.All.Single(code => code.Name == name);

    public void Begin(int shot)
    {
        Engine.Begin((ulong)shot);
        Corrector.Reset();
        Alarms.Clear();
        Step = 0;
    }

    /// <summary>The engine's next ticks, which the detector is not given.</summary>
    public float[] Record(int steps)
    {
        float[] record = new float[steps * channels];
        Engine.Fill(record);
        return record;
    }

    /// <summary>Passes the engine's next ticks to the detector.</summary>
    public void Run(int steps)
    {
        for (; steps > 0; steps -= Signals.MaxChunk)
        {
            Span<float> chunk = ticks.AsSpan(0, channels * Math.Min(steps, Signals.MaxChunk));
            Engine.Fill(chunk);
            Feed(chunk);
        }
    }

    /// <summary>Gives the detector these ticks, so many at a time.</summary>
    public void Feed(ReadOnlySpan<float> record, int chunk = Signals.MaxChunk)
    {
        while (!record.IsEmpty)
        {
            Signals steps = rows.Slice(0, Math.Min(chunk, record.Length / channels));
            for (int channel = 0; channel < channels; channel++)
            {
                Span<float> row = steps[channel];
                for (int n = 0; n < row.Length; n++)
                {
                    row[n] = record[(n * channels) + channel];
                }
            }

            Corrector.Load(steps);
            while (Corrector.TryFindAlarm(out Alarm alarm))
            {
                Alarms.Add(alarm with { Step = Step + alarm.Step });
            }

            Step += steps.Length;
            record = record[(steps.Length * channels)..];
        }
    }

    /// <summary>Gives it signals without noise after an error, at the level that makes each stabilizer's mean right.</summary>
    public void FeedQuiet(PauliString error, int steps)
    {
        ChannelSet flipped = Design.Setup.Code.Flipped(error);
        float level = (float)Math.Cbrt(Design.Noise[0].Mean);
        Feed([.. Enumerable.Range(0, steps * channels).Select(index => flipped.Contains(index % channels) ? -level : level)]);
    }
}
