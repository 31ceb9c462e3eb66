namespace SyndromeMonitor.Acquisition.Links.Peers;

/// <summary>What <see cref="TurnTaking{T}"/> knows of a connection, whichever engine serves it.</summary>
internal abstract class PeerConnection(long number, PeerAddress address)
{
    public Peer Peer { get; } = new(number, LinkClock.NowMs, address, Connected: true);

    /// <summary>When its latest bytes came.</summary>
    public long HeardAtMs { get; protected set; } = LinkClock.NowMs;

    /// <summary>Since when it has wanted a turn that another has.</summary>
    public long? WaitingSinceMs { get; set; }

    /// <summary>Why it is over, from the moment that this is known.</summary>
    public LinkEventKind? End { get; set; }

    /// <summary>The latest event that was reported of it, so that none is reported twice in a row.</summary>
    public LinkEventKind? Reported { get; set; }
}
