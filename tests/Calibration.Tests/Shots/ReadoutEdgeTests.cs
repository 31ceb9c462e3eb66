namespace SyndromeMonitor.Calibration.Tests;

public class ReadoutEdgeTests
{
    private static readonly SimulatedRig Rig = new();

    [Fact]
    public void A_readout_is_found_to_within_tau_m_and_names_the_Z_pair()
    {
        var edge = Find(Rig.Record(shots: 300, storageTicks: 800, readoutTicks: 200))!;

        Assert.Equal(200, edge.Ticks, Rig.TauM / Rig.Tick);
        Assert.Equal(1, edge.Pair);
    }

    [Fact]
    public void Storage_alone_shows_none() => Assert.Null(Find(Rig.Record(shots: 300, storageTicks: 1000)));

    private static ReadoutEdge? Find(MemoryTrace trace) =>
        ReadoutEdge.Find(trace.Reader, Rig.Monitor.Input, trace.WholeShots, Rig.DecayPerTick);
}
