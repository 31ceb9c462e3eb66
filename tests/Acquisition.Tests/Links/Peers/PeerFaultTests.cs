using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Tests.Links.Direct;
using SyndromeMonitor.Acquisition.Tests.Links.NetMq;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Tests.Links.Peers;

/// <summary>Peers that misbehave, on both engines.</summary>
public class PeerFaultTests
{
    private static readonly Dictionary<string, (byte[] Bytes, LinkEventKind Reason)> ForeignPeers = new()
    {
        ["browser"] = ([.. "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n"u8], LinkEventKind.NotZmtp),
        ["ZMTP 2.0"] = ([.. RawPeer.Greeting()[..10], 1, 8], LinkEventKind.NotZmtp),
        ["CURVE"] = (RawPeer.Greeting(mechanism: "CURVE"), LinkEventKind.WrongMechanism),
        ["REQ"] = ([.. RawPeer.Greeting(), .. RawPeer.Ready("REQ")], LinkEventKind.WrongSocketType),
        ["negative metadata length"] = (NetMqGuardTests.NegativeMetadataLength, LinkEventKind.Malformed),
    };

    public static TheoryData<string> Engines => ["netmq", "direct"];

    public static MatrixTheoryData<string, string> EnginesAndForeignPeers => new(["netmq", "direct"], ForeignPeers.Keys);

