using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Detector.Tests;

/// <summary>Times are in units of τm.</summary>
public class BayesDetectorTests
{
    private static readonly MeasurementSettings Unequal =
        new() { TauM = new(0.8, 1.1, 1.3, 0.9), Efficiency = new(0.4, 0.9, 0.6, 1) };

    private static readonly PauliRates[] Rates =
        [new(4e-4, 1e-4, 2e-4), new(1e-4, 3e-4, 5e-4), new(2e-4, 1e-4, 1e-4), new(1e-4, 2e-4, 1e-4)];

    [Theory]
    [InlineData("X2", VectorWidth.Bits512)]
    [InlineData("Y3", VectorWidth.Bits256)]
    [InlineData("Z4", VectorWidth.Bits128)]
    public void It_matches_the_density_matrix_filter_up_to_the_alarm(string error, VectorWidth width)
    {
        var design = Design(Unequal, 0.1);
        var detector = Create(design, width);
        var reference = Reference(design);
        float[] record = Record(design, error, errorTick: 150, ticks: 700);
        var (rows, alarm) = Run(detector, record, chunk: 100);
        for (int tick = 0; tick < rows.Count; tick++)
        {
            reference.Take(record.AsSpan(4 * tick, 4));
            AssertClose(reference, rows[tick], 1e-3);
            Assert.Equal(tick == rows.Count - 1, reference.Probability(Syndrome.None) < design.ProbabilityThreshold);
        }

        var likeliest = Enum.GetValues<Syndrome>().MaxBy(reference.Probability);
        double anyError = 1 - reference.Probability(Syndrome.None);
        Assert.Equal(likeliest, alarm!.Value.Error);
        Assert.Equal(reference.Probability(likeliest) / anyError, alarm.Value.Probability!.Value, 1e-3);
        Assert.Equal(reference.Age(likeliest), alarm.Value.Age!.Value, 0.1);
    }

    [Theory]
    [InlineData(1, 0.1)]
    [InlineData(0.3, 0.01)]
    public void It_matches_the_textbook_filter_where_little_dephases_within_a_tick(double efficiency, double period)
    {
        var design = Design(new() { TauM = 1, Efficiency = efficiency }, period);
        double coherence = Math.Exp((-((1 / efficiency) - 1) * period / 2) - (period * period / 4));
        var reference = new DensityMatrixFilter(tauM: 1, period, Rates) { Coherence = coherence };
        float[] record = Record(design, "Y1", errorTick: 300, ticks: 700);
        foreach (var (tick, row) in Run(Create(design), record, chunk: 256).Rows.Index())
        {
            reference.Take(record.AsSpan(4 * tick, 4));
            AssertClose(reference, row, 0.1);
        }
    }

    [Theory]
    [InlineData("Z1", 270)]
    [InlineData("X3", 290)]
    [InlineData("X3", 400)]
    public void It_matches_the_density_matrix_filter_through_the_readout(string error, int errorTick)
    {
        const int Storage = 300;
        const int Ticks = 500;
        var design = Design(Unequal, 0.1);
        var detector = Create(design);
        var reference = Reference(design);
        float[] record = Record(design, error, errorTick, Ticks, Storage);
        Assert.Null(Run(detector, record[..(4 * Storage)], chunk: 77).Alarm);
        detector.ReadOut(Planar(record.AsSpan(4 * Storage)));
        for (int tick = 0; tick < Ticks; tick++)
        {
            if (tick == Storage)
            {
                reference.Size = 1;
                reference.Coherence = 1;
            }

            reference.Take(record.AsSpan(4 * tick, 4), readout: tick >= Storage);
        }

        Assert.All(Enum.GetValues<Syndrome>(), subspace =>
        {
            double lateError = detector.EstimateLateError(subspace)!.Value.LateError;
            Assert.Equal(0, Math.Log(lateError / (1 - reference.Probability(subspace))), 2e-3);
        });
    }

    [Fact]
    public void Cutting_the_steps_into_other_chunks_changes_nothing()
    {
        var design = BayesDesign.Choose(Unequal, new() { Whitening = [[0.1], [], [0.1, -0.05, 0.02, 0.01], [0.05, 0]] }, 0.1);
        float[] record = Record(design, "Z2", errorTick: 600, ticks: 1200);
        var whole = Run(Create(design), record, chunk: 256);
        foreach (int chunk in new[] { 1, 3, 17, 63, 64, 65, 255 })
        {
            var cut = Run(Create(design), record, chunk);
            Assert.Equal(whole.Rows, cut.Rows);
            Assert.Equal(whole.Alarm!.Value with { Step = 0 }, cut.Alarm!.Value with { Step = 0 });
        }
    }

