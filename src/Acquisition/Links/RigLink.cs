using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>The rig's side of the links: samples out, commands in. For one thread.</summary>
internal sealed class RigLink : IDisposable
{
    private readonly IPort samples;
    private readonly IPort commands;

    /// <param name="monitor">The monitor's settings: the rig connects where the monitor binds, and binds where it connects.</param>
    public RigLink(LinkSettings monitor)
    {
        bool publishes = monitor.Pattern == LinkPattern.Sub;
        var events = new EventQueue();
        (samples, commands) = PortOptions.Open(
            new PortOptions(publishes ? PortType.Pub : PortType.Push, monitor.Samples.Mirror, LinkSide.Samples, monitor, events),
            new PortOptions(PortType.Pull, monitor.Commands.Mirror, LinkSide.Commands, monitor, events));
    }

    /// <summary>
    /// Sends one frame. False if the monitor was absent or full for the whole timeout; a full PUB drops it instead.
    /// </summary>
    public bool TrySend(ReadOnlySpan<byte> frame, TimeSpan timeout)
    {
        commands.Tend();
        return samples.TrySend(frame, timeout);
    }

    /// <summary>Gives the next command, heartbeats included. A zero timeout is a cheap poll.</summary>
    public bool TryReceive(TimeSpan timeout, out Command command)
    {
        command = default;
        samples.Tend();
        return commands.TryReceive(timeout, out var frame, out _) && CommandCodec.TryRead(frame, out command);
    }

    /// <summary>Gives what is still queued up to a second to leave.</summary>
    public void Dispose()
    {
        samples.Dispose();
        commands.Dispose();
    }
}
