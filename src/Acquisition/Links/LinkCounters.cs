namespace SyndromeMonitor.Acquisition.Links;

/// <summary>The state of the monitor's links, as plain numbers that the caller may copy to other threads.</summary>
internal struct LinkCounters
{
    /// <summary>Whether a rig is connected to send samples.</summary>
    public bool SenderConnected;

    /// <summary>Whether a rig is connected to receive commands.</summary>
    public bool ReceiverConnected;

    /// <summary>Connections that were refused or cut for a fault.</summary>
    public long DroppedPeers;

    /// <summary>Commands, heartbeats aside, that were discarded: their rig was absent, not reading, or had missed one.</summary>
    public long UndeliveredCommands;

    /// <summary>Events that found their queue full.</summary>
    public long LostEvents;

    /// <summary>Bytes that have reached this machine and wait to be processed.</summary>
    public long BacklogBytes;
}
