using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Links.Direct;

namespace SyndromeMonitor.Acquisition.Tests.Links.Direct;

public class ZmtpSessionTests
{
    private static readonly byte[][] Bodies =
        [[], [1], new byte[255], [.. Enumerable.Range(0, 700).Select(i => (byte)i)], [2, 3]];

    private static readonly byte[] Conversation =
    [
        .. RawPeer.Greeting(minorVersion: 1), .. RawPeer.Ready("PUSH"), .. RawPeer.Frame(Bodies[0]),
        .. RawPeer.Frame(Bodies[1], flags: 1), .. RawPeer.Frame(Bodies[2]),
        .. RawPeer.Frame([4, .. "PING"u8, 0, 9, 42], flags: 4), .. RawPeer.Frame(Bodies[3]),
        .. RawPeer.Frame([5, .. "LATER"u8], flags: 4), .. RawPeer.LongHeader(2), .. Bodies[4],
    ];

    [Fact]
    public void A_conversation_reads_the_same_wherever_it_is_cut()
    {
        for (int step = 1; step <= Conversation.Length; step++)
        {
            var (session, frames) = Read(Conversation, () => step);
            Assert.Equal(Bodies, frames);
            Assert.Null(session.Fault);
        }
    }

    [Fact]
    public void It_greets_and_answers_pings_as_the_specification_says()
    {
        var (session, _) = Read(Conversation, () => 100);

        byte[] greeting = [0xFF, .. new byte[8], 0x7F, .. RawPeer.Greeting(minorVersion: 1)[10..]];
        Assert.Equal([.. greeting, .. RawPeer.Ready("PULL"), 4, 6, 4, .. "PONG"u8, 42], session.Output.Pending.ToArray());
    }

    [Fact]
    public void A_pings_time_to_live_holds_until_the_next_byte()
    {
        int afterPing = Conversation.AsSpan().IndexOf("PING"u8) + 7;

        Assert.Equal(900, Read(Conversation[..afterPing], () => 100).Session.TimeToLiveMs);
        Assert.Equal(0, Read(Conversation[..(afterPing + 1)], () => 1).Session.TimeToLiveMs);
        Assert.Equal(0, Read(Conversation[..(afterPing + 1)], () => int.MaxValue).Session.TimeToLiveMs);
    }

    [Theory]
    [InlineData(0, "\u0000\u0003\u0001iq")]
    [InlineData(1, "\u0004\u000C\u0009SUBSCRIBEiq")]
    public void It_subscribes_in_the_form_of_the_peers_version(byte minorVersion, string expected)
    {
        var (session, _) = Read([.. RawPeer.Greeting(minorVersion), .. RawPeer.Ready("PUB")], () => 100, PortType.Sub);

        Assert.EndsWith(expected, System.Text.Encoding.Latin1.GetString(session.Output.Pending), StringComparison.Ordinal);
    }

    [Fact]
    public void Large_frames_survive_the_moving_and_growing_of_the_buffer()
    {
        var random = new Random(1);
        byte[][] bodies = [.. Enumerable.Range(0, 60).Select(i => new byte[random.Next(i % 20 == 19 ? 2_000_000 : 100_000)])];
        List<byte> bytes = [.. RawPeer.Greeting(), .. RawPeer.Ready("PUSH")];
        foreach (byte[] body in bodies)
        {
            random.NextBytes(body);
            bytes.AddRange(RawPeer.Frame(body));
        }

        var (_, frames) = Read([.. bytes], () => random.Next(1, 400_000));

        Assert.Equal(bodies, frames, (expected, actual) => expected.AsSpan().SequenceEqual(actual));
    }

    [Fact]
    public void A_flood_of_pings_from_a_peer_that_does_not_read_takes_no_memory()
    {
        byte[] pings = [.. Enumerable.Repeat(RawPeer.Frame([4, .. "PING"u8, 0, 0], flags: 4), 10_000).SelectMany(ping => ping)];

        // Replies stop once 512 bytes are queued, and a pong takes 7.
        Assert.InRange(Read([.. Conversation, .. pings], () => 4096).Session.Output.Pending.Length, 512, 518);
    }

    [Fact]
    public void Mutated_conversations_give_frames_or_a_clean_refusal_however_they_are_cut()
    {
        var random = new Random(2);
        var faults = new HashSet<LinkEventKind?>();
        for (int trial = 0; trial < 6000; trial++)
        {
            byte[] bytes = Mutate(random);
            var type = (PortType)(trial % 8 < 4 ? 0 : trial % 4);

            var (whole, frames) = Read(bytes, () => int.MaxValue, type);
            var (cut, framesWhenCut) = Read(bytes, () => random.Next(1, 40), type);

            Assert.Equal(whole.Fault, cut.Fault);
            Assert.Equal(frames, framesWhenCut, (one, other) => one.AsSpan().SequenceEqual(other));
            Assert.True(whole.IsReady || frames.Count == 0);
            faults.Add(whole.Fault);
        }

        Assert.Equal(
            [null, LinkEventKind.NotZmtp, LinkEventKind.WrongMechanism, LinkEventKind.WrongSocketType, LinkEventKind.Malformed,
                LinkEventKind.TooLarge],
            faults.Order());
    }

    internal static byte[] Mutate(Random random)
    {
        List<byte> bytes = [.. Conversation];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            // Most of the structure is near the start.
            int at = random.Next(random.Next(2) == 0 ? 110 : bytes.Count);
            byte value = random.Next(2) == 0
                ? (byte)random.Next(256) : random.GetItems<byte>([0, 1, 2, 4, 6, 0x7F, 0x80, 0xFF], 1)[0];
            bytes.RemoveRange(at, random.Next(4) == 0 ? 0 : 1);
            bytes.InsertRange(at, random.Next(4) == 0 ? [] : [value]);
        }

        return [.. bytes];
    }

    private static (ZmtpSession Session, List<byte[]> Frames) Read(byte[] bytes, Func<int> nextCut, PortType type = PortType.Pull)
    {
        var session = new ZmtpSession(type, [.. "iq"u8]);
        var frames = new List<byte[]>();
        for (int at = 0; at < bytes.Length && session.Fault is null;)
        {
            var space = session.Space(mayGrow: true);
            Assert.False(space.IsEmpty);
            int count = Math.Min(Math.Min(nextCut(), space.Length), bytes.Length - at);
            bytes.AsSpan(at, count).CopyTo(space);
            session.Received(count);
            at += count;
            while (session.Parse())
            {
                frames.Add(session.Take(out _).ToArray());
            }
        }

        return (session, frames);
    }
}
