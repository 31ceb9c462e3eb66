using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Design.Tests;

public sealed class LogicalHistoryTests
{
    private const long ShotTicks = 1000;
    private const long LookTicks = 50;

    // At 0.004 a tick a shot holds four logical errors, so its last state says nothing.
    [Theory]
    [InlineData(0.0002, 0, 0)]
    [InlineData(0.004, 0, 0)]
    [InlineData(0.002, 0.002, 0)]
    [InlineData(0.0002, 0.0002, 0.0002)]
    public void The_interval_holds_the_rate_of_lasting_errors_19_times_in_20(double x, double z, double revised)
    {
        var random = new Random(1);
        Estimate[] found = [.. Enumerable.Range(0, 200).Select(_ => Measure(random, x, z, revised))];

        Assert.Equal(1, found.Average(rate => rate.Value) / (x + z), 0.025);
        Assert.InRange(found.Count(rate => rate.Contains(x + z)), 180, 198);
    }

    [Fact]
    public void One_error_is_outvoted_and_looks_end_with_the_verdict()
    {
        var history = new LogicalHistory(Code.BitFlip3, ShotTicks, LookTicks);
        history.Add(new(Syndrome.X, 3), 420);
        history.Add(new(Syndrome.X, 1), 10);

        Assert.Equal(new LogicalChanges(7, 350, default, default), history.Changes(449));
        Assert.Equal(new LogicalChanges(19, 950, new(1, 0, 0), new(2, 0, 0)), history.Changes(ShotTicks));
        Assert.Equal(Syndrome.X, history.Latest);
    }

    [Fact]
    public void A_qubit_that_is_lost_within_a_look_has_no_rate() =>
        Assert.Equal(Estimate.None, Measure(new Random(2), x: 0.05, z: 0, revised: 0));

    private static Estimate Measure(Random random, double x, double z, double revised)
    {
        var history = new LogicalHistory(Code.BaconShor9, ShotTicks, LookTicks);
        LogicalChanges changes = default;
        for (int shot = 0; shot < 200; shot++)
        {
            history.Begin();
            Flip(x, Syndrome.X, 0);
            Flip(z, Syndrome.Z, 0);
            Flip(revised, Syndrome.X, 0, 30);
            changes += history.Changes(ShotTicks);
        }

        return changes.Rate(samplePeriod: 1);

        // The qubits on the diagonal lie in every row and every column.
        void Flip(double rate, Syndrome kind, params ReadOnlySpan<long> delays)
        {
            for (double tick = 0; (tick -= Math.Log(random.NextDouble()) / rate) < ShotTicks;)
            {
                foreach (long delay in delays)
                {
                    history.Add(new(kind, 1), (long)tick + delay);
                    history.Add(new(kind, 5), (long)tick + delay);
                    history.Add(new(kind, 9), (long)tick + delay);
                }
            }
        }
    }
}
