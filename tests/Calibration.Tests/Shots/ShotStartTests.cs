namespace SyndromeMonitor.Calibration.Tests;

public class ShotStartTests
{
    private static readonly SimulatedRig Rig = new();
    private static readonly MemoryTrace Trace = Rig.Record(shots: 1000, storageTicks: 150);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, -1)]
    [InlineData(1, 1)]
    [InlineData(1, -1)]
    public void It_shows_which_pair_is_Z_and_which_way_up(int zPair, int sign)
    {
        int shift = zPair == 0 ? 2 : 0;

        var start = StartOf(Trace.Changed((_, tick, column) => sign * tick[(column + shift) % 4]));

        var conclusion = start.Conclusion()!;
        Assert.Equal((zPair, sign), (conclusion.Pair, conclusion.Sign));
        Assert.Equal(0, start.Blank);
    }

    [Fact]
    public void A_transient_is_blanked_until_it_is_a_quarter_of_the_signal()
    {
        const double Height = 4;
        const double DecayTicks = 4;

        var start = StartOf(Trace.Changed((tick, values, column) => values[column] + (Height * Math.Exp(-tick / DecayTicks))));

        Assert.Equal(DecayTicks * Math.Log(Height / 0.25) * Rig.Tick, start.Blank, 3 * start.SliceTime);
    }

    private static ShotStart StartOf(MemoryTrace trace) =>
        new(trace.Reader, Rig.Monitor.Input, Rig.Monitor.Measurement, trace.WholeShots, Rig.DecayPerTick);
}
