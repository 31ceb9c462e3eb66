using SyndromeMonitor.Acquisition.Links.NetMq;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>All that an engine needs to open one port.</summary>
internal sealed record PortOptions(PortType Type, Endpoint Endpoint, LinkSide Side, LinkSettings Settings, EventQueue Events)
{
    /// <summary>The configuration key, for messages.</summary>
    public string Key => Side == LinkSide.Samples ? "link.samples" : "link.commands";

    public bool Receives => Type is PortType.Pull or PortType.Sub;

    public IPort Open() => new NetMqPort(this);

    /// <summary>Opens both ports or neither.</summary>
    public static (IPort, IPort) Open(PortOptions first, PortOptions second)
    {
        var port = first.Open();
        try
        {
            return (port, second.Open());
        }
        catch
        {
            port.Dispose();
            throw;
        }
    }
}
