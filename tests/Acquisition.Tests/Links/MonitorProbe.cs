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

    /// <summary>The frames that came. A stream's blocks are encoded to be kept here.</summary>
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
        CommandTimeout = 600,
    };

    public static byte[] Block(ulong shot, bool last = true, int dataBytes = 16)
    {
        byte[] data = new byte[dataBytes];
        new Random((int)shot).NextBytes(data);
        return Encode(new Block { Shot = shot, Last = last, Data = data });
    }

    public static void Await(Func<bool> done, Action step, Func<string>? state = null)
    {
        for (var clock = Stopwatch.StartNew(); !done(); step())
        {
            if (clock.Elapsed.TotalSeconds > 60)
            {
                Assert.Fail($"What the test waits for never happened. {state?.Invoke()}");
            }
        }
    }

    public void Until(Func<bool> done) => Await(done, Step, () =>
        $"{Frames.Count} frames came, {Link.Counters.UndeliveredCommands} commands were lost, and the events were "
        + string.Join(", ", Events.Select(each => (each.Kind, each.Side))));

    public LinkEvent Until(LinkEventKind kind, LinkSide side)
    {
        Until(() => Saw(kind, side));
        return Events.First(linkEvent => linkEvent.Kind == kind && linkEvent.Side == side);
    }

    public bool Saw(LinkEventKind kind, LinkSide side) =>
        Events.Exists(linkEvent => linkEvent.Kind == kind && linkEvent.Side == side);

    public void Step()
    {
        var arrival = Link.Receive(TimeSpan.FromMilliseconds(2), out var frame, out var linkEvent);
        if (arrival == Arrival.Event)
        {
            Events.Add(linkEvent);
            if (linkEvent.Cause != FaultCause.None)
            {
                EndShot(CommandKind.Terminate);
            }
        }
        else if (arrival != Arrival.Nothing)
        {
            Take(arrival == Arrival.Frame ? frame.ToArray() : Encode(Link.StreamBlock));
        }
    }

    public void Dispose() => Link.Dispose();

    private static byte[] Encode(in Block block)
    {
        var output = new ArrayBufferWriter<byte>();
        BlockCodec.Write(block, output);
        return output.WrittenSpan.ToArray();
    }

    private void Take(byte[] frame)
    {
        Frames.Add(frame);
        if (BlockCodec.Read(frame, out var block) == FaultCause.None)
        {
            openShot = block.Shot;
            if (block.Last)
            {
                EndShot(CommandKind.Decode);
            }
        }
    }

    private void EndShot(CommandKind verdict)
    {
        if (openShot is { } shot)
        {
            Link.Send(new Command { Kind = verdict, Shot = shot });
            openShot = null;
        }
    }
}
