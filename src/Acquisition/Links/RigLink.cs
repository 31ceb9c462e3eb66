using SyndromeMonitor.Acquisition.Links.Ring;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>The rig's side of the links: samples out, commands in. For one thread.</summary>
internal sealed class RigLink : IDisposable
{
    private readonly ISendingPort samples;
    private readonly IReceivingPort commands;
    private long tendedAtMs;

    /// <param name="monitor">The monitor's settings: the rig connects where the monitor binds, and binds where it connects.</param>
    public RigLink(LinkSettings monitor)
    {
        if (monitor.Ring is { } path)
        {
            var ring = new RigRing(path, monitor.Wait);
            samples = ring;
            commands = ring;
            return;
        }

        var sends = monitor.Pattern == LinkPattern.Sub ? PortType.Pub : PortType.Push;
        var events = new EventQueue();
        (commands, samples) = PortOptions.Open(
            new PortOptions(PortType.Pull, monitor.Commands.Mirror, LinkSide.Commands, monitor, events),
            new PortOptions(sends, monitor.Samples.Mirror, LinkSide.Samples, monitor, events));
    }

    /// <summary>
    /// Sends one frame. False if the monitor was absent or full for the whole timeout; a full PUB drops it instead.
    /// </summary>
    /// <inheritdoc cref="ISendingPort.TrySend" path="/param"/>
    public bool TrySend(ReadOnlySpan<byte> frame, TimeSpan timeout, bool more = false)
    {
        Tend();
        return samples.TrySend(frame, timeout, more);
    }

    /// <inheritdoc cref="ISendingPort.Flush"/>
    public void Flush() => samples.Flush();

    /// <summary>Gives the next command, heartbeats included. A zero timeout is a cheap poll.</summary>
    public bool TryReceive(TimeSpan timeout, out Command command)
    {
        command = default;
        return TryReceiveFrame(timeout, out var frame) && CommandCodec.TryRead(frame, out command);
    }

    /// <summary>Gives the next command unread, for a rig that looks at its clock first. It is valid until the next call.</summary>
    public bool TryReceiveFrame(TimeSpan timeout, out ReadOnlyMemory<byte> frame)
    {
        Tend();
        return commands.TryReceive(timeout, out frame, out _);
    }

    /// <summary>Gives what is still queued up to a second to leave.</summary>
    public void Dispose()
    {
        samples.Dispose();
        commands.Dispose();
    }

    private void Tend()
    {
        if (Environment.TickCount64 is var now && now != tendedAtMs)
        {
            tendedAtMs = now;
            samples.Tend();
            commands.Tend();
        }
    }
}
