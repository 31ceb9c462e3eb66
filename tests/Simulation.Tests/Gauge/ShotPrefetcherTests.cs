namespace SyndromeMonitor.Simulation.Tests;

/// <summary>Some of the tests end their storage inside the ticks that are made ahead, and others after them.</summary>
public sealed class ShotPrefetcherTests : ShotEngineTests
{
    private const int TicksAhead = 250;

    private protected override int LongRecordTicks => 1_000_000;

    [Fact]
    public void The_ticks_made_ahead_have_the_papers_correlators_and_so_has_the_seam_after_them()
    {
        var model = Records.Model(0.5);
        var engine = Create(model, new NoiseModel(), 5);
        List<float> records = [];
        List<double> acrossSeam = [];
        for (ulong shot = 0; shot < 6000; shot++)
        {
            engine.Begin(shot);
            float[] samples = engine.Take(TicksAhead + 5);
            records.AddRange(samples);
            double Sum(int from, int channel) => Enumerable.Range(from, 5).Sum(tick => samples[(4 * tick) + channel]);
            acrossSeam.Add(Sum(TicksAhead - 5, 2) * Sum(TicksAhead, 3) / 25);
        }

        // The mean of exp(−2Γ|t|) between two neighbouring stretches of 0.5 τm, with 2Γ = 2/τm.
        var (mean, error) = Records.MeanAndError(acrossSeam);
        Assert.Equal(Math.Pow(1 - Math.Exp(-1), 2), mean, 4.5 * error);
        Records.AssertCorrelators([.. records], model, Syndrome.None);
    }

    [Fact]
    public void A_shot_is_the_same_whichever_came_before_it()
    {
        float[] After(params ulong[] shots)
        {
            var engine = Create(Records.Model(0.5), new NoiseModel(), 6);
            return shots.Select(shot =>
            {
                engine.Begin(shot);
                return engine.Take(300);
            }).ToList()[^1];
        }

        Assert.Equal(After(17), After([.. Enumerable.Range(0, 18).Select(shot => (ulong)shot)]));
        Assert.Equal(After(17), After(ulong.MaxValue, 40, 17));
        Assert.NotEqual(After(17), After(1));
    }

    private protected override IShotEngine Create(MeasurementModel measurement, NoiseModel noise, ulong seed) =>
        new GaugeEngine(measurement, noise, seed, TicksAhead);
}
