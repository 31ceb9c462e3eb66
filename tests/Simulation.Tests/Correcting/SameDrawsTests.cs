using System.Runtime.Intrinsics;
using static SyndromeMonitor.Simulation.Tests.GridRecords;

namespace SyndromeMonitor.Simulation.Tests;

/// <summary>The engine's 16 amplitudes against all 512, when both are given the same random numbers.</summary>
public sealed class SameDrawsTests
{
    private const ulong Seed = 4;

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.5)]
    [InlineData(null)]
    public void Every_sample_and_outcome_agrees_through_all_27_errors(double? efficiency)
    {
        var model = ModelAt(efficiency);
        var engine = Model(model).CreateEngine(Seed);
        var twin = new Twin(model);
        PauliError[] errors = [.. Nine.Errors];
        new System.Random(1).Shuffle(errors);
        HashSet<Syndrome> logical = [];
        foreach (var error in errors.Concat(errors))
        {
            for (int tick = 0; tick < 8; tick++)
            {
                Assert.All(engine.Take(1, Channels).Zip(twin.Next()), pair => Assert.Equal(pair.Second, pair.First, 1e-4));
            }

            engine.Inject(error);
            twin.Apply(error);
            var outcome = engine.Decode(flipGauge: false);
            Assert.Equal(twin.Grid.Decode(), (outcome.Subspace, outcome.Logical));
            logical.Add(outcome.Logical);
        }

        // Measuring has left the logical qubit alone, and each error has been made twice.
        Assert.Equal(4, logical.Count);
        Assert.Equal(0.8, twin.Grid.Expectation(PlainGrid.Z, 0b000_000_111), 1e-9);
        Assert.Equal(0.6, twin.Grid.Expectation(PlainGrid.X, 0b001_001_001), 1e-9);
    }

    /// <summary>
    /// Takes the engine's random numbers in the engine's order. After an error it mirrors those of the channels that
    /// anticommute with it, which leaves their distribution as it is.
    /// </summary>
    private sealed class Twin
    {
        // The engine counts through the values of the outer operators of the two triples.
        private static readonly int[] Order =
            [.. Enumerable.Range(0, 64).OrderBy(pattern => pattern & 0b101_101)];

        private readonly MeasurementModel model;
        private readonly double[] times;
        private readonly RandomLanes random = new();
        private readonly int[] mirrored = new int[2];
        private int drawn;

        public Twin(MeasurementModel model)
        {
            this.model = model;
            times = SubSteps.Times(model, Nine);
            var seeds = SplitMix.For(~Seed, 0);
            random.Seed(0, ref seeds);
        }

        public PlainGrid Grid { get; } = new();

        public void Apply(PauliError error)
        {
            Grid.Apply(error);
            mirrored[PlainGrid.Z] ^= PlainGrid.Anticommuting(PlainGrid.Z, error);
            mirrored[PlainGrid.X] ^= PlainGrid.Anticommuting(PlainGrid.X, error);
            drawn ^= PlainGrid.Anticommuting(PlainGrid.Z, error);
        }

        public double[] Next()
        {
            var normals = new Vector512<float>[(6 * times.Length) + Channels];
            var uniforms = new Vector512<float>[times.Length - 1];
            random.Fill(normals, uniforms);
            double Normal(int index) => normals[index][0] * Sign(mirrored[index / 6 % 2], index % 6);
            var samples = new double[Channels];
            for (int step = 0; step < times.Length; step++)
            {
                int side = step % 2;
                drawn = step == 0 ? drawn : Draw(side, (uniforms[step - 1][0] + 1.0) / 2);
                Measure(Grid, model, side, times[step], drawn, place => Normal((6 * step) + place), samples);
            }

            AddNoise(model, channel => normals[^(Channels - channel)][0] * Sign(mirrored[channel / 6], channel % 6), samples);
            return samples;
        }

        private int Draw(int side, double uniform)
        {
            double[] weights = Grid.Probabilities(side);
            return Order.Select(pattern => pattern ^ mirrored[side]).First(pattern => (uniform -= weights[pattern]) < 0);
        }
    }
}
