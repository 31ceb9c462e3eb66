using System.Runtime.InteropServices;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Streams;
using SyndromeMonitor.Acquisition.Tests.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Tests.Streams;

/// <summary>Against GNU Radio itself, which is too large for CI to install. Run them with <c>-explicit only</c>.</summary>
[Collection(typeof(StartsProcesses))]
public class GnuRadioTests
{
    public static MatrixTheoryData<string, string, string, int> Sinks =>
        new(["netmq", "direct"], ["push", "pub"], ["tags", "raw"], [1, 4]);

    [Theory(Explicit = true)]
    [MemberData(nameof(Sinks))]
    public void Every_sample_of_a_flowgraph_lands_in_its_shot(string engine, string sink, string framing, int vectorLength)
    {
        var samples = Endpoint.Loopback(Loopback.FreePort()).Mirror;
        using var flowgraph = new ChildProcess(
            OutsideTool.Python("gnuradio.zeromq"), Repository.PathOf("tests/Acquisition.Tests/Streams/gnuradio_rig.py"),
            samples.Address, sink, framing, $"{vectorLength}");
        flowgraph.WaitFor("bound");
        using var monitor = new MonitorProbe(MonitorProbe.On(engine) with
        {
            Samples = samples,
            Pattern = sink == "pub" ? LinkPattern.Sub : LinkPattern.Pull,
            Topic = "iq",
            Framing = framing == "tags" ? LinkFraming.GnuRadioTags : LinkFraming.Raw,
            Stream = new StreamSettings(SampleType.F32, Columns: 4, StorageTicks: 100, ReadoutTicks: 20),
        });
        using var rig = new RawPeer(monitor.CommandsPort, "PULL");
        monitor.Until(() => monitor.Link.Counters.SenderConnected);
        int heartbeats = rig.Heartbeats;
        monitor.Until(() => rig.Heartbeats > heartbeats + 5);

        flowgraph.Signal("INT");

        monitor.Until(() => rig.Verdicts.Length == 10);
        int next = 0;
        foreach (byte[] frame in monitor.Frames)
        {
            BlockCodec.Read(frame, out var block);
            float[] values = MemoryMarshal.Cast<byte, float>(block.Data).ToArray();
            Assert.Equal((ulong)next, 4 * ((120 * block.Shot) + block.First));
            Assert.Equal(Enumerable.Range(next, values.Length).Select(value => (float)value), values);
            next += values.Length;
        }

        Assert.Equal(4800, next);
    }
}
