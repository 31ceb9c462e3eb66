namespace SyndromeMonitor.Simulation.Tests;

public sealed class GaugeBatchTests
{
    private static readonly SimulationModel Noisy = new(Records.Model(0.5), NoiseModel.Depolarising(0.05));

    [Fact]
    public void Each_lane_has_the_correlators_of_its_own_subspace()
    {
        const int Ticks = 300_000;
        var model = Records.Model(0.5);
        var batch = new GaugeBatch(new SimulationModel(model, new NoiseModel()), 1, Ticks);
        Syndrome[] subspaces = [Syndrome.None, Syndrome.X, Syndrome.Z, Syndrome.Y];
        for (int lane = 4; lane < GaugeBatch.Lanes; lane++)
        {
            batch.Inject(lane, new PauliError(subspaces[lane / 4], 1 + lane % 4));
        }

        batch.Advance(Ticks);
        for (int group = 0; group < 4; group++)
        {
            float[] samples = [.. batch.Samples(4 * group), .. batch.Samples(4 * group + 1), .. batch.Samples(4 * group + 3)];
            Records.AssertCorrelators(samples, model, subspaces[group]);
        }
    }

    [Fact]
    public void A_shot_does_not_depend_on_its_lane_its_neighbours_or_the_steps()
    {
        static (float[] Samples, ErrorHistory Errors, ShotOutcome Outcome) Run(int lane, int step)
        {
            var batch = new GaugeBatch(Noisy, 2, step);
            batch.Advance(step);
            batch.Begin(lane, 99);
            var samples = new List<float>();
            while (batch.Tick(lane) < 300)
            {
                if (batch.Tick(lane) == 200)
                {
                    batch.StartReadout(lane);
                }

                batch.StartReadout(lane + 1);
                batch.Begin(lane + 2, (ulong)samples.Count);
                batch.Advance(step);
                samples.AddRange(batch.Samples(lane));
            }

            return ([.. samples], batch.Errors(lane), batch.Decode(lane, flipGauge: false));
        }

        var first = Run(0, 100);
        var second = Run(11, 5);
        Assert.Equal(first.Samples, second.Samples);
        Assert.Equal((first.Errors, first.Outcome), (second.Errors, second.Outcome));
    }

    [Fact]
    public void Readout_tells_each_lanes_gauge_without_allocating()
    {
        var batch = new GaugeBatch(Noisy with { Noise = new NoiseModel() }, 3, 300);
        long Round(int round)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            int lane = round % GaugeBatch.Lanes;
            batch.Begin(lane, (ulong)round);
            batch.Advance(50);
            batch.StartReadout(lane);
            batch.Advance(300);
            float sum = 0;
            for (int tick = 0; tick < 300; tick++)
            {
                sum += batch.Samples(lane)[4 * tick + 2];
            }

            var outcome = batch.Decode(lane, flipGauge: sum < 0);
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.Equal(default, outcome);
            return allocated;
        }

        Round(0);
        Assert.Equal(0, Enumerable.Range(1, 40).Sum(Round));
    }
}
