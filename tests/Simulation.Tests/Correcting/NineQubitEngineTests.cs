using static SyndromeMonitor.Simulation.Tests.GridRecords;

namespace SyndromeMonitor.Simulation.Tests;

public class NineQubitEngineTests
{
    [Theory]
    [InlineData(1.0)]
    [InlineData(0.5)]
    [InlineData(0.0)]
    public void Pairs_and_triples_are_those_of_continuous_measurement(double efficiency)
    {
        var model = efficiency > 0 ? Records.Model(efficiency) : Unequal;
        float[] samples = Model(model).CreateEngine(1).Take(400_000, Channels);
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
}
