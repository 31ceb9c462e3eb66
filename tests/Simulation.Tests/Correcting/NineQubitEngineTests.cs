using static SyndromeMonitor.Simulation.Tests.GridRecords;

namespace SyndromeMonitor.Simulation.Tests;

public sealed class NineQubitEngineTests
{
    [Theory]
    [InlineData(1.0)]
    [InlineData(0.5)]
    [InlineData(null)]
    public void Pairs_and_triples_are_those_of_continuous_measurement(double? efficiency)
    {
        var model = ModelAt(efficiency);
        float[] samples = LongRecord(model, 320_000);
        for (int first = 0; first < Channels; first += 3)
        {
            foreach (var (a, b, c) in new[] { (0, 0, 0), (0, 1, 1), (2, 0, 1), (0, 6, 3) })
            {
                (int, int)[] factors = [(first, a), (first + 1, b), (first + 2, c)];
                var (mean, error) = Moment(samples, factors);
                Assert.Equal(Triple(model, factors), mean, 4.5 * error);
            }
        }

        for (int channel = 0; channel < Channels; channel++)
        {
            double decay = Decay(model, channel) * model.TickPeriod;
            double within = 2 * (decay - 1 + Math.Exp(-decay)) / (decay * decay);
            var (power, powerError) = Moment(samples, (channel, 0), (channel, 0));
            Assert.Equal(within + model.TauM[channel] / model.TickPeriod, power, 4.5 * powerError);
            var (later, laterError) = Moment(samples, (channel, 0), (channel, 2));
            Assert.Equal(Math.Exp(-2 * decay) * Math.Pow(Math.Sinh(decay / 2) / (decay / 2), 2), later, 4.5 * laterError);
        }
    }

    [Theory]
    [InlineData(1.0, 0.5)]
    [InlineData(0.5, 0.35)]
    public void The_mean_correlator_has_its_closed_form(double efficiency, double tauC)
    {
        // The outer operators of a triple decay at 1/η and the middle one at 2/η.
        double[] first = [1 / (1 + (tauC / efficiency)), 1 / (1 + (2 * tauC / efficiency)), 1 / (1 + (tauC / efficiency))];
        double[] last = [.. first.Select(share => 2 * share / (1 + share))];
        double expected = ((first.Sum() * last.Sum()) - first.Zip(last, (a, b) => a * b).Sum()) / 6;
        var model = Records.Model(efficiency, tickPeriod: 0.05);
        float[] smoothed = Smooth(LongRecord(model, 1_280_000), tauC / model.TickPeriod);
        var moments =
            Enumerable.Range(0, 4).Select(k => Moment(smoothed, (3 * k, 0), ((3 * k) + 1, 0), ((3 * k) + 2, 0))).ToList();
        Assert.Equal(expected, moments.Average(moment => moment.Mean), 4 * moments.Average(moment => moment.Error) / 2);
    }

    [Theory]
    [InlineData(1.0, 0.007)]
    [InlineData(1.0, 0.1)]
    [InlineData(1.0, 0.125)]
    [InlineData(0.5, 0.1)]
    [InlineData(0.5, 0.5)]
    public void The_sub_steps_change_a_triple_by_less_than_0_6_percent(double efficiency, double tickPeriod)
    {
        // A side's operators decay only while the other side is measured.
        var model = Records.Model(efficiency, tickPeriod);
        double[] shares = [.. SubSteps.Times(model, Nine).Select(time => time / tickPeriod)];
        double OtherSideBefore(int step) => shares.Where((_, place) => place < step && (place + step) % 2 == 1).Sum();
        foreach (int side in new[] { 0, 1 })
        {
            var points = shares.Select((share, step) => (OtherSideBefore(step), share)).Where((_, step) => step % 2 == side);
            foreach (var (a, b, c) in new[] { (0, 0, 0), (0, 1, 1), (0, 1, 0), (2, 0, 1) })
            {
                (int, int)[] factors = [(6 * side, a), ((6 * side) + 1, b), ((6 * side) + 2, c)];
                Assert.Equal(1, Triple(model, factors, [.. points]) / Triple(model, factors), 0.006);
            }
        }
    }

    [Fact]
    public void The_readout_holds_the_Z_channels_where_the_storage_left_them_and_the_X_channels_at_0()
    {
        const int Shots = 1600;
        const int Readout = 300;
        var engine = Model(Records.Model(0.5)).CreateEngine(3, ticksAhead: 40);
        List<double> seams = [];
        List<double> xMeans = [];
        HashSet<ChannelSet> gauges = [];
        for (ulong shot = 0; shot < Shots; shot++)
        {
            engine.Begin(shot);
            float[] stored = engine.Take(40, Channels);
            engine.StartReadout();
            float[] read = engine.Take(Readout, Channels);
            double Mean(float[] samples, int channel, int from, int ticks) =>
                Enumerable.Range(from, ticks).Average(tick => samples[(Channels * tick) + channel]);
            int[] signs = [.. Enumerable.Range(0, 6).Select(channel => Math.Sign(Mean(read, channel, 0, Readout)))];
            var negative = engine.Decode(flipGauge: false).Negative;
            Assert.Equal(Enumerable.Range(0, 6).Select(channel => negative.Contains(channel) ? -1 : 1), signs);
            Assert.Equal((1, 1), (signs[0] * signs[1] * signs[2], signs[3] * signs[4] * signs[5]));
            gauges.Add(negative);
            seams.Add((signs[0] * Mean(stored, 0, 35, 5) / 2) + (signs[5] * Mean(stored, 5, 35, 5) / 2));
            xMeans.Add(Mean(read, 6 + (int)(shot % 6), 0, Readout));
        }

        // The mean of exp(−2t/τm) over the last 0.5 τm of the storage.
        var (seam, error) = Records.MeanAndError(seams);
        Assert.Equal(1 - Math.Exp(-1), seam, 4.5 * error);
        Assert.Equal(16, gauges.Count);
        Assert.Equal(1, xMeans.Average(mean => mean * mean) * Readout / 10, 4.5 * Math.Sqrt(2.0 / Shots));
    }
}
