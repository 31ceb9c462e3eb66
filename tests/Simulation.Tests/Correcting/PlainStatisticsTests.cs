using static SyndromeMonitor.Simulation.Tests.GridRecords;

namespace SyndromeMonitor.Simulation.Tests;

/// <summary>The engine against 512 amplitudes that have their own random numbers and their own sub-steps.</summary>
public sealed class PlainStatisticsTests
{
    private readonly System.Random random = new(8);

    [Theory]
    [InlineData(1.0, 6000)]
    [InlineData(0.5, 6000)]
    [InlineData(1.0, 100_000, Explicit = true)]
    [InlineData(0.5, 100_000, Explicit = true)]
    public void Pairs_and_triples_agree_at_several_lags(double efficiency, int ticks)
    {
        var model = Records.Model(efficiency);
        float[] plain = Smooth(PlainRecord(model, ticks), 0.4 / model.TickPeriod);
        float[] reduced = Smooth(LongRecord(model, 10 * ticks), 0.4 / model.TickPeriod);
        (int Channel, int Lag)[][] products =
        [
            [(0, 0), (0, 3)], [(1, 0), (1, 3)], [(2, 0), (2, 10)], [(0, 0), (1, 0)], [(0, 0), (6, 2)],
            [(0, 0), (1, 0), (2, 0)], [(0, 0), (1, 2), (2, 4)], [(0, 3), (1, 0), (2, 3)], [(0, 0), (1, 0), (3, 0)],
        ];
        foreach (var factors in products)
        {
            var (expected, error) = OverStabilizers(plain, factors);
            var (actual, ownError) = OverStabilizers(reduced, factors);
            Assert.Equal(expected, actual, 4 * double.Hypot(error, ownError));
        }
    }

    [Theory]
    [InlineData(600)]
    [InlineData(8000, Explicit = true)]
    public void The_twirl_leaves_the_syndromes_and_logical_errors_of_true_amplitude_damping(int shots)
    {
        const int Ticks = 30;
        const double Rate = 0.01;
        var model = Records.Model(efficiency: 1, tickPeriod: 0.5);
        var plain = Enumerable.Range(0, shots).Select(_ => DampedShot(model, Ticks, Rate)).ToList();
        var engine = Model(model, new NoiseModel { Relaxation = Rate }).CreateEngine(2, Ticks);
        var twirled = Enumerable.Range(0, 10 * shots).Select(shot =>
        {
            engine.Begin((ulong)shot);
            engine.Take(Ticks, Channels);
            return engine.Decode(flipGauge: false);
        }).ToList();
        foreach (var kind in Enum.GetValues<Syndrome>())
        {
            AssertSameShare(twirled.Count(shot => shot.Subspace == kind), plain.Count(shot => shot.Seen == kind), shots);
            AssertSameShare(twirled.Count(shot => shot.Logical == kind), plain.Count(shot => shot.Logical == kind), shots);
        }
    }

    private static void AssertSameShare(int ofTenfold, int count, int shots)
    {
        double share = ofTenfold / (10.0 * shots);
        Assert.Equal(share * shots, count, 4 * Math.Sqrt(1.1 * shots * share * (1 - share)));
    }

    // The same product, moved to each stabilizer in turn.
    private static (double Mean, double Error) OverStabilizers(float[] samples, (int Channel, int Lag)[] factors)
    {
        var moments = Enumerable.Range(0, 4)
            .Select(shift => Moment(samples, [.. factors.Select(each => ((each.Channel + (3 * shift)) % Channels, each.Lag))]))
            .ToList();
        return (moments.Average(moment => moment.Mean), moments.Average(moment => moment.Error) / 2);
    }

    // Four rounds a tick of half X, Z and half X.
    private float[] PlainRecord(MeasurementModel model, int ticks)
    {
        var grid = new PlainGrid();
        List<float> record = [];
        for (int tick = 0; tick < ticks; tick++)
        {
            var samples = new double[Channels];
            for (int step = 0; step <= 8; step++)
            {
                MeasureAtRandom(grid, model, 1 - (step % 2), model.TickPeriod / (step % 8 == 0 ? 8 : 4), samples);
            }

            AddNoise(model, _ => Normal(), samples);
            record.AddRange(samples.Select(sample => (float)sample));
        }

        return [.. record];
    }

    private (Syndrome Seen, Syndrome Logical) DampedShot(MeasurementModel model, int ticks, double rate)
    {
        var grid = new PlainGrid();
        var unused = new double[Channels];
        for (int tick = 0; tick < ticks; tick++)
        {
            MeasureAtRandom(grid, model, PlainGrid.X, model.TickPeriod, unused);
            MeasureAtRandom(grid, model, PlainGrid.Z, model.TickPeriod, unused);
            for (int qubit = 1; qubit <= 9; qubit++)
            {
                grid.Damp(qubit, 1 - Math.Exp(-rate * model.TickPeriod), random);
            }
        }

        // Long enough to make the stabilizers sharp.
        MeasureAtRandom(grid, model, PlainGrid.Z, time: 25, unused);
        MeasureAtRandom(grid, model, PlainGrid.X, time: 25, unused);
        return grid.Decode();
    }

    private void MeasureAtRandom(PlainGrid grid, MeasurementModel model, int side, double time, double[] samples)
    {
        double left = random.NextDouble();
        int drawn = Array.FindIndex(grid.Probabilities(side), weight => (left -= weight) < 0);
        Measure(grid, model, side, time, drawn, _ => Normal(), samples);
    }

    private double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
}
