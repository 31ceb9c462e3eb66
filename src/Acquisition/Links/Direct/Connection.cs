using System.Net.Sockets;
using SyndromeMonitor.Acquisition.Links.Peers;

namespace SyndromeMonitor.Acquisition.Links.Direct;

/// <summary>A ZMTP session on a socket that never blocks.</summary>
internal sealed class Connection(Socket socket, PortOptions options, long number, PeerAddress address)
    : PeerConnection(number, address), IInput, IDisposable
{
    private volatile bool closed;
    private bool writeFailed;
    private bool acknowledgesInPairs;
    private long? pingedAtMs;

    // What has happened since the last Stamp.
    private bool heard, gaveFrame;

    public ZmtpSession Session { get; } = new(options.Type, options.Topic);

    public bool Broken => writeFailed || End is not null;

    /// <summary>For any thread.</summary>
    public bool IsClosed => closed;

    /// <summary>Half a frame whose rest is not coming is no backlog.</summary>
    public long BacklogBytes =>
        socket.Available is var unread && (unread > 0 || Session.Parse()) ? Session.BufferedBytes + unread : 0;

    /// <summary>Whether a whole frame is in hand, without reading the socket.</summary>
    public bool HasFrame => End is null && Session.Parse();

    /// <summary>Reads until a whole frame is in hand or the socket is empty.</summary>
    /// <param name="hasTurn">Without the turn, a frame that fills the buffer counts as in hand, and is left at that.</param>
    public bool Read(bool hasTurn)
    {
        // Bounded, so that a flood of commands cannot hold the thread.
        for (int reads = 0; End is null && reads < 16; reads++)
        {
            if (Session.Parse())
            {
                return true;
            }

            End = Session.Fault;
            var space = Session.Space(mayGrow: hasTurn && End is null);
            if (End is not null || space.IsEmpty)
            {
                return End is null;
            }

            int count = socket.Receive(space, SocketFlags.None, out var error);
            if (error == SocketError.WouldBlock)
            {
                return false;
            }

            End = count == 0 ? LinkEventKind.Left : null;
            Session.Received(count);
            heard = true;
        }

        return HasFrame;
    }

    public ReadOnlyMemory<byte> Take(out bool more)
    {
        gaveFrame = true;
        return Session.Take(out more);
    }

    /// <summary>Dates what has happened since the last call, so that no frame costs a reading of the clock.</summary>
    /// <returns>Whether a frame was taken in that time.</returns>
    public bool Stamp(long nowMs)
    {
        if (heard)
        {
            HeardAtMs = nowMs;
            pingedAtMs = null;
        }

        if (gaveFrame && !acknowledgesInPairs)
        {
            AcknowledgeInPairs();
        }

        bool wasActive = gaveFrame;
        heard = false;
        gaveFrame = false;
        return wasActive;
    }

    /// <summary>Writes what the socket will take. True if nothing is left.</summary>
    public bool Flush()
    {
        // A failed write does not end the connection: what the peer sent before it went is still to be read.
        if (!Session.Output.Pending.IsEmpty && !writeFailed)
        {
            Session.Output.Remove(socket.Send(Session.Output.Pending, SocketFlags.None, out var error));
            writeFailed = error is not (SocketError.Success or SocketError.WouldBlock);
        }

        return Session.Output.Pending.IsEmpty;
    }

    /// <summary>Flushes, waiting for room as long as the peer takes something within each timeout.</summary>
    public bool Flush(TimeSpan timeout)
    {
        while (!Flush())
        {
            if (writeFailed || timeout <= TimeSpan.Zero || !socket.Poll(timeout, SelectMode.SelectWrite))
            {
                return false;
            }
        }

        return true;
    }

    public bool IsReadable() => Read(hasTurn: true) || End is not null;

    // The system waits in whole milliseconds, and would round less than one down to none.
    public void Sleep(TimeSpan timeout) =>
        socket.Poll(1000 * (int)Math.Ceiling(timeout.TotalMilliseconds), SelectMode.SelectRead);

    /// <summary>Pings a quiet peer once, and says whether that ping has gone unanswered for too long.</summary>
    public bool FailsPing(long nowMs, long timeoutMs)
    {
        if (pingedAtMs is null && nowMs - HeardAtMs > timeoutMs / 3)
        {
            pingedAtMs = nowMs;
            Session.Ping();
        }

        return nowMs - pingedAtMs > timeoutMs;
    }

    public void Dispose()
    {
        socket.Dispose();
        closed = true;
    }

    // Turns on delayed TCP acknowledgements. After a handshake that waited for the warm-up, Linux would acknowledge every block,
    // which costs microseconds on loopback. It goes back to that by itself if the peer waits for acknowledgements.
    private void AcknowledgeInPairs()
    {
        const int QuickAck = 12;
        acknowledgesInPairs = true;
        if (OperatingSystem.IsLinux() && socket.ProtocolType == ProtocolType.Tcp)
        {
            socket.SetRawSocketOption((int)ProtocolType.Tcp, QuickAck, [0, 0, 0, 0]);
        }
    }
}
