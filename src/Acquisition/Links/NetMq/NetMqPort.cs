using System.Diagnostics;
using NetMQ;
using NetMQ.Sockets;
using SyndromeMonitor.Acquisition.Links.Direct;
using SyndromeMonitor.Acquisition.Links.Peers;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>A port on a NetMQ socket. It takes the I/O thread's lock only when a peer comes, goes or has to wait.</summary>
internal sealed class NetMqPort : IReceivingPort, ISendingPort
{
    private static readonly TimeSpan ShortWait = TimeSpan.FromMilliseconds(1);
    private readonly PortOptions options;
    private readonly NetMQSocket socket;
    private readonly PortRules rules;
    private Msg received;

    // The number of the peer whose subscription a PUB has seen.
    private long subscriber;

    // What the peer must have been sent before the socket may close.
    private (long Peer, long Bytes) queued;

    public NetMqPort(PortOptions options)
    {
        this.options = options;
        socket = NewSocket(options);
        rules = options.Receives ? new SenderRules(options) : new ReceiverRules(options);
        received.InitEmpty();
        try
        {
            int maxFrameBytes = options.Receives ? Wire.MaxFrameBytes : NetMqSockets.MaxRequestBytes;
            Endpoint = NetMqSockets.Open(socket, options.Endpoint, options.Key, options.Settings, maxFrameBytes, rules);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public Endpoint Endpoint { get; }

    public Peer Peer => rules.Turns.Peer;

    public bool HasWaitingPeer => rules is ReceiverRules { HasWaitingPeer: true };

    public bool KeepSender
    {
        set => rules.Turns.KeepSender = value;
    }

    public long BacklogBytes => (rules as SenderRules)?.BacklogBytes ?? 0;

    private bool CanSend => Peer.Connected && (options.Type == PortType.Push || subscriber == Peer.Number);

    public void Service(bool atOnce = false)
    {
        if (rules.Changed)
        {
            using var locked = IoThreadGuard.Instance.IoLock.EnterScope();

            // Asking also makes the socket process the I/O thread's commands, such as a new peer's queue.
            if (!socket.HasIn || !options.Receives)
            {
                rules.Changed = false;
                rules.Update(LinkClock.NowMs);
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
        var wait = Peer.Connected || timeout < ShortWait ? timeout : ShortWait;
        bool got = rules.Changed ? socket.TryReceive(ref received, TimeSpan.Zero) : Await(wait);
        frame = got ? received.SliceAsMemory() : default;
        more = got && received.HasMore;
        if (got)
        {
            ((SenderRules)rules).Took(frame.Length);
        }
        else
        {
            ((SenderRules)rules).FoundEmpty();
            Service();
        }

        return got;
    }

    public bool TrySend(ReadOnlySpan<byte> frame, TimeSpan timeout, bool more = false)
    {
        // The monitor's commands must not meet another peer than the one that was checked, so only a rig waits for a peer here.
        if (options.Side == LinkSide.Samples)
        {
            AwaitReceiver(timeout);
        }

        return CanSend && (options.Topic.Length == 0 || Send(options.Topic, timeout, more: true))
            && Send(frame, timeout, more: false);
    }

    public void Dispose()
    {
        // NetMQ closes in the background, and even cuts its last write short. A process that exits must wait for both.
        if (rules.Current is { } receiver && queued.Peer == receiver.Peer.Number)
        {
            WaitWhile(() => !receiver.IsClosed && receiver.BytesOut < queued.Bytes, () => receiver.BytesOut);
        }

        received.Close();
        socket.Dispose();
        WaitWhile(() => !rules.AllClosed, () => 0);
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
            // NetMQ sends the pings; the rules judge the silence.
            socket.Options.HeartbeatInterval = TimeSpan.FromMilliseconds(options.PeerTimeoutMs / 3);
            socket.Options.HeartbeatTimeout = TimeSpan.Zero;
        }

        return socket;
    }

    private static void WaitWhile(Func<bool> unfinished, Func<long> progress)
    {
        var idle = Stopwatch.StartNew();
        for (long seen = progress(); unfinished() && idle.ElapsedMilliseconds < PortOptions.LingerMs; Thread.Sleep(ShortWait))
        {
            if (progress() != seen)
            {
                seen = progress();
                idle.Restart();
            }
        }
    }

    private void AwaitReceiver(TimeSpan timeout)
    {
        long started = Stopwatch.GetTimestamp();
        Service();
        while (!CanSend && Stopwatch.GetElapsedTime(started) < timeout)
        {
            Thread.Sleep(ShortWait);
            Service();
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
        long before = queued.Peer == Peer.Number ? queued.Bytes : rules.Current!.BytesOut;
        bool sent = socket.TrySend(ref message, timeout, more);
        message.Close();
        queued = (Peer.Number, before + (sent ? Zmtp.HeaderBytes(frame.Length) + frame.Length : 0));
        return sent;
    }
}
