using System.Net;
using System.Net.Sockets;
using System.Text;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Tests.Links;

/// <summary>A TCP connection that speaks as much ZMTP as the test tells it to, with the bytes taken from RFC 23 and 37.</summary>
internal sealed class RawPeer : IDisposable
{
    private readonly Socket socket = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly List<byte> inbox = [];
    private readonly List<Command> commands = [];
    private bool greeted;
    private bool closed;

    public RawPeer(int port, string? type = null, byte minorVersion = 0)
    {
        socket.Connect(IPAddress.Loopback, port);
        if (type is not null)
        {
            Write([.. Greeting(minorVersion), .. Ready(type)]);
        }
    }

    public bool AnswersPings { get; set; } = true;

    public int PingsSeen { get; private set; }

    public int Heartbeats => Read().Count(command => command.Kind == CommandKind.Heartbeat);

    public ulong[] Verdicts => [.. Read().Where(command => command.IsVerdict).Select(command => command.Shot)];

    public bool WasDropped
    {
        get
        {
            Read();
            return closed;
        }
    }

    public static byte[] Greeting(byte minorVersion = 0, string mechanism = "NULL") =>
        [0xFF, 0, 0, 0, 0, 0, 0, 0, 1, 0x7F, 3, minorVersion, .. Encoding.ASCII.GetBytes(mechanism.PadRight(52, '\0'))];

    public static byte[] Ready(string type) =>
        Frame([5, .. "READY"u8, 11, .. "Socket-Type"u8, 0, 0, 0, (byte)type.Length, .. Encoding.ASCII.GetBytes(type)], flags: 4);

    public static byte[] Frame(byte[] body, byte flags = 0) =>
        body.Length < 256 ? [flags, (byte)body.Length, .. body] : [.. LongHeader(body.Length, flags), .. body];

    public static byte[] LongHeader(long size, byte flags = 0) => [(byte)(flags | 2), .. BitConverter.GetBytes(size).Reverse()];

    public void Write(byte[] bytes) => socket.Send(bytes);

    public void SendShot(ulong shot, bool last = true) => Write(Frame(MonitorProbe.Block(shot, last)));

    /// <summary>Writes what fits without waiting.</summary>
    public int Offer(ReadOnlySpan<byte> bytes)
    {
        socket.Blocking = false;
        int sent = socket.Send(bytes, SocketFlags.None, out _);
        socket.Blocking = true;
        return sent;
    }

    public List<Command> Read()
    {
        byte[] chunk = new byte[4096];
        while (!closed && socket.Poll(0, SelectMode.SelectRead))
        {
            int count = socket.Receive(chunk, SocketFlags.None, out _);
            closed = count == 0;
            inbox.AddRange(chunk.AsSpan(0, count));
            Parse();
        }

        return commands;
    }

    /// <summary>Ends the connection as a tidy process does: what it has written still arrives.</summary>
    public void Leave()
    {
        try
        {
            socket.Shutdown(SocketShutdown.Send);
        }
        catch (SocketException)
        {
            closed = true;
        }
    }

    public void Dispose() => socket.Dispose();

    private void Parse()
    {
        if (!greeted && inbox.Count >= 64)
        {
            inbox.RemoveRange(0, 64);
            greeted = true;
        }

        while (greeted && inbox.Count >= 2 && inbox.Count >= 2 + inbox[1])
        {
            byte[] body = [.. inbox.GetRange(2, inbox[1])];
            if (inbox[0] == 0 && CommandCodec.TryRead(body, out var command))
            {
                commands.Add(command);
            }
            else if (body.AsSpan().StartsWith("\u0004PING"u8))
            {
                PingsSeen++;
                if (AnswersPings)
                {
                    Offer(Frame([4, .. "PONG"u8], flags: 4));
                }
            }

            inbox.RemoveRange(0, 2 + body.Length);
        }
    }
}
