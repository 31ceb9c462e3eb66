using NetMQ;
using NetMQ.Sockets;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Links.NetMq;
using SyndromeMonitor.Protocol.Control;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Acquisition.Operation;

/// <summary>
/// Asks a running monitor, whose own link settings it takes. Throws <see cref="TimeoutException"/> if none answers.
/// </summary>
internal sealed class ControlClient(LinkSettings monitor, TimeSpan timeout)
{
    private readonly Endpoint endpoint = monitor.Control?.Mirror
        ?? throw new InputException(
            "link.control is \"\", so the monitor has no control socket. Give it one, such as \"@tcp://127.0.0.1:5558\".");

    public MonitorStatus Status()
    {
        byte[] reply = Ask(OperatorRequest.Status);
        return EventCodec.Read(reply) as MonitorStatus ?? throw new IOException(Read(reply).Message);
    }

    /// <summary>Asks for the open shot to be decoded or terminated.</summary>
    public ControlReply Send(OperatorRequest request) => Read(Ask(request));

    private ControlReply Read(byte[] reply) =>
        ControlCodec.ReadReply(reply) ?? throw new IOException(
            $"What answers at {endpoint.Address} is no monitor. Check link.control.");

    // A socket for each request, which leaves nothing queued that could hit a later shot.
    private byte[] Ask(OperatorRequest request)
    {
        using var socket = new RequestSocket();
        socket.Options.Linger = TimeSpan.Zero;
        socket.Options.DelayAttachOnConnect = true;
        NetMqSockets.Open(socket, endpoint, "link.control", monitor, EventCodec.MaxFrameBytes);
        if (!socket.TrySendFrame(timeout, ControlCodec.Write(request)))
        {
            throw new TimeoutException($"No monitor is at {endpoint.Address}. Is `run` running, with the same link.control?");
        }

        if (!socket.TryReceiveFrameBytes(timeout, out byte[]? reply))
        {
            throw new TimeoutException(
                $"No monitor answered at {endpoint.Address} in {Show.Time(timeout.TotalSeconds)}. Check link.control.");
        }

        return reply;
    }
}
