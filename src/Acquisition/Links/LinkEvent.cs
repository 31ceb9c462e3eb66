using SyndromeMonitor.Acquisition.Links.Peers;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>Which link something happened on.</summary>
internal enum LinkSide : byte
{
    Samples,
    Commands,
    Ring,
}

/// <summary>What happened on a link. <see cref="LinkEvent.Describe"/> explains each.</summary>
internal enum LinkEventKind : byte
{
    Joined,
    Left,
    SenderChanged,
    SecondPeer,
    NotAllowed,
    NotZmtp,
    WrongMechanism,
    WrongSocketType,
    Malformed,
    Silent,
    TooManyPeers,
    TooLarge,
    Multipart,
    NoReceiver,
    NotReading,
    GapsUnseen,
    UnexpectedTags,
    UnexpectedBlocks,
    TagsMissing,
    UnreadableTag,
    ItemSizeMismatch,
    RingDamaged,
    RingMissing,
    CorrectionLost,
}

/// <summary>Something that happened on a link, for the log.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Side">Where.</param>
/// <param name="Peer">To whom.</param>
/// <param name="Cause">Unless None, the open shot must be terminated with this cause before the next receive.</param>
internal readonly record struct LinkEvent(
    LinkEventKind Kind, LinkSide Side, PeerAddress Peer = default, FaultCause Cause = default)
{
    /// <summary>For <see cref="LinkEventKind.CorrectionLost"/>.</summary>
    public ulong Shot { get; init; }

    /// <summary>False for the ordinary coming and going of a rig.</summary>
    public bool IsFault => Kind > LinkEventKind.SenderChanged;

    /// <summary>Whether the peer was disconnected or turned away.</summary>
    public bool IsDrop => Kind is >= LinkEventKind.NotAllowed and <= LinkEventKind.TooLarge;

    /// <summary>The configuration key of the link.</summary>
    public string Key => Side switch
    {
        LinkSide.Samples => "link.samples",
        LinkSide.Commands => "link.commands",
        _ => "link.ring",
    };

    /// <summary>A sentence with the remedy, for logs.</summary>
    public string Describe() => $"{Key}: " + Kind switch
    {
        LinkEventKind.Joined => $"{Peer} connected.",
        LinkEventKind.Left => $"{Peer} disconnected.",
        LinkEventKind.SenderChanged => $"samples now come from {Peer}; a shot that the last sender left open is terminated.",
        LinkEventKind.SecondPeer when Side == LinkSide.Ring => "a second rig was refused, as one is attached. Stop one of them.",
        LinkEventKind.SecondPeer when Side == LinkSide.Samples =>
            $"a second rig, {Peer}, is connected. It is not read until the first has left or fallen silent. Stop one of them.",
        LinkEventKind.SecondPeer =>
            $"a second receiver, {Peer}, has connected. The first keeps all commands. To follow the verdicts, use link.events.",
        LinkEventKind.NotAllowed => $"refused {Peer}, which is not in link.allowed_peers.",
        LinkEventKind.NotZmtp => $"dropped {Peer}, which does not speak ZeroMQ (ZMTP 3). Is a browser or a scanner at this port?",
        LinkEventKind.WrongMechanism => $"dropped {Peer}, which asks for PLAIN or CURVE security. Only NULL is spoken here.",
        LinkEventKind.WrongSocketType =>
            $"dropped {Peer}, whose socket type does not fit. A rig sends samples with PUSH (PUB if link.pattern = \"sub\") "
            + "and reads commands with PULL. Are the ports swapped?",
        LinkEventKind.Malformed => $"dropped {Peer}, which sent a malformed ZeroMQ frame.",
        LinkEventKind.Silent =>
            $"dropped {Peer}, which stayed silent in its handshake or left pings unanswered (link.peer_timeout).",
        LinkEventKind.TooManyPeers => $"dropped {Peer}: too many connections are open at this port.",
        LinkEventKind.TooLarge =>
            $"dropped {Peer}, which sent a message past the limit of {Wire.MaxFrameBytes >> 20} MiB. Send smaller blocks.",
        LinkEventKind.Multipart =>
            $"{Peer} sent a message of several frames. Send one frame, after a topic frame only if link.pattern = \"sub\".",
        LinkEventKind.NoReceiver =>
            "commands are being discarded, as the rig that sent their samples is not connected to receive them.",
        LinkEventKind.NotReading =>
            $"{Peer} has stopped reading commands. What does not fit in the queue is discarded and counted.",
        LinkEventKind.CorrectionLost =>
            $"a correction of shot {Shot} may not have reached the rig, which was sent terminate in place of the decode that "
            + "files and events show. Read the commands while a shot runs, and keep their socket open.",
        LinkEventKind.GapsUnseen =>
            "raw frames from a PUB carry no count, so dropped samples and a late start go unseen. Use PUSH, or GNU Radio's tags.",
        LinkEventKind.UnexpectedTags =>
            "framing mismatch: the frames carry GNU Radio tag headers. Set link.framing = \"gnuradio-tags\".",
        LinkEventKind.UnexpectedBlocks => "framing mismatch: the frames are MessagePack blocks. Set link.framing = \"blocks\".",
        LinkEventKind.TagsMissing =>
            "framing mismatch: a frame has no valid GNU Radio tag header. Turn Pass Tags on, or set link.framing = \"raw\".",
        LinkEventKind.UnreadableTag =>
            "a GNU Radio tag is cut short or of an unknown type, so the samples after it cannot be found. "
            + "Put a Tag Gate before the sink, and leave Pass Tags on.",
        LinkEventKind.RingDamaged =>
            "the ring is damaged, so what it held is discarded and a new one is made. "
            + "Does the rig write past the room it reserved?",
        LinkEventKind.RingMissing =>
            "the file was deleted or replaced. A new one is made as soon as the path is free, and the rig moves to it.",
        LinkEventKind.ItemSizeMismatch =>
            "framing mismatch: GNU Radio's items do not fit input.dtype. An item must be one sample, one I/Q pair or one tick.",
        _ => $"{Kind}.",
    };
}
