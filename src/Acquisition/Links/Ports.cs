using SyndromeMonitor.Acquisition.Links.Direct;
using SyndromeMonitor.Acquisition.Links.NetMq;
using SyndromeMonitor.Acquisition.Links.Ring;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>Opens the kind of link that the settings ask for. Nothing above this class depends on how a kind works.</summary>
/// <remarks>
/// To add a kind, give it a folder beside Direct, NetMq and Ring, implement <see cref="IReceivingPort"/> and
/// <see cref="ISendingPort"/>, choose it in <see cref="LinkSettings"/>, and open it here for both sides.
/// If several peers can connect, <see cref="Peers.TurnTaking{T}"/> decides which is served.
/// </remarks>
internal static class Ports
{
    public static (IReceivingPort Samples, ISendingPort Commands) OpenForMonitor(LinkSettings settings, EventQueue events)
    {
        if (settings.Ring is { } path)
        {
            return MonitorRing.Open(path, settings.Wait, events);
        }

        var samplesType = settings.Pattern == LinkPattern.Sub ? PortType.Sub : PortType.Pull;
        return OpenSockets(
            new PortOptions(samplesType, settings.Samples, LinkSide.Samples, settings, events),
            new PortOptions(PortType.Push, settings.Commands, LinkSide.Commands, settings, events));
    }

    /// <param name="monitor">The monitor's settings, whose endpoints the rig mirrors.</param>
    public static (IReceivingPort Commands, ISendingPort Samples) OpenForRig(LinkSettings monitor)
    {
        if (monitor.Ring is { } path)
        {
            var ring = new RigRing(path, monitor.Wait);
            return (ring, ring);
        }

        var samplesType = monitor.Pattern == LinkPattern.Sub ? PortType.Pub : PortType.Push;
        var events = new EventQueue();
        return OpenSockets(
            new PortOptions(PortType.Pull, monitor.Commands.Mirror, LinkSide.Commands, monitor, events),
            new PortOptions(samplesType, monitor.Samples.Mirror, LinkSide.Samples, monitor, events));
    }

    private static (IReceivingPort, ISendingPort) OpenSockets(PortOptions input, PortOptions output)
    {
        return input.Settings.Engine switch
        {
            LinkEngine.Direct => OpenBoth(options => new DirectPort(options), input, output),
            LinkEngine.NetMq => OpenBoth(options => new NetMqPort(options), input, output),
            var engine => throw new NotSupportedException($"No ports are known for the engine {engine}."),
        };
    }

    // Opens both or neither.
    private static (IReceivingPort, ISendingPort) OpenBoth<TPort>(
        Func<PortOptions, TPort> open, PortOptions input, PortOptions output)
        where TPort : IReceivingPort, ISendingPort
    {
        var port = open(input);
        try
        {
            return (port, open(output));
        }
        catch
        {
            port.Dispose();
            throw;
        }
    }
}
