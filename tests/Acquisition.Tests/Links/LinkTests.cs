using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Tests.Links;

/// <summary>The two engines against each other in every role, and the ring.</summary>
public class LinkTests
{
    private static readonly TimeSpan ShortWait = TimeSpan.FromMilliseconds(2);

    public static MatrixTheoryData<string, string, bool, bool> Pairings =>
        new(["netmq", "direct"], ["netmq", "direct"], [true, false], [true, false]);

    public static MatrixTheoryData<string, bool> Restarts => new(["netmq", "direct"], [true, false]);

    [Theory]
    [MemberData(nameof(Pairings))]
    [InlineData("ring", "direct", true, false)]
    public void Frames_of_every_size_arrive_whole_and_their_verdicts_return(
        string engine, string rigEngine, bool binds, bool publishes)
    {
        var settings =
            Fixed(engine, binds) with { Pattern = publishes ? LinkPattern.Sub : LinkPattern.Pull, Topic = publishes ? "iq" : "" };
        using var monitor = new MonitorProbe(settings);
        using var rig = new RigLink(settings with { Engine = MonitorProbe.On(rigEngine).Engine });

        int[] sizes = [0, 1, 210, 219, 220, 221, 230, 8192, 100_000, 300_000, 3, 1 << 20, 5];
        for (int shot = 0; shot < sizes.Length; shot++)
        {
            byte[] block = MonitorProbe.Block((ulong)shot, dataBytes: sizes[shot]);
            Assert.Equal((ulong)shot, Exchange(monitor, rig, block));
            Assert.True(block.AsSpan().SequenceEqual(monitor.Frames[shot]));
        }

        Assert.DoesNotContain(monitor.Events, linkEvent => linkEvent.IsFault);
    }

    [Theory]
    [MemberData(nameof(Restarts))]
    [InlineData("ring", true)]
    public void Either_side_may_start_first_and_restart(string engine, bool binds)
    {
        var settings = Fixed(engine, binds);
        using (var rig = new RigLink(settings))
        {
            Assert.False(rig.TrySend(MonitorProbe.Block(0), ShortWait));
            for (ulong run = 1; run <= 2; run++)
            {
                using var monitor = new MonitorProbe(settings);
                monitor.Until(() => !rig.TryReceive(ShortWait, out _)
                    && monitor.Link.Counters is { SenderConnected: true, ReceiverConnected: true });
                monitor.Until(() => rig.TryReceive(ShortWait, out _));
                Assert.Equal(run, Exchange(monitor, rig, MonitorProbe.Block(run)));
            }
        }

        using var lasting = new MonitorProbe(settings);
        for (ulong run = 3; run <= 4; run++)
        {
            using var rig = new RigLink(settings);
            Assert.Equal(run, Exchange(lasting, rig, MonitorProbe.Block(run)));
        }
    }

    [Theory]
    [InlineData("netmq")]
    [InlineData("direct")]
    [InlineData("ring")]
    public void A_frame_of_exactly_the_limit_arrives(string engine)
    {
        using var monitor = new MonitorProbe(engine);
        using var rig = new RigLink(monitor.Link.Settings);
        byte[] block =
            MonitorProbe.Block(7, dataBytes: Wire.MaxFrameBytes - (MonitorProbe.Block(7, dataBytes: 70_000).Length - 70_000));

        Assert.Equal(6UL, Exchange(monitor, rig, MonitorProbe.Block(6, dataBytes: 100_000)));
        Assert.Equal(7UL, Exchange(monitor, rig, block));
        Assert.True(block.AsSpan().SequenceEqual(monitor.Frames[1]));
        Assert.Equal(Wire.MaxFrameBytes, block.Length);
    }

    [Theory]
    [InlineData("netmq")]
    [InlineData("direct")]
    public void A_verdict_sent_just_before_closing_arrives(string engine)
    {
        var monitor = new MonitorProbe(MonitorProbe.On(engine) with { Wait = LinkWait.Spin });
        using var commands = new RawPeer(monitor.CommandsPort, "PULL");
        using var samples = new RawPeer(monitor.SamplesPort, "PUSH");
        monitor.Until(() => commands.Heartbeats > 0);
        samples.SendShot(3, last: false);
        monitor.Until(() => monitor.Frames.Count == 1);

        monitor.Link.Send(new Command { Kind = CommandKind.Terminate, Shot = 3, Reason = TerminateReason.Shutdown });
        monitor.Dispose();

        MonitorProbe.Await(() => commands.WasDropped, () => Thread.Sleep(1));
        Assert.Equal([3UL], commands.Verdicts);
    }

    [Theory]
    [InlineData("netmq")]
    [InlineData("direct")]
    public void A_port_in_use_is_named_and_leaves_nothing_bound(string engine)
    {
        using var first = new MonitorProbe(engine);
        var second = Fixed(engine, binds: true) with { Commands = first.Link.Settings.Commands };

        var error = Assert.Throws<InputException>(() => new MonitorLink(second));

        Assert.Contains($"link.commands = \"{second.Commands}\" cannot be bound: the address is already in use", error.Message);
        using var third = new MonitorLink(second with { Commands = Endpoint.Loopback(0) });
    }

    // Linux takes no keep-alive time over 32,767 s, and older Windows takes none at all.
    [Theory]
    [InlineData("netmq")]
    [InlineData("direct")]
    public void A_rig_is_served_even_if_the_system_refuses_the_keep_alive_times(string engine)
    {
        using var monitor = new MonitorProbe(MonitorProbe.On(engine) with { PeerTimeout = 40_000 });
        using var rig = new RawRig(monitor);

        rig.Expect(1);
    }

