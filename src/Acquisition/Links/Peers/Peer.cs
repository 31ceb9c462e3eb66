namespace SyndromeMonitor.Acquisition.Links.Peers;

/// <summary>The one connection that a port is reading or writing.</summary>
/// <param name="Number">Differs from every earlier connection's. 0 before the first.</param>
/// <param name="JoinedAtMs">When it was made, by <see cref="LinkClock"/>.</param>
/// <param name="Address">Where it comes from.</param>
/// <param name="Connected">False once it is known to have ended.</param>
internal readonly record struct Peer(long Number, long JoinedAtMs, PeerAddress Address, bool Connected)
{
    /// <summary>Whether it had to wait for another peer, or took the turn while another was connected.</summary>
    public bool CameSecond { get; init; }

    /// <summary>Whether a rig has this same number on both ports.</summary>
    public bool NamesRig { get; init; }
}
