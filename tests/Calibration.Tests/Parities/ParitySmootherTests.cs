using MathNet.Numerics.Distributions;
using static SyndromeMonitor.Calibration.ParityModel;

namespace SyndromeMonitor.Calibration.Tests;

public sealed class ParitySmootherTests
{
    [Fact]
    public void The_likelihood_and_the_parities_are_those_of_a_sum_over_every_history()
    {
        const int Slices = 5;
        var trace = new ParityRecord(1, Order + (2 * Slices), TauM: 2).Trace();
        var random = new Random(1);
        var model = new ParityModel([.. Enumerable.Range(0, Count).Select(_ => random.NextDouble() - 0.6)])
        {
            Initial = 0b110,
            IsDirected = true,
            InjectedAt = 2,
        };
        double Density(int channel, int tick, int state)
        {
            double At(int ago) => trace.Samples[0][(2 * (tick - ago)) + channel];
            double level = model.Shrink(channel) * (model.Offset(channel) + (model.Gain(channel) * Parity(state, channel)));
            double past = model.Weights(channel).Select((weight, lag) => weight * At(lag + 1)).Sum();
            return Normal.PDF(past + level, Math.Sqrt(model.Variance(channel)), At(0)) * Math.Sqrt(2 * Math.PI);
        }

        double total = 0;
        double[] parities = new double[Slices];
        for (int history = 0; history < 1 << (2 * Slices); history++)
        {
            double weight = 1;
            int[] states = new int[Slices];
            for (int slice = 0, state = model.Initial; slice < Slices; slice++)
            {
                int move = (history >> (2 * slice)) & 3;
                weight *= (slice is 0 or 2 ? model.Chances(slice == 0 ? Starts : Injections) : model.ChancesFrom(state))[move];
                states[slice] = state ^= (1 << move) >> 1;
                for (int at = 0; at < 4; at++)
                {
                    weight *= Density(at % 2, Order + (2 * slice) + (at / 2), state);
                }
            }

            total += weight;
            parities = [.. parities.Zip(states, (sum, state) => sum + (weight * Parity(state, 1)))];
        }

        var slices = new ParitySlices(trace.Reader, ParityRecord.Settings.Input, trace.WholeShots, length: 2);
        var smoother = new ParitySmoother(slices, TestContext.Current.CancellationToken);
        Assert.Equal(Math.Log(total), smoother.Run(model).LogLikelihood, 1e-4);
        Assert.All(parities.Zip(smoother.Parities[1]), one => Assert.Equal(one.First / total, one.Second, 1e-5));
    }
}