    [Fact]
    public void NetMQ_refuses_ipc_with_the_reason()
    {
        var error = Assert.Throws<InputException>(
            () => new MonitorLink(MonitorProbe.On("netmq") with { Samples = Endpoint.Parse("@ipc://x") }));

        Assert.Contains("really loopback TCP", error.Message);
    }

    [Fact]
    public void A_socket_file_is_replaced_only_if_it_is_abandoned()
    {
        using var folder = new TempFolder();
        var settings = MonitorProbe.On("direct") with { Samples = Endpoint.Parse($"@ipc://{folder.PathOf("samples")}") };
        File.WriteAllBytes(folder.PathOf("samples"), []);
        Assert.Throws<InputException>(() => new MonitorLink(settings));
        File.Delete(folder.PathOf("samples"));
        using (new MonitorLink(settings))
        {
            Assert.Throws<InputException>(() => new MonitorLink(settings));
            File.Move(folder.PathOf("samples"), folder.PathOf("abandoned"));
        }

        using var monitor = new MonitorProbe(settings with { Samples = Endpoint.Parse($"@ipc://{folder.PathOf("abandoned")}") });
        using var rig = new RigLink(monitor.Link.Settings);
        Assert.Equal(1UL, Exchange(monitor, rig, MonitorProbe.Block(1)));
    }

    [Theory]
    [InlineData("direct", "blocks", false)]
    [InlineData("direct", "blocks", true)]
    [InlineData("direct", "raw", false)]
    [InlineData("ring", "blocks", false)]
    [InlineData("ring", "raw", true)]
    public void Streaming_allocates_nothing(string engine, string framing, bool spins)
    {
        using var monitor = new MonitorProbe(MonitorProbe.On(engine) with
        {
            Framing = Enum.Parse<LinkFraming>(framing, ignoreCase: true),
            Wait = spins ? LinkWait.Spin : LinkWait.Block,
        });
        using var rig = new RigLink(monitor.Link.Settings);
        byte[] frame = framing == "raw" ? new byte[1000] : MonitorProbe.Block(1, dataBytes: 1000);
        monitor.Until(() => rig.TryReceive(ShortWait, out _) && rig.TrySend(frame, ShortWait));
        monitor.Until(() => monitor.Frames.Count > 0);

        // The runtime allocates a little when a method first runs or is recompiled. Ours would show in every round.
        Assert.Contains(0, Enumerable.Range(0, 5).Select(_ => BytesAllocatedOverTwoHeartbeats(monitor.Link, rig, frame)));
    }

    [Theory]
    [InlineData("direct", true)]
    [InlineData("direct", false)]
    [InlineData("ring", true)]
    public void Waiting_for_rigs_that_come_and_go_allocates_nothing(string engine, bool binds)
    {
        var settings = Fixed(engine, binds);
        using var link = new MonitorLink(settings);
        long Serve(Task rig)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            while (!rig.IsCompleted)
            {
                if (link.Receive(ShortWait, out _, out _) == Arrival.Frame)
                {
                    link.Send(new Command { Kind = CommandKind.Decode });
                }
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        void ConnectAndLeave()
        {
            // Long enough for two attempts to connect to it.
            Thread.Sleep(220);
            using var rig = new RigLink(settings);
            MonitorProbe.Await(() => rig.TryReceive(ShortWait, out _), () => { });
            MonitorProbe.Await(() => rig.TrySend(MonitorProbe.Block(0), ShortWait), () => { });
            MonitorProbe.Await(() => rig.TryReceive(ShortWait, out var command) && command.IsVerdict, () => { });
        }

        var rigs = Enumerable.Range(0, 6).Select(_ => Task.Factory.StartNew(ConnectAndLeave, TaskCreationOptions.LongRunning));
        Assert.Contains(0, rigs.Select(Serve));
    }

    [Fact]
    public void Frames_that_are_kept_back_leave_with_the_next_or_at_a_flush()
    {
        using var monitor = new MonitorProbe("direct");
        using var rig = new RigLink(monitor.Link.Settings);
        Exchange(monitor, rig, MonitorProbe.Block(0));

        Assert.True(rig.TrySend(MonitorProbe.Block(1), ShortWait, more: true));
        Assert.Equal(0, monitor.Link.Counters.BacklogBytes);
        Assert.True(rig.TrySend(MonitorProbe.Block(2), ShortWait));
        monitor.Until(() => monitor.Frames.Count == 3);
        Assert.True(rig.TrySend(MonitorProbe.Block(3), ShortWait, more: true));
        rig.Flush();
        monitor.Until(() => monitor.Frames.Count == 4);
    }

    private static long BytesAllocatedOverTwoHeartbeats(MonitorLink link, RigLink rig, byte[] frame)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int heartbeats = 0; heartbeats < 2;)
        {
            rig.TrySend(frame, ShortWait);
            while (link.Receive(ShortWait, out _, out _) is Arrival.Frame or Arrival.StreamBlock)
            {
                link.Send(new Command { Kind = CommandKind.Decode });
            }

            while (link.Counters.SenderConnected && rig.TryReceive(TimeSpan.Zero, out var command))
            {
                heartbeats += command.Kind == CommandKind.Heartbeat ? 1 : 0;
            }
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static LinkSettings Fixed(string engine, bool binds) => MonitorProbe.On(engine) with
    {
        Samples = Endpoint.Loopback(Loopback.FreePort()) with { Binds = binds },
        Commands = Endpoint.Loopback(Loopback.FreePort()) with { Binds = binds },
    };

    private static ulong Exchange(MonitorProbe monitor, RigLink rig, byte[] block)
    {
        var command = default(Command);
        monitor.Until(() => rig.TrySend(block, ShortWait));
        monitor.Until(() => rig.TryReceive(TimeSpan.Zero, out command) && command.IsVerdict);
        return command.Shot;
    }
}