    [Theory]
    [MemberData(nameof(EnginesAndForeignPeers))]
    public void A_foreign_peer_at_either_port_is_dropped_with_its_reason_and_the_rig_is_served(string engine, string kind)
    {
        using var monitor = new MonitorProbe(engine);
        foreach (var (port, side) in new[] { (monitor.SamplesPort, LinkSide.Samples), (monitor.CommandsPort, LinkSide.Commands) })
        {
            using var peer = new RawPeer(port);
            peer.Write(ForeignPeers[kind].Bytes);
            Assert.Contains("127.0.0.1:", monitor.Until(ForeignPeers[kind].Reason, side).Describe());
            monitor.Until(() => peer.WasDropped);
        }

        using var rig = new RawRig(monitor);
        rig.Expect(1);
        Assert.Single(monitor.Frames);
        Assert.Equal(2, monitor.Link.Counters.DroppedPeers);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Foreign_peers_in_mid_shot_take_no_verdict_and_terminate_no_shot(string engine)
    {
        using var monitor = new MonitorProbe(engine);
        using var rig = new RawRig(monitor);
        rig.Samples.SendShot(0, last: false);
        monitor.Until(() => monitor.Frames.Count == 1);
        using RawPeer browser = new(monitor.SamplesPort);
        using RawPeer silent = new(monitor.SamplesPort);
        using RawPeer silentReceiver = new(monitor.CommandsPort);
        browser.Write(ForeignPeers["browser"].Bytes);
        monitor.Until(() => browser.WasDropped);

        rig.Expect(0, 1, 2, 3);
        Assert.All(rig.Commands.Read(), command => Assert.NotEqual(CommandKind.Terminate, command.Kind));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Silent_connections_that_came_first_do_not_keep_the_rig_out(string engine)
    {
        using var monitor = new MonitorProbe(engine);
        List<RawPeer> silentPeers = [new(monitor.CommandsPort)];
        while (silentPeers.Count < 40)
        {
            silentPeers.Add(new RawPeer(monitor.SamplesPort));
            monitor.Step();
        }

        using var rig = new RawRig(monitor);
        rig.Expect(0, 1);
        monitor.Until(LinkEventKind.TooManyPeers, LinkSide.Samples);
        silentPeers.ForEach(silent => silent.Dispose());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_peer_that_never_shakes_hands_is_dropped(string engine)
    {
        using var monitor = new MonitorProbe(MonitorProbe.On(engine) with { PeerTimeout = 0.1 });
        using var silent = new RawPeer(monitor.SamplesPort);

        monitor.Until(LinkEventKind.Silent, LinkSide.Samples);
        monitor.Until(() => silent.WasDropped);
    }

    [Theory]
    [InlineData("netmq", Wire.MaxFrameBytes + 1L)]
    [InlineData("netmq", long.MinValue)]
    [InlineData("direct", Wire.MaxFrameBytes + 1L)]
    [InlineData("direct", long.MinValue)]
    public void An_oversized_frame_is_refused_by_its_header_and_ends_the_open_shot(string engine, long size)
    {
        using var monitor = new MonitorProbe(engine);
        using var rig = new RawRig(monitor);
        rig.Samples.Write([.. RawPeer.Frame(MonitorProbe.Block(4, last: false)), .. RawPeer.LongHeader(size)]);

        Assert.Equal(FaultCause.TooLarge, monitor.Until(LinkEventKind.TooLarge, LinkSide.Samples).Cause);
        monitor.Until(() => rig.Commands.Verdicts is [4]);
        Assert.Contains(rig.Commands.Read(), command => command.Kind == CommandKind.Terminate);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void An_empty_command_frame_drops_its_sender_and_not_the_process(string engine)
    {
        using var monitor = new MonitorProbe(engine);
        using (var rig = new RawRig(monitor))
        {
            rig.Samples.Write([4, 0]);
            rig.Commands.Write([4, 0]);
            monitor.Until(LinkEventKind.Malformed, LinkSide.Samples);
            monitor.Until(LinkEventKind.Malformed, LinkSide.Commands);
        }

        using var next = new RawRig(monitor);
        next.Expect(1);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_multipart_message_ends_the_open_shot_and_none_of_it_is_read(string engine)
    {
        using var monitor = new MonitorProbe(engine);
        using var rig = new RawRig(monitor);
        rig.Samples.SendShot(1, last: false);
        rig.Samples.Write([.. RawPeer.Frame(MonitorProbe.Block(2), flags: 1), .. RawPeer.Frame([], flags: 1),
            .. RawPeer.Frame(MonitorProbe.Block(3))]);
        rig.Samples.SendShot(4);

        monitor.Until(() => rig.Commands.Verdicts is [1, 4]);
        Assert.Single(monitor.Events, linkEvent => linkEvent.Kind == LinkEventKind.Multipart);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Only_allowed_addresses_get_in(string engine)
    {
        using var closed =
            new MonitorProbe(MonitorProbe.On(engine) with { AllowedPeers = [System.Net.IPNetwork.Parse("127.0.0.2/32")] });
        using var refused = new RawPeer(closed.SamplesPort);
        refused.Write([.. RawPeer.Greeting(), .. RawPeer.Ready("PUSH"), .. RawPeer.Frame(MonitorProbe.Block(0))]);
        closed.Until(LinkEventKind.NotAllowed, LinkSide.Samples);
        closed.Until(() => refused.WasDropped);
        Assert.Empty(closed.Frames);

        using var open =
            new MonitorProbe(MonitorProbe.On(engine) with { AllowedPeers = [System.Net.IPNetwork.Parse("127.0.0.0/8")] });
        using var rig = new RawRig(open);
        rig.Expect(0);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_rig_faster_than_the_monitor_is_held_back_and_loses_nothing(string engine)
    {
        using var monitor = new MonitorProbe(engine);
        using var rig = new RawRig(monitor);
        rig.Expect(0);
        byte[] frame = RawPeer.Frame(new byte[1 << 20]);
        long offered = 0;
        for (int refusals = 0; refusals < 100 && offered < 200 << 20; Thread.Sleep(refusals > 0 ? 2 : 0))
        {
            int sent = rig.Samples.Offer(frame.AsSpan((int)(offered % frame.Length)));
            offered += sent;
            refusals = sent == 0 ? refusals + 1 : 0;
        }

        // At least what the smallest TCP window holds, and less than RigPairing takes for proof that a rig is alive.
        Assert.InRange(offered, 64 << 10, 64 << 20);
        Assert.InRange(monitor.Link.Counters.BacklogBytes, 1, offered);
        monitor.Until(() => monitor.Frames.Count == 1 + (offered / frame.Length));
        Assert.DoesNotContain(monitor.Events, linkEvent => linkEvent.IsFault);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Half_a_frame_is_no_backlog_so_its_shot_can_stall(string engine)
    {
        using var monitor = new MonitorProbe(engine);
        using var rig = new RawRig(monitor);
        rig.Samples.Write([.. RawPeer.Frame(MonitorProbe.Block(0, last: false)), .. RawPeer.LongHeader(1000), .. new byte[500]]);

        monitor.Until(() => monitor.Frames.Count == 1 && monitor.Link.Counters.BacklogBytes == 0);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void After_a_run_of_mutated_conversations_the_rig_is_served(string engine)
    {
        using var monitor = new MonitorProbe(engine);
        var random = new Random(3);
        for (int trial = 0; trial < 100; trial++)
        {
            using var peer = new RawPeer(monitor.SamplesPort);
            peer.Write(ZmtpSessionTests.Mutate(random));
            peer.Leave();
            monitor.Until(() => peer.WasDropped);
        }

        using var rig = new RawRig(monitor);
        rig.Expect(1, 2);
    }

    [Fact]
    public void NetMQ_is_not_left_to_collect_a_message_without_end()
    {
        using var monitor = new MonitorProbe("netmq");
        using var sender = new RawPeer(monitor.SamplesPort, "PUSH");
        byte[] part = RawPeer.Frame(new byte[1 << 20], flags: 1);
        long offered = 0;

        monitor.Until(() => monitor.Saw(LinkEventKind.TooLarge, LinkSide.Samples)
            || (offered += sender.Offer(part.AsSpan((int)(offered % part.Length)))) > 100 << 20);

        Assert.InRange(offered, Wire.MaxFrameBytes, 64 << 20);
    }

    [Fact]
    public void The_direct_engine_drops_a_waiting_peer_that_stops_answering_pings()
    {
        using var monitor = new MonitorProbe(MonitorProbe.On("direct") with { PeerTimeout = 0.15 });
        using var rig = new RawRig(monitor);
        rig.Expect(0);
        using var spare = new RawPeer(monitor.SamplesPort, "PUSH", minorVersion: 1);
        monitor.Until(() => spare.WasDropped || spare.PingsSeen >= 5);
        Assert.False(spare.WasDropped);

        spare.AnswersPings = false;

        monitor.Until(LinkEventKind.Silent, LinkSide.Samples);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_rig_that_is_suspended_past_the_peer_timeout_keeps_its_place(string engine)
    {
        using var monitor = new MonitorProbe(MonitorProbe.On(engine) with { PeerTimeout = 0.2 });
        using var rig = new RawRig(monitor, minorVersion: 1);
        rig.Expect(0);

        // The rig reads nothing meanwhile, so it answers no ping.
        long resumed = LinkClock.NowMs + 800;
        monitor.Until(() => LinkClock.NowMs > resumed);

        rig.Expect(1);
        Assert.Equal(0, monitor.Link.Counters.DroppedPeers);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_pings_time_to_live_ends_the_connection_only_if_nothing_follows_it(bool followed)
    {
        using var monitor = new MonitorProbe("direct");
        using var rig = new RawRig(monitor, minorVersion: 1);
        byte[] ping = RawPeer.Frame([4, .. "PING"u8, 0, 1], flags: 4);
        rig.Samples.Write(followed ? [.. ping, .. RawPeer.Frame(MonitorProbe.Block(0))] : ping);

        long late = LinkClock.NowMs + 400;
        monitor.Until(() => followed ? LinkClock.NowMs > late : rig.Samples.WasDropped);

        Assert.Equal(!followed, rig.Samples.WasDropped);
    }
}
