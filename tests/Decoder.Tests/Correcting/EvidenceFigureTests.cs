namespace SyndromeMonitor.Decoder.Tests;

/// <summary>How soon the test across shots trips, and that no right rig trips it. -showLiveOutput gives the figures.</summary>
public class EvidenceFigureTests(ITestOutputHelper output)
{
    private const int Runs = 5;

    [Theory(Explicit = true)]
    [InlineData("three", 25, "off", "off Z12", "gain Z23 -1", "offset Z12 -1", "copy Z12 Z23")]
    [InlineData("three transmons", 250, "off", "off Z12", "gain Z23 -1", "offset Z12 -1", "copy Z12 Z23")]
    [InlineData("three short", 250, "off", "off Z12", "gain Z23 -1", "offset Z12 1", "copy Z12 Z23")]
    [InlineData("nine", 150, "off", "off Z14", "off X45", "gain Z58 -1", "swap Z25 Z58", "swap Z14 X12", "offset 0.7", "planar")]
    [InlineData("nine transmons", 800, "off", "off Z14", "off X45", "gain Z58 -1", "swap Z25 Z58", "offset 0.7")]
    public void EachFaultTripsTheTest(string name, int mostShots, params string[] faults)
    {
        var rig = CodeRig.Named(name);
        long ShotsToTrip(string fault, int seed)
        {
            var bench = new CodeBench(rig.Settings);
            bench.Feed(rig.Shots((ulong)seed, fault).Take(mostShots).TakeWhile(_ => bench.Decoder.Evidence.Trips == 0));
            Assert.True(bench.Decoder.Evidence.Trips > 0, fault);
            return bench.Decoder.Counters.Shots;
        }

        foreach (string fault in faults)
        {
            long[] shots = [.. Enumerable.Range(1, Runs).Select(seed => ShotsToTrip(fault, seed)).Order()];
            output.WriteLine($"{name}, {fault}: {shots[Runs / 2]} shots ({shots[0]} to {shots[^1]})");
        }
    }

    [Theory(Explicit = true)]
    [InlineData("three transmons", 200_000)]
    [InlineData("three short", 500_000)]
    [InlineData("three short, flipped", 500_000)]
    [InlineData("nine transmons", 20_000)]
    public void ARightRigNeverTripsIt(string name, int shots)
    {
        var rig = CodeRig.Named(name);
        var bench = new CodeBench(rig.Settings) { BlockTicks = rig.StorageTicks };
        foreach (float[] record in rig.Shots(seed: 11).Take(shots))
        {
            bench.Feed(record).Commands.Clear();
            bench.Notices.Clear();
        }

        long refused = bench.Decoder.Counters.TerminatedFor(Protocol.TerminateReason.BadData);
        output.WriteLine($"{name}: {bench.Decoder.Evidence.Trips} trips and {refused} shots of bad data in {shots}");
        Assert.Equal(0, bench.Decoder.Evidence.Trips);
    }
}