    [Fact]
    public void Whitening_undoes_the_filter_that_it_describes()
    {
        var design = Design(Unequal, 0.1);
        float[] record = Record(design, "X1", errorTick: 200, ticks: 800);
        float[] coloured = new float[8 + record.Length];
        for (int index = 0; index < record.Length; index++)
        {
            coloured[index + 8] = (0.8f * coloured[index + 4]) - (0.2f * coloured[index]) + (0.4f * record[index]);
        }

        double[] weights = [0.8, -0.2];
        var whitened = Run(Create(design with { Whitening = [weights, weights, weights, weights] }), coloured[8..], chunk: 50);
        Assert.Equal(Run(Create(design), record, chunk: 50).Rows, whitened.Rows, (a, b) =>
            a.Zip(b).All(pair => Math.Abs((pair.First / pair.Second) - 1) < 1e-3));
    }

    [Fact]
    public void An_error_that_the_priors_rule_out_is_still_caught()
    {
        var design = BayesDesign.Choose(Unequal, new() { ErrorRates = [new(0, 0, 1e-3), default, default, default] }, 0.1);
        Assert.Equal(Syndrome.X, Run(Create(design), Record(design, "X4", errorTick: 200, ticks: 700), chunk: 256).Alarm?.Error);
    }

    [Theory]
    [InlineData(1e6f, 1e6f)]
    [InlineData(3e38f, -3e38f)]
    [InlineData(0, 0)]
    [InlineData(30, 0)]
    public void Unphysical_signals_leave_the_probabilities_between_0_and_1(float x, float z)
    {
        var detector = Create(BayesDesign.Choose(new() { TauM = 1, Efficiency = 1 }, new(), 0.01));
        detector.Disarm();
        float Z13(int tick) => tick / 1000 % 2 == 0 ? z : -z;
        float[] record = [.. Enumerable.Range(0, 5000).SelectMany(tick => new[] { x, x, Z13(tick), z })];
        Assert.All(Run(detector, record, chunk: 256).Rows, row =>
            Assert.True(row.All(value => value >= 0) && Math.Abs(row.Sum() - 1) < 1e-5));
    }

    private static BayesDesign Design(MeasurementSettings measurement, double tick)
    {
        var design = BayesDesign.Choose(measurement, new() { ErrorRates = Rates, Threshold = 1e7 }, tick);

        // This turns the gain control off, since the reference filter has none.
        return design with { MeanSquare = double.PositiveInfinity };
    }

    private static BayesDetector Create(BayesDesign design, VectorWidth width = VectorWidth.Auto) =>
        new(design, new Correlator(new CorrelatorShape(design.StepPeriod, 0.3, 30, 0.7)), 1, width) { KeepsWaveform = true };

    private static DensityMatrixFilter Reference(BayesDesign design) =>
        new(design.Measurement.TauM, design.StepPeriod, Rates)
        {
            Size = PerChannel.From(channel => design.StepModel(channel / 2).Size),
            Coherence = PerChannel.From(channel => Math.Sqrt(design.StepModel(1 - (channel / 2)).Coherence)),
        };

    private static void AssertClose(DensityMatrixFilter reference, float[] row, double relative) =>
        Assert.All(Enum.GetValues<Syndrome>(), subspace =>
            Assert.Equal(0, Math.Log(row[(int)subspace] / reference.Probability(subspace)), relative));

    private static float[] Record(BayesDesign design, string error, int errorTick, int ticks, int storage = int.MaxValue)
    {
        var measurement = new MeasurementModel
        {
            TickPeriod = design.StepPeriod,
            TauM = design.Measurement.TauM,
            Efficiency = design.Measurement.Efficiency,
        };
        Assert.True(PauliError.TryParse(error, out var pauli));
        var noise = new NoiseModel { Injected = [new(pauli, errorTick * design.StepPeriod)] };
        var engine = new SimulationModel(measurement, noise).CreateEngine(seed: 3);
        float[] record = new float[4 * ticks];
        engine.Fill(record.AsSpan(0, 4 * Math.Min(storage, ticks)));
        engine.StartReadout();
        engine.Fill(record.AsSpan(4 * Math.Min(storage, ticks)));
        return record;
    }

    private static Signals Planar(ReadOnlySpan<float> ticks)
    {
        var planar = Signals.Allocate(4).Slice(0, ticks.Length / 4);
        for (int index = 0; index < ticks.Length; index++)
        {
            planar[index % 4][index / 4] = ticks[index];
        }

        return planar;
    }

    private static (List<float[]> Rows, Alarm? Alarm) Run(BayesDetector detector, float[] record, int chunk)
    {
        List<float[]> rows = [];
        foreach (float[] ticks in record.Chunk(4 * chunk))
        {
            detector.Load(Planar(ticks));
            bool alarmed = detector.TryFindAlarm(out var alarm);
            var waveform = detector.Waveform;
            rows.AddRange(Enumerable.Range(0, waveform.Length).Select(
                step => new[] { waveform[0][step], waveform[1][step], waveform[2][step], waveform[3][step] }));
            if (alarmed)
            {
                return (rows, alarm);
            }
        }

        return (rows, null);
    }
}
