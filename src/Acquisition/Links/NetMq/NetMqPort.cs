using NetMQ;
using NetMQ.Sockets;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>A port on a NetMQ socket.</summary>
internal sealed class NetMqPort : IPort
{
    private readonly NetMQSocket socket;
    private Msg received;

    static NetMqPort() => BufferPool.SetCustomBufferPool(new BufferRecycler());

    public NetMqPort(PortOptions options)
    {
        socket = options.Type switch
        {
            PortType.Pull => new PullSocket(),
            PortType.Sub => new SubscriberSocket(),
            PortType.Push => new PushSocket(),
            _ => new PublisherSocket(),
        };
        socket.Options.Linger = TimeSpan.FromSeconds(options.Receives ? 0 : 1);
        socket.Options.DelayAttachOnConnect = !options.Receives;
        (socket as SubscriberSocket)?.Subscribe(options.Settings.Topic, System.Text.Encoding.UTF8);
        received.InitEmpty();
        try
        {
            Endpoint = NetMqSockets.Open(socket, options.Endpoint, options.Key, options.Settings, Wire.MaxFrameBytes);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public Endpoint Endpoint { get; }

    public Peer Peer { get; } = new(1, 0, default, true);

    public bool Contested => false;

    public bool KeepSender { get; set; }

    public long BacklogBytes => 0;

    public void Tend()
    {
    }

    public bool TryReceive(TimeSpan timeout, out ReadOnlyMemory<byte> frame, out bool more)
    {
        bool got = socket.TryReceive(ref received, timeout);
        frame = got ? received.SliceAsMemory() : default;
        more = got && received.HasMore;
        return got;
    }

    public bool TrySend(ReadOnlySpan<byte> frame, TimeSpan timeout, bool more = false)
    {
        var message = default(Msg);
        message.InitPool(frame.Length);
        frame.CopyTo(message.Slice());
        bool sent = socket.TrySend(ref message, timeout, more);
        message.Close();
        return sent;
    }

    public void Dispose() => socket.Dispose();
}
