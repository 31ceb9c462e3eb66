using SyndromeMonitor.Acquisition.Links.Peers;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>The ZeroMQ socket types that the links use.</summary>
internal enum PortType
{
    Pull,
    Sub,
    Push,
    Pub,
}

/// <summary>
/// One direction of a link, used by one thread: a ZeroMQ socket of either engine, or a queue of the ring.
/// It serves one peer at a time, so that two rigs' samples are never mixed, nor one rig's commands shared out.
/// </summary>
internal interface IPort : IDisposable
{
    /// <summary>The endpoint, with the port that was really bound. Null for the ring.</summary>
    Endpoint? Endpoint => null;

    /// <summary>Who sent the latest frame, or would get the next. Changes only inside this port's methods.</summary>
    Peer Peer { get; }

    /// <summary>Accepts, reconnects and pings. Call it every few milliseconds. It may overwrite the latest frame.</summary>
    /// <param name="atOnce">Whether to poll the sockets even if that was done only milliseconds ago.</param>
    void Service(bool atOnce = false);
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
    bool HasWaitingPeer => false;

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
