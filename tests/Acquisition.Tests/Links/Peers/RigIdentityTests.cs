using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Tests.Links.Peers;

/// <summary>On both engines, a verdict goes to the rig whose shot it is, or to nobody.</summary>
public class RigIdentityTests
{
    public static TheoryData<string> Engines => ["netmq", "direct"];

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_restarted_rig_gets_no_verdict_on_its_old_backlog_or_open_shot(string engine)
    {
        using var monitor = new MonitorProbe(engine);
        using var old = new RawRig(monitor);
        old.Expect(100);
        old.Commands.Leave();
        monitor.Until(LinkEventKind.Left, LinkSide.Commands);
        using var commands = new RawPeer(monitor.CommandsPort, "PULL");
        monitor.Until(() => commands.Heartbeats > 0);

        // What the dead rig had queued is read only now, with the new rig's receiver already in place.
        old.Samples.Write(
            [.. Enumerable.Range(0, 50).SelectMany(shot => RawPeer.Frame(MonitorProbe.Block((ulong)shot, last: shot < 49)))]);
        old.Samples.Leave();
        monitor.Until(() => monitor.Frames.Count == 51 && monitor.Saw(LinkEventKind.Left, LinkSide.Samples));
        using var samples = new RawPeer(monitor.SamplesPort, "PUSH");
        samples.SendShot(77);

        monitor.Until(() => commands.Verdicts.Contains(77UL));
        Assert.Equal([77UL], commands.Verdicts);
        Assert.Equal(50, monitor.Link.Counters.UndeliveredCommands);
        monitor.Until(LinkEventKind.NoReceiver, LinkSide.Commands);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_rig_that_opens_its_command_socket_long_after_the_other_gets_its_verdicts_at_once(string engine)
    {
        using var monitor = new MonitorProbe(engine);
        using var samples = new RawPeer(monitor.SamplesPort, "PUSH");
        monitor.Until(LinkEventKind.Joined, LinkSide.Samples);
        long late = LinkClock.NowMs + 600;
        monitor.Until(() => LinkClock.NowMs > late);
        using var commands = new RawPeer(monitor.CommandsPort, "PULL");
        monitor.Until(() => commands.Heartbeats > 0);

        // Gone before any waiting could show that it is alive.
        samples.SendShot(3);
        samples.Leave();

        monitor.Until(() => commands.Verdicts.Length + monitor.Link.Counters.UndeliveredCommands > 0);
        Assert.Equal([3UL], commands.Verdicts);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Neither_heartbeats_nor_verdicts_wait_for_an_absent_rig(string engine)
    {
        using var monitor = new MonitorProbe(MonitorProbe.On(engine) with { CommandTimeout = 1 });
        using var early = new RawPeer(monitor.SamplesPort, "PUSH");
        early.SendShot(0);
        monitor.Until(() => monitor.Link.Counters.UndeliveredCommands == 1);
        early.Leave();

        using var rig = new RawRig(monitor);

        Assert.InRange(rig.Commands.Heartbeats, 1, 2);
        rig.Expect(5);
        Assert.Equal([5UL], rig.Commands.Verdicts);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_rig_that_reopens_only_its_command_socket_is_served_again(string engine)
    {
        using var monitor = new MonitorProbe(engine);
        using var rig = new RawRig(monitor);
        rig.Expect(0);
        rig.Commands.Leave();
        monitor.Until(LinkEventKind.Left, LinkSide.Commands);
        using var commands = new RawPeer(monitor.CommandsPort, "PULL");
        monitor.Until(() => commands.Heartbeats > 0);

        rig.Samples.SendShot(1);

        monitor.Until(() => commands.Verdicts.Length + monitor.Link.Counters.UndeliveredCommands > 0);
        Assert.Equal([1UL], Settled(monitor, commands));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_second_receiver_gets_nothing_and_raises_an_alarm(string engine)
    {
        using var monitor = new MonitorProbe(engine);
        using var rig = new RawRig(monitor);
        using var second = new RawPeer(monitor.CommandsPort, "PULL");

        monitor.Until(LinkEventKind.SecondPeer, LinkSide.Commands);
        rig.Expect(0, 1, 2, 3, 4, 5);
        Assert.Empty(second.Read());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Two_rigs_are_never_mixed_and_the_first_never_gets_the_verdicts_of_the_second(string engine)
    {
        using var monitor = new MonitorProbe(MonitorProbe.On(engine) with { CommandTimeout = 1 });
        using var first = new RawRig(monitor);
        first.Expect(0);
        using RawPeer samples = new(monitor.SamplesPort, "PUSH");
        using RawPeer commands = new(monitor.CommandsPort, "PULL");
        samples.SendShot(900);
        monitor.Until(LinkEventKind.SecondPeer, LinkSide.Samples);
        monitor.Until(LinkEventKind.SecondPeer, LinkSide.Commands);
        first.Expect(1, 2, 3);
        Assert.Equal(4, monitor.Frames.Count);

        commands.Dispose();
        first.Samples.Leave();

        monitor.Until(() => monitor.Link.Counters.UndeliveredCommands == 1);
        Assert.Equal([0UL, 1, 2, 3], first.Commands.Verdicts);
    }

    [Theory]
    [InlineData("netmq", false)]
    [InlineData("netmq", true)]
    [InlineData("direct", false)]
    [InlineData("direct", true)]
    public void An_idle_rig_never_gets_the_verdicts_of_a_second_that_takes_its_turn(string engine, bool hasSent)
    {
        using var monitor = new MonitorProbe(MonitorProbe.On(engine) with { StallTimeout = 0.05, CommandTimeout = 1 });
        using var first = new RawRig(monitor);
        monitor.Until(LinkEventKind.Joined, LinkSide.Samples);
        ulong[] before = hasSent ? [0] : [];
        Array.ForEach(before, shot => first.Expect(shot));
        int heartbeats = first.Commands.Heartbeats;
        monitor.Until(() => first.Commands.Heartbeats > heartbeats + 1);

        using var samples = new RawPeer(monitor.SamplesPort, "PUSH");
        samples.SendShot(900, last: false);
        monitor.Until(() => monitor.Frames.Count > before.Length);
        using var commands = new RawPeer(monitor.CommandsPort, "PULL");
        monitor.Until(LinkEventKind.SecondPeer, LinkSide.Commands);
        samples.SendShot(900);
        monitor.Until(() => monitor.Link.Counters.UndeliveredCommands == 1);
        first.Samples.SendShot(1);

        monitor.Until(() => first.Commands.Verdicts.Contains(1UL));
        Assert.Equal([.. before, 1], first.Commands.Verdicts);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_half_open_rig_gives_way_to_its_successor(string engine)
    {
        using var monitor = new MonitorProbe(MonitorProbe.On(engine) with { StallTimeout = 0.05, PeerTimeout = 0.6 });
        using var frozen = new RawRig(monitor);
        frozen.Samples.SendShot(0, last: false);
        monitor.Until(() => monitor.Frames.Count == 1);

        using var successor = new RawRig(monitor);

        successor.Expect(1);
        Assert.Equal([1UL], successor.Commands.Verdicts);
        Assert.True(monitor.Saw(LinkEventKind.Silent, LinkSide.Commands));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_rig_that_stops_reading_never_blocks_the_monitor_and_its_loss_is_counted(string engine)
    {
        using var monitor = new MonitorProbe(engine);
        using var rig = new RawRig(monitor);
        rig.Expect(0);
        var bulky = new Command { Kind = CommandKind.Decode, Sent = ulong.MaxValue, Probability = 0.1, LateError = 0.1 };

        for (int sent = 0; sent < 1_000_000 && monitor.Link.Counters.UndeliveredCommands == 0; sent++)
        {
            monitor.Link.Send(bulky);
        }

        Assert.Equal(1, monitor.Link.Counters.UndeliveredCommands);
        monitor.Until(LinkEventKind.NotReading, LinkSide.Commands);
        rig.Dispose();
    }

    private static ulong[] Settled(MonitorProbe monitor, RawPeer commands)
    {
        int heartbeats = commands.Heartbeats;
        monitor.Until(() => commands.Heartbeats > heartbeats);
        return commands.Verdicts;
    }
}
