using NetMQ;
using NetMQ.Sockets;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Links.NetMq;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Acquisition.Operation;

/// <summary>Follows a monitor's events, across its restarts. For one thread.</summary>
internal sealed class EventSubscriber : IDisposable
{
    private readonly SubscriberSocket socket;
    private ulong sequence;

    /// <param name="monitor">The monitor's own settings: this connects where it binds.</param>
    public EventSubscriber(LinkSettings monitor)
    {
        var endpoint = monitor.Events?.Mirror
            ?? throw new InputException(
                "link.events is \"\", so the monitor publishes nothing. Give it an endpoint, such as \"@tcp://127.0.0.1:5557\".");
        socket = new SubscriberSocket();
        try
        {
            socket.Options.Linger = TimeSpan.Zero;
            socket.SubscribeToAnyTopic();
            NetMqSockets.Open(socket, endpoint, "link.events", monitor, EventCodec.MaxFrameBytes);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>Events that were dropped on the way, because this subscriber was too slow or cut off.</summary>
    public long Missed { get; private set; }

    /// <summary>The next event; null after the timeout, and for a frame that is none.</summary>
    public MonitorEvent? Receive(TimeSpan timeout)
    {
        if (!socket.TryReceiveFrameBytes(timeout, out byte[]? frame) || EventCodec.Read(frame) is not { } message)
        {
            return null;
        }

        Missed += sequence > 0 && message.Sequence > sequence ? (long)(message.Sequence - sequence - 1) : 0;
        sequence = message.Sequence;
        return message;
    }

    public void Dispose() => socket.Dispose();
}
