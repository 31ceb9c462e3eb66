using System.Diagnostics;
using NetMQ;
using NetMQ.Sockets;
using SyndromeMonitor.Acquisition.Links.Direct;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>A port on a NetMQ socket. It takes the I/O thread's lock only when a peer comes, goes or has to wait.</summary>
internal sealed class NetMqPort : IReceivingPort, ISendingPort
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(1);
    private readonly PortOptions options;
    private readonly NetMQSocket socket;
    private readonly PortGate gate;
    private Msg received;
    private long subscriber;
    private (long Peer, long Bytes) queued;

    public NetMqPort(PortOptions options)
    {
        this.options = options;
        socket = NewSocket(options);
        gate = options.Receives ? new SenderGate(options) : new ReceiverGate(options);
        received.InitEmpty();
        try
        {
            int maxFrameBytes = options.Receives ? Wire.MaxFrameBytes : NetMqSockets.MaxRequestBytes;
            Endpoint = NetMqSockets.Open(socket, options.Endpoint, options.Key, options.Settings, maxFrameBytes, gate);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public Endpoint Endpoint { get; }

    public Peer Peer => gate.Peer;

    public bool Contested => gate is ReceiverGate { Contested: true };

    public bool KeepSender
    {
        set => (gate as SenderGate)?.KeepSender = value;
    }

    public long BacklogBytes => (gate as SenderGate)?.BacklogBytes ?? 0;

    private bool CanSend => Peer.Connected && (options.Type == PortType.Push || subscriber == Peer.Number);

    public void Tend(bool atOnce = false)
    {
        if (gate.Changed)
        {
            using var quiet = IoThreadGuard.Instance.Quiet.EnterScope();

            // Asking also makes the socket take up the I/O thread's news, such as a new peer's queue.
            if (!socket.HasIn || !options.Receives)
            {
                gate.Changed = false;
                gate.Decide(Environment.TickCount64);
            }
        }

        while (options.Type == PortType.Pub && Peer.Connected && !CanSend && socket.TryReceive(ref received, TimeSpan.Zero))
        {
            subscriber = received.Slice() is [1, ..] ? Peer.Number : subscriber;
        }
    }

    public bool TryReceive(TimeSpan timeout, out ReadOnlyMemory<byte> frame, out bool more)
    {
        // Nothing wakes the wait when a peer comes, so it is short while there is none.
        bool got = gate.Changed
            ? socket.TryReceive(ref received, TimeSpan.Zero)
            : Await(Peer.Connected || timeout < Moment ? timeout : Moment);
        frame = got ? received.SliceAsMemory() : default;
        more = got && received.HasMore;
        if (got)
        {
            ((SenderGate)gate).Took(frame.Length);
        }
        else
        {
            ((SenderGate)gate).FoundEmpty();
            Tend();
        }

        return got;
    }

    public bool TrySend(ReadOnlySpan<byte> frame, TimeSpan timeout, bool more = false)
    {
        // The monitor's commands must not meet another peer than the one that was checked, so it tends by itself.
        for (long started = Stopwatch.GetTimestamp(); options.Side == LinkSide.Samples; Thread.Sleep(Moment))
        {
            Tend();
            if (CanSend || Stopwatch.GetElapsedTime(started) >= timeout)
            {
                break;
            }
        }

        return CanSend && (options.Topic.Length == 0 || Send(options.Topic, timeout, more: true))
            && Send(frame, timeout, more: false);
    }

    public void Dispose()
    {
        // NetMQ closes in the background, and even cuts its last write short. A process that exits must wait for both.
        if (gate.Current is { } receiver && queued.Peer == receiver.Number)
        {
            WaitWhile(() => !receiver.IsClosed && receiver.BytesOut < queued.Bytes, () => receiver.BytesOut);
        }

        received.Close();
        socket.Dispose();
        WaitWhile(() => !gate.IsDeserted, () => 0);
    }

    private static NetMQSocket NewSocket(PortOptions options)
    {
        NetMQSocket socket = options.Type switch
        {
            PortType.Pull => new PullSocket(),
            PortType.Sub => new SubscriberSocket(),
            PortType.Push => new PushSocket(),
            _ => new XPublisherSocket(),
        };
        (socket as SubscriberSocket)?.Subscribe(options.Topic);
        socket.Options.Linger = TimeSpan.FromMilliseconds(options.Receives ? 0 : 100);

        // Otherwise a connecting socket would keep its queue for whoever answers next.
        socket.Options.DelayAttachOnConnect = !options.Receives;
        socket.Options.SendHighWatermark = options.Side == LinkSide.Commands ? 10_000 : 256;
        if (options is { Type: PortType.Push, Side: LinkSide.Commands })
        {
            // NetMQ sends the pings; the gate judges the silence.
            socket.Options.HeartbeatInterval = TimeSpan.FromMilliseconds(options.PeerTimeoutMs / 3);
            socket.Options.HeartbeatTimeout = TimeSpan.Zero;
        }

        return socket;
    }

    private static void WaitWhile(Func<bool> unfinished, Func<long> progress)
    {
        var idle = Stopwatch.StartNew();
        for (long seen = progress(); unfinished() && idle.ElapsedMilliseconds < PortOptions.LingerMs; Thread.Sleep(Moment))
        {
            if (progress() != seen)
            {
                seen = progress();
                idle.Restart();
            }
        }
    }

    private bool Await(TimeSpan timeout)
    {
        if (options.Settings.Wait == LinkWait.Block)
        {
            return socket.TryReceive(ref received, timeout);
        }

        // The I/O thread must get a core for a frame to come at all.
        for (long started = Stopwatch.GetTimestamp(); !socket.TryReceive(ref received, TimeSpan.Zero); Thread.Yield())
        {
            if (Stopwatch.GetElapsedTime(started) >= timeout)
            {
                return false;
            }
        }

        return true;
    }

    private bool Send(ReadOnlySpan<byte> frame, TimeSpan timeout, bool more)
    {
        var message = default(Msg);
        message.InitPool(frame.Length);
        frame.CopyTo(message.Slice());
        long before = queued.Peer == Peer.Number ? queued.Bytes : gate.Current!.BytesOut;
        bool sent = socket.TrySend(ref message, timeout, more);
        message.Close();
        queued = (Peer.Number, before + (sent ? Zmtp.HeaderBytes(frame.Length) + frame.Length : 0));
        return sent;
    }
}
