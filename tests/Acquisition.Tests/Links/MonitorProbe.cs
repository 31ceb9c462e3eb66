using System.Buffers;
using System.Diagnostics;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Tests.Links;

/// <summary>A monitor's link that runs only while a test waits on it. It decodes each shot at its last block.</summary>
internal sealed class MonitorProbe(LinkSettings settings) : IDisposable
{
    private ulong? openShot;

    public MonitorProbe(string engine)
        : this(On(engine))
    {
    }

    public MonitorLink Link { get; } = new(settings);

    public List<byte[]> Frames { get; } = [];

    public List<LinkEvent> Events { get; } = [];

    public int SamplesPort => Link.Settings.Samples.Port!.Value;

    public int CommandsPort => Link.Settings.Commands.Port!.Value;

    /// <summary>Settings on free ports or a new ring, with timeouts that only a test that shortens them will meet.</summary>
    public static LinkSettings On(string engine) => new()
    {
        Engine = engine == "netmq" ? LinkEngine.NetMq : LinkEngine.Direct,
        Ring = engine == "ring" ? Loopback.FreeRing() : null,
        Samples = Endpoint.Loopback(0),
        Commands = Endpoint.Loopback(0),
        StallTimeout = 600,
        PeerTimeout = 600,
    };

    public static byte[] Block(ulong shot, bool last = true, int dataBytes = 16)
    {
        var output = new ArrayBufferWriter<byte>();
        byte[] data = new byte[dataBytes];
        new Random((int)shot).NextBytes(data);
        BlockCodec.Write(new Block { Shot = shot, Last = last, Data = data }, output);
        return output.WrittenSpan.ToArray();
    }

    public static void Await(Func<bool> done, Action step)
    {
        for (var clock = Stopwatch.StartNew(); !done(); step())
        {
            Assert.True(clock.Elapsed.TotalSeconds < 60, "What the test waits for never happened.");
        }
    }

    public void Until(Func<bool> done) => Await(done, Step);

    public LinkEvent Until(LinkEventKind kind, LinkSide side)
    {
        Until(() => Saw(kind, side));
        return Events.First(happened => happened.Kind == kind && happened.Side == side);
    }

    public bool Saw(LinkEventKind kind, LinkSide side) => Events.Exists(happened => happened.Kind == kind && happened.Side == side);

    public void Step()
    {
        var arrival = Link.Receive(TimeSpan.FromMilliseconds(2), out var frame, out var happened);
        if (arrival == Arrival.Event)
        {
            Events.Add(happened);
            if (happened.Cause != FaultCause.None)
            {
                EndShot(CommandKind.Terminate);
            }
        }
        else if (arrival == Arrival.Frame)
        {
            Frames.Add(frame.ToArray());
            if (BlockCodec.Read(frame, out var block) == FaultCause.None)
            {
                openShot = block.Shot;
                if (block.Last)
                {
                    EndShot(CommandKind.Decode);
                }
            }
        }
    }

    public void Dispose() => Link.Dispose();

    private void EndShot(CommandKind verdict)
    {
        if (openShot is { } shot)
        {
            Link.Send(new Command { Kind = verdict, Shot = shot });
            openShot = null;
        }
    }
}
