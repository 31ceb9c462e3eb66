using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>The rig's side of the links: samples out, commands in. For one thread.</summary>
internal sealed class RigLink : IDisposable
{
    private readonly ISendingPort samples;
    private readonly IReceivingPort commands;
    private long servicedAtMs;

    /// <param name="monitor">The monitor's settings: the rig connects where it binds, and binds where it connects.</param>
    public RigLink(LinkSettings monitor) => (commands, samples) = Ports.OpenForRig(monitor);

    /// <summary>
    /// Sends one frame. False if the monitor was absent or full for the whole timeout; a full PUB drops it instead.
    /// </summary>
    /// <inheritdoc cref="ISendingPort.TrySend" path="/param"/>
    public bool TrySend(ReadOnlySpan<byte> frame, TimeSpan timeout, bool more = false)
    {
        Service();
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

    /// <summary>Gives the next command unparsed, for a rig that reads its clock first. Valid until the next call.</summary>
    public bool TryReceiveFrame(TimeSpan timeout, out ReadOnlyMemory<byte> frame)
    {
        Service();
        return commands.TryReceive(timeout, out frame, out _);
    }

    /// <summary>Gives what is still queued up to a second to leave.</summary>
    public void Dispose()
    {
        samples.Dispose();
        commands.Dispose();
    }

    private void Service()
    {
        long now = LinkClock.NowMs;
        if (now != servicedAtMs)
        {
            servicedAtMs = now;
            samples.Service();
            commands.Service();
        }
    }
}
