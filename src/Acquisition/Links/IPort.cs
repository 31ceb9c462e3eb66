namespace SyndromeMonitor.Acquisition.Links;

/// <summary>The ZeroMQ socket types that the links use.</summary>
internal enum PortType
{
    Pull,
    Sub,
    Push,
    Pub,
}

/// <summary>The one connection that a port is reading or writing.</summary>
/// <param name="Number">Differs from every earlier connection's. 0 before the first.</param>
/// <param name="JoinedAtMs">When it was made, by <see cref="Environment.TickCount64"/>.</param>
/// <param name="Address">Where it comes from.</param>
/// <param name="Connected">False once it is known to have ended.</param>
/// <param name="CameSecond">Whether it had to wait for another peer, or took the turn while an earlier one was connected.</param>
internal readonly record struct Peer(long Number, long JoinedAtMs, PeerAddress Address, bool Connected, bool CameSecond = false)
{
    /// <summary>Whether a rig has this same number on both ports.</summary>
    public bool NamesRig { get; init; }
}

/// <summary>
/// One direction of a link, used by one thread: a ZeroMQ socket of either engine, or a queue of the ring. Unlike a plain socket it
/// serves one peer at a time, so that two rigs' samples are never mixed, nor one rig's commands shared out.
/// </summary>
internal interface IPort : IDisposable
{
    /// <summary>The endpoint, with the port that was really bound. Null for the ring.</summary>
    Endpoint? Endpoint => null;

    /// <summary>Who sent the latest frame, or would get the next. Changes only inside this port's methods.</summary>
    Peer Peer { get; }

    /// <summary>Accepts, reconnects and pings. To be called every few milliseconds. It may spoil the latest frame.</summary>
    /// <param name="atOnce">Whether to look even if the last look was only milliseconds ago.</param>
    void Tend(bool atOnce = false);
}

internal interface IReceivingPort : IPort
{
    /// <summary>While true, a connected sender keeps its turn however long it is silent.</summary>
    bool KeepSender { set { } }

    long BacklogBytes { get; }

    /// <summary>Gives the next frame, valid until the next call. May give up before the timeout.</summary>
    bool TryReceive(TimeSpan timeout, out ReadOnlyMemory<byte> frame, out bool more);
}

internal interface ISendingPort : IPort
{
    /// <summary>Whether another peer is waiting for its turn.</summary>
    bool Contested => false;

    /// <summary>
    /// Sends a frame whole or, if the peer is absent or full, not at all. A PUB adds its topic, and drops when full.
    /// </summary>
    /// <param name="frame">Is copied.</param>
    /// <param name="timeout">How long to wait for a peer, or for room.</param>
    /// <param name="more">Lets it wait for the next frame without this flag, or for a flush, to share one system call.</param>
    bool TrySend(ReadOnlySpan<byte> frame, TimeSpan timeout, bool more = false);

    /// <summary>Writes what has been kept back, as far as that takes no waiting.</summary>
    void Flush()
    {
    }
}
