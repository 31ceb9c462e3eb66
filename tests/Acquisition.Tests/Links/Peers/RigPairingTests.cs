using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Links.Peers;

namespace SyndromeMonitor.Acquisition.Tests.Links.Peers;

public sealed class RigPairingTests
{
    [Theory]
    [InlineData(1000, false)]
    [InlineData(1090, true)]
    public void After_a_restart_within_100_ms_a_sender_belongs_to_the_receiver_that_came_with_it(
        long senderJoinedAtMs, bool matches)
    {
        var pairing = new RigPairing();
        Peer old = new(1, JoinedAtMs: 1004, default, Connected: true);
        Peer restarted = old with { Number = 2, JoinedAtMs = 1100 };
        pairing.SawReceiver(old);
        pairing.SawReceiver(restarted);

        pairing.TookFrame(new Peer(1, senderJoinedAtMs, default, Connected: true), restarted, bytes: 100);

        Assert.Equal(matches, pairing.Matches(restarted));
    }

    [Theory]
    [InlineData(60_000, false)]
    [InlineData(-60_000, true)]
    public void A_second_sender_is_served_only_once_no_second_receiver_has_followed_it(long joinsInMs, bool matches)
    {
        var pairing = new RigPairing();
        Peer receiver = new(1, LinkClock.NowMs - 120_000, default, Connected: true);
        pairing.SawReceiver(receiver);

        Peer sender = new(2, LinkClock.NowMs + joinsInMs, default, Connected: true) { CameSecond = true };
        pairing.TookFrame(sender, receiver, bytes: 100);

        Assert.Equal(matches, pairing.Matches(receiver));
    }

    [Fact]
    public void A_backlog_that_is_read_late_does_not_show_that_its_sender_is_alive()
    {
        var pairing = new RigPairing();
        Peer old = new(1, LinkClock.NowMs - 120_000, default, Connected: true);
        Peer restarted = old with { Number = 2, JoinedAtMs = LinkClock.NowMs - 60_000 };
        pairing.SawReceiver(old);
        pairing.TookFrame(old, old, bytes: 100);
        pairing.SawReceiver(restarted);

        pairing.TookFrame(old, restarted, bytes: 100);
        long drainedAtMs = LinkClock.NowMs;
        pairing.FoundNoFrame(old, restarted);

        Assert.False(pairing.Matches(restarted));
        MonitorProbe.Await(() => pairing.Matches(restarted), () =>
        {
            Thread.Sleep(1);
            pairing.FoundNoFrame(old, restarted);
        });
        Assert.True(LinkClock.NowMs - drainedAtMs > 250);
    }

    [Fact]
    public void A_dropped_sender_still_gets_its_last_verdict_when_the_next_has_connected()
    {
        var pairing = new RigPairing();
        Peer receiver = new(1, LinkClock.NowMs, default, Connected: true);
        Peer sender = receiver;
        pairing.SawReceiver(receiver);
        pairing.TookFrame(sender, receiver, bytes: 100);
        pairing.SawSecondReceiver(receiver, LinkClock.NowMs);

        pairing.FoundNoFrame(sender with { Number = 2 }, receiver);

        Assert.True(pairing.Matches(receiver));
    }
}
