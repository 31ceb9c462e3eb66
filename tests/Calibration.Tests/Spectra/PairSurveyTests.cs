namespace SyndromeMonitor.Calibration.Tests;

public class PairSurveyTests
{
    [Fact]
    public void The_pairs_and_their_relative_signs_are_found_in_any_order_of_columns()
    {
        int[] order = [2, 0, 1, 3];
        double[] gains = [400, -500, 30, 2];
        var rig = new SimulatedRig();
        var trace = rig.Record(shots: 20, storageTicks: 5000).Changed((_, tick, column) => gains[column] * tick[order[column]]);

        var pairs = PairSurvey.Find(trace.Reader, trace.Levels, rig.Tick)!;

        Assert.Equal([(0, 3), (1, 2)], pairs.Select(pair => (pair.First, pair.Second)));
        Assert.Equal([1, -1], pairs.Select(pair => Math.Sign(Math.Cos(pair.Angles.First - pair.Angles.Second))));
        Assert.True(PairSurvey.AreStrong(pairs));
    }
}
