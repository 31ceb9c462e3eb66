using System.Net.Sockets;
using System.Text;
using SyndromeMonitor.Acquisition.Links.Peers;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>All that an engine needs to open one port.</summary>
internal sealed record PortOptions(PortType Type, Endpoint Endpoint, LinkSide Side, LinkSettings Settings, EventQueue Events)
{
    /// <summary>Connections that one socket keeps open, so that a scanner cannot use up the process's handles.</summary>
    public const int MaxConnections = 32;

    /// <summary>How long closing waits for a peer that takes nothing of what is still queued.</summary>
    public const int LingerMs = 1000;

    /// <summary>The configuration key, for messages.</summary>
    public string Key => Side == LinkSide.Samples ? "link.samples" : "link.commands";

    public bool Receives => Type is PortType.Pull or PortType.Sub;

    /// <summary>What a SUB subscribes to and a PUB puts first.</summary>
    public byte[] Topic { get; } = Type is PortType.Sub or PortType.Pub ? Encoding.UTF8.GetBytes(Settings.Topic) : [];

    public long PeerTimeoutMs => (long)(Settings.PeerTimeout * 1000);

    /// <summary>Lets the system find a peer whose machine has vanished.</summary>
    public void KeepAlive(Action<SocketOptionLevel, SocketOptionName, int> setOption)
    {
        try
        {
            setOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, 1);
            setOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, (int)Math.Ceiling(Settings.PeerTimeout));
            setOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 1);
        }
        catch (SocketException)
        {
            // The link works without them, and Windows before 10 version 1709 lacks the two times.
        }
    }

    /// <param name="kind">What happened.</param>
    /// <param name="peer">To whom.</param>
    /// <param name="wasSending">
    /// Whether the peer had the turn, so that an unreadable frame of its may belong to the open shot.
    /// </param>
    public void Report(LinkEventKind kind, PeerAddress peer, bool wasSending = false) =>
        Events.Add(new LinkEvent(kind, Side, peer, kind switch
        {
            LinkEventKind.TooLarge when wasSending => FaultCause.TooLarge,
            LinkEventKind.Malformed when wasSending => FaultCause.LinkFault,
            _ => FaultCause.None,
        }));
}
