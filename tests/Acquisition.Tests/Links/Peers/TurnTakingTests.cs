using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Links.Peers;

namespace SyndromeMonitor.Acquisition.Tests.Links.Peers;

/// <summary>The rules of "One rig at a time" in the manual, without sockets or a clock.</summary>
public sealed class TurnTakingTests
{
    private readonly EventQueue events = new();
    private readonly FakeConnection first = new(1);
    private readonly FakeConnection second = new(2);

    [Theory]
    [InlineData(1, 3, 1000)]
    [InlineData(5, 2, 2000)]
    public void A_sender_gives_way_after_the_shorter_of_the_two_timeouts(double stall, double peer, long silenceMs)
    {
        var turns = Started(PortType.Pull, new LinkSettings { StallTimeout = stall, PeerTimeout = peer });
        Assert.True(turns.IsFree(nowMs: 0), "One that has sent nothing keeps nobody out.");

        turns.TookFrame(nowMs: 50);

        Assert.Equal((false, true), (turns.IsFree(50 + silenceMs), turns.IsFree(51 + silenceMs)));
        turns.KeepSender = true;
        Assert.False(turns.IsFree(nowMs: 1_000_000));
    }

    [Fact]
    public void A_receiver_loses_its_turn_only_if_it_is_silent_while_another_waits()
    {
        var turns = Started(PortType.Push);

        Assert.False(turns.IsFree(nowMs: 1_000_000));
        Assert.False(turns.MustDropSilent(first, anotherWaits: false));
        Assert.True(turns.MustDropSilent(first, anotherWaits: true));
        Assert.True(turns.MustDropSilent(second, anotherWaits: false));
        Assert.Equal([LinkEventKind.Joined, LinkEventKind.NotReading], Reported());
    }

    [Theory]
    [InlineData(250, false)]
    [InlineData(251, true)]
    public void A_peer_that_waits_longer_than_a_restart_would_is_reported_once_and_comes_second(long waitMs, bool isSecond)
    {
        var turns = Started(PortType.Pull);
        Array.ForEach([0, waitMs, waitMs], nowMs => turns.KeepWaiting(second, nowMs));

        first.End = LinkEventKind.Left;
        turns.Remove(first);
        Assert.False(turns.Peer.Connected);
        turns.Give(second, followsAnother: false);

        Assert.Equal((2L, true, isSecond), (turns.Peer.Number, turns.Peer.Connected, turns.Peer.CameSecond));
        LinkEventKind[] fault = isSecond ? [LinkEventKind.SecondPeer] : [];
        Assert.Equal([LinkEventKind.Joined, .. fault, LinkEventKind.Left, LinkEventKind.Joined], Reported());
    }

    [Fact]
    public void A_peer_that_only_connects_and_leaves_is_not_reported()
    {
        var turns = Started(PortType.Pull);
        second.End = LinkEventKind.Left;

        turns.Remove(second);

        Assert.Same(first, turns.Current);
        Assert.Equal([LinkEventKind.Joined], Reported());
    }

    private TurnTaking<FakeConnection> Started(PortType type, LinkSettings? settings = null)
    {
        var options = new PortOptions(type, Endpoint.Loopback(0), LinkSide.Samples, settings ?? new(), events);
        var turns = new TurnTaking<FakeConnection>(options);
        turns.Give(first, followsAnother: false);
        return turns;
    }

    private List<LinkEventKind> Reported()
    {
        List<LinkEventKind> kinds = [];
        while (events.TryTake(out var linkEvent))
        {
            kinds.Add(linkEvent.Kind);
        }

        return kinds;
    }

    private sealed class FakeConnection(long number) : PeerConnection(number, default);
}
