using System.Runtime.Versioning;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Links.Ring;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Tests.Links.Ring;

[SupportedOSPlatform("linux")]
public sealed class RingTests
{
    // From the table in docs/reference/ring.md.
    private const int FirstRecord = 4096;
    private const int SamplesWritten = 128;
    private const int SamplesRead = 256;
    private const int CommandsWritten = 512;
    private const int CommandsRead = 640;
    private static readonly TimeSpan ShortWait = TimeSpan.FromMilliseconds(2);

    [Fact]
    public void The_file_is_for_its_owner_alone_and_goes_with_the_monitor()
    {
        var settings = MonitorProbe.On("ring");
        using (new MonitorLink(settings))
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(settings.Ring!));
            Assert.Contains("another monitor serves it", Assert.Throws<InputException>(() => new MonitorLink(settings)).Message);
        }

        Assert.Empty(Directory.GetFiles("/dev/shm", Path.GetFileName(settings.Ring) + "*"));
    }

    [Fact]
    public void Only_an_abandoned_ring_is_replaced()
    {
        using var folder = new TempFolder();
        var settings = MonitorProbe.On("ring");
        string Refusal(string path) =>
            Assert.Throws<InputException>(() => new MonitorLink(settings with { Ring = path })).Message;
        File.WriteAllText(folder.PathOf("notes"), "a night's data");
        File.CreateSymbolicLink(folder.PathOf("link"), folder.PathOf("notes"));
        File.WriteAllBytes(folder.PathOf("abandoned"), [.. "SYNDRING"u8, 1, 2, 3]);

        Assert.Contains("something else is there", Refusal(folder.PathOf("notes")));
        Assert.Contains("something else is there", Refusal(folder.PathOf("link")));
        Assert.Contains("its folder does not exist", Refusal(folder.PathOf("nowhere/ring")));
        Assert.Equal("a night's data", File.ReadAllText(folder.PathOf("link")));
        using var monitor = new MonitorProbe(settings with { Ring = folder.PathOf("abandoned") });
        using var rig = new RigLink(monitor.Link.Settings);
        Assert.Equal([1UL], Play(monitor, rig, 1));
    }

    [Fact]
    public void A_frame_sent_the_moment_that_the_file_appears_is_read()
    {
        var settings = MonitorProbe.On("ring");
        var file = RingFile.Create(settings.Ring!);
        using var rig = new RigLink(settings);
        Assert.True(rig.TrySend([1, 2, 3], ShortWait));

        bool isRead = new ServedRing(file, generation: 0).Samples.TryRead(out var frame, out _);

        Assert.True(isRead && frame.Span is [1, 2, 3]);
        file.Delete();
        file.Close();
    }

    [Fact]
    public void A_verdict_sent_just_before_closing_arrives()
    {
        var monitor = new MonitorProbe("ring");
        using var rig = new RigLink(monitor.Link.Settings);
        Assert.True(rig.TrySend(MonitorProbe.Block(3), ShortWait));
        monitor.Until(() => monitor.Frames.Count == 1);

        monitor.Dispose();

        Assert.False(rig.TrySend(MonitorProbe.Block(4), ShortWait));
        Assert.Equal([3UL], Verdicts(rig));
    }

    [Fact]
    public void A_restarted_rig_gets_no_verdict_on_the_old_backlog_or_open_shot()
    {
        using var monitor = new MonitorProbe("ring");
        using (var old = new RigLink(monitor.Link.Settings))
        {
            Assert.True(old.TrySend(MonitorProbe.Block(100), ShortWait));
            monitor.Until(() => monitor.Frames.Count == 1);
            for (ulong shot = 0; shot < 50; shot++)
            {
                Assert.True(old.TrySend(MonitorProbe.Block(shot, last: shot < 49), ShortWait));
            }
        }

        using var rig = new RigLink(monitor.Link.Settings);

        Assert.Equal([77UL], Play(monitor, rig, 77));
        Assert.Equal(50, monitor.Link.Counters.UndeliveredCommands);
        monitor.Until(LinkEventKind.NoReceiver, LinkSide.Ring);
    }

    [Fact]
    public void The_status_follows_a_rig_that_comes_and_goes_and_a_second_is_refused()
    {
        using var monitor = new MonitorProbe("ring");
        using (new RigLink(monitor.Link.Settings))
        {
            monitor.Until(() => monitor.Link.Counters is { SenderConnected: true, ReceiverConnected: true });
            var refusal = Assert.Throws<InputException>(() => new RigLink(monitor.Link.Settings));
            Assert.Contains("another rig is attached", refusal.Message);
            monitor.Until(LinkEventKind.SecondPeer, LinkSide.Ring);
        }

        monitor.Until(LinkEventKind.Left, LinkSide.Ring);
        Assert.True(monitor.Link.Counters is { SenderConnected: false, ReceiverConnected: false });
    }

    [Fact]
    public void A_full_ring_holds_the_rig_back_and_loses_nothing()
    {
        using var monitor = new MonitorProbe("ring");
        using var rig = new RigLink(monitor.Link.Settings);
        ulong sent = 0;
        while (sent < 100 && rig.TrySend(MonitorProbe.Block(sent, dataBytes: 1_000_000), ShortWait))
        {
            sent++;
        }

        Assert.Equal(16UL, sent);
        Assert.InRange(monitor.Link.Counters.BacklogBytes, 16_000_000, RingLayout.SampleBytes);
        Assert.Equal(Enumerable.Range(0, 17).Select(shot => (ulong)shot), Play(monitor, rig, 16));
        Assert.DoesNotContain(monitor.Events, linkEvent => linkEvent.IsFault);
    }

    [Fact]
    public void A_rig_that_stops_reading_never_blocks_the_monitor_and_its_loss_is_counted()
    {
        using var monitor = new MonitorProbe("ring");
        using var rig = new RigLink(monitor.Link.Settings);
        Play(monitor, rig, 0);

        for (ulong shot = 0; shot < 30_000; shot++)
        {
            monitor.Link.Send(new Command { Kind = CommandKind.Decode, Shot = shot });
        }

        monitor.Until(LinkEventKind.NotReading, LinkSide.Ring);
        int delivered = 0;
        monitor.Until(() => (delivered += Verdicts(rig).Count) + monitor.Link.Counters.UndeliveredCommands == 30_000);

        // What the ring holds at 64 bytes a record, less some heartbeats, and at most the 4,096 that may wait for room.
        Assert.InRange(delivered, (RingLayout.CommandBytes / 64) - 10, (RingLayout.CommandBytes / 64) + 4096);
    }

    [Fact]
    public void A_deleted_ring_is_made_again_and_the_rig_moves_to_it()
    {
        using var monitor = new MonitorProbe("ring");
        using var rig = new RigLink(monitor.Link.Settings);
        Play(monitor, rig, 0);

        File.Delete(monitor.Link.Settings.Ring!);

        monitor.Until(LinkEventKind.RingMissing, LinkSide.Ring);
        AwaitSessions(monitor, rig, 2);
        Assert.Equal([1UL], Play(monitor, rig, 1));
    }

    [Fact]
    public void A_damaged_record_ends_the_open_shot_and_the_rig_goes_on_in_a_new_ring()
    {
        using var monitor = new MonitorProbe("ring");
        using var rig = new RigLink(monitor.Link.Settings);
        Assert.True(rig.TrySend(MonitorProbe.Block(5, last: false), ShortWait));
        monitor.Until(() => monitor.Frames.Count == 1);
        Assert.True(rig.TrySend(MonitorProbe.Block(5), ShortWait));

        Flip(monitor, FirstRecord + 128 + 3, 0x10);

        Assert.Equal(FaultCause.LinkFault, monitor.Until(LinkEventKind.RingDamaged, LinkSide.Ring).Cause);
        Assert.Equal([5UL], Verdicts(rig));
        Assert.Single(monitor.Frames);
        AwaitSessions(monitor, rig, 2);
        Assert.Equal([6UL], Play(monitor, rig, 6));
    }

    [Fact]
    public void A_mutated_ring_gives_only_frames_that_were_sent_or_is_reported()
    {
        var random = new Random(4);
        int[] words = [0, 8, 16, 24, SamplesWritten, SamplesRead, CommandsWritten, CommandsRead, FirstRecord, FirstRecord + 8];
        int reported = 0;
        for (int trial = 0; trial < 60; trial++)
        {
            using var monitor = new MonitorProbe("ring");
            using var rig = new RigLink(monitor.Link.Settings);
            byte[][] sent = [.. Enumerable.Range(0, 3).Select(shot => MonitorProbe.Block((ulong)shot))];
            Assert.All(sent, frame => Assert.True(rig.TrySend(frame, ShortWait)));

            Flip(monitor, words[trial % words.Length] + random.Next(8), (byte)random.Next(1, 256));

            bool IsReported() => monitor.Events.Exists(linkEvent => linkEvent.IsFault);
            monitor.Until(() =>
            {
                // The rig must read too, since only it can see some kinds of damage.
                Verdicts(rig);
                return IsReported() || monitor.Frames.Count == sent.Length;
            });
            Assert.All(monitor.Frames.Zip(sent), pair => Assert.True(IsStartOfOther(pair.First, pair.Second)));
            reported += IsReported() ? 1 : 0;
        }

        Assert.InRange(reported, 50, 60);
    }

    // A size that changes within its padding passes the ring, and is then no block.
    private static bool IsStartOfOther(byte[] one, byte[] other) =>
        one.AsSpan().StartsWith(other) || other.AsSpan().StartsWith(one);

    private static void Flip(MonitorProbe monitor, int place, byte bits)
    {
        using var file = File.OpenHandle(monitor.Link.Settings.Ring!, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        byte[] value = new byte[1];
        RandomAccess.Read(file, value, place);
        value[0] ^= bits;
        RandomAccess.Write(file, value, place);
    }

    private static void AwaitSessions(MonitorProbe monitor, RigLink rig, int sessions) => monitor.Until(() =>
        !rig.TryReceive(TimeSpan.Zero, out _)
        && monitor.Events.Count(linkEvent => linkEvent.Kind == LinkEventKind.Joined) == sessions);

    private static List<ulong> Verdicts(RigLink rig)
    {
        var shots = new List<ulong>();
        while (rig.TryReceive(TimeSpan.Zero, out var command))
        {
            shots.AddRange(command.IsVerdict ? [command.Shot] : []);
        }

        return shots;
    }

    private static List<ulong> Play(MonitorProbe monitor, RigLink rig, ulong shot)
    {
        var shots = new List<ulong>();
        monitor.Until(() => rig.TrySend(MonitorProbe.Block(shot), ShortWait));
        monitor.Until(() =>
        {
            shots.AddRange(Verdicts(rig));
            return shots.Contains(shot);
        });
        return shots;
    }
}
