using System.Net;
using System.Net.Sockets;
using AsyncIO;
using SyndromeMonitor.Acquisition.Links.Direct;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>
/// One system socket of NetMQ's: a connection, a listener or an attempt to connect. Changed only under the guard's lock.
/// </summary>
internal sealed class WatchedSocket(AsyncSocket socket, object state, object handler, Gate gate)
{
    private static long made;
    private volatile bool isHeld;
    private CompletionStatus held;

    public Gate Gate => gate;

    public AsyncSocket Socket => socket;

    public bool IsConnection { get; } = NetMqInternals.IsEngine(handler);

    public IPEndPoint? Remote { get; } = NetMqInternals.IsEngine(handler) ? RemoteOf(socket) : null;

    public long Number { get; } = ++made;

    public long JoinedAtMs { get; } = Environment.TickCount64;

    public long HeardAtMs { get; private set; } = Environment.TickCount64;

    public long HeldAtMs { get; private set; }

    /// <summary>Bytes that NetMQ has been given. What is held back is not among them.</summary>
    public long BytesIn { get; private set; }

    public long BytesOut { get; private set; }

    /// <summary>Bytes that came since the last were sent.</summary>
    public long BytesUnanswered { get; private set; }

    public bool IsReady { get; private set; }

    public bool IsClosed { get; private set; }

    public bool IsOpen => IsConnection && End is null;

    public bool IsHeld => isHeld;

    /// <summary>Why it is over, from the moment that this is known.</summary>
    public LinkEventKind? End { get; private set; }

    /// <summary>The latest thing that was reported of it.</summary>
    public LinkEventKind? Reported { get; set; }

    public PeerAddress Address => PeerAddress.Of(Remote);

    public static IPEndPoint? RemoteOf(AsyncSocket socket)
    {
        try
        {
            return socket.RemoteEndPoint;
        }
        catch (SocketException)
        {
            return null;
        }
    }

    /// <summary>Whether NetMQ may have the completion now.</summary>
    public bool Admit(in CompletionStatus completion)
    {
        int count = completion.BytesTransferred;
        if (End is not null || IsClosed)
        {
            return false;
        }

        if (completion.OperationType == OperationType.Send)
        {
            BytesOut = BytesOut + count;
            BytesUnanswered = 0;
            return true;
        }

        HeardAtMs = Environment.TickCount64;
        if (IsConnection && count == 0)
        {
            End = LinkEventKind.Left;
            return true;
        }

        // NetMQ would take any stranger for a peer of ZMTP 1.0, and pass its bytes on as frames.
        if (IsConnection && BytesIn < Zmtp.GreetingBytes
            && Zmtp.CheckGreeting(NetMqInternals.GreetingOf(handler).AsSpan(0, (int)BytesIn + count)) is { } fault)
        {
            Cut(fault);
            return false;
        }

        if (completion.SocketError == SocketError.Success && gate.HoldsBack(this))
        {
            held = completion;
            HeldAtMs = HeardAtMs;
            isHeld = true;
            gate.Changed = true;
            return false;
        }

        BytesIn = BytesIn + count;
        BytesUnanswered = BytesUnanswered + count;
        return true;
    }

    public void Release()
    {
        if (isHeld)
        {
            BytesIn = BytesIn + held.BytesTransferred;
            HeardAtMs = Environment.TickCount64;
            isHeld = false;
            IoThreadGuard.Instance.Release(held);
        }
    }

    /// <summary>Closes the connection that this listener has just accepted, and listens on.</summary>
    public PeerAddress Refuse()
    {
        isHeld = false;
        using var accepted = socket.GetAcceptedSocket();
        var address = PeerAddress.Of(accepted is null ? null : RemoteOf(accepted));
        socket.Accept();
        return address;
    }

    /// <summary>
    /// Makes NetMQ drop the connection. Its engine heeds a failed write in some states, and a failed read in the rest.
    /// </summary>
    public void Cut(LinkEventKind reason)
    {
        End = End ?? reason;
        isHeld = false;
        IoThreadGuard.Instance.Release(NetMqInternals.Reset(socket, state, OperationType.Send));
        IoThreadGuard.Instance.Release(NetMqInternals.Reset(socket, state, OperationType.Receive));
    }

    /// <summary>Notes what NetMQ made of a completion.</summary>
    public void Dispatched()
    {
        if (IsConnection && !IsReady && NetMqInternals.HasShakenHands(handler))
        {
            IsReady = gate.Changed = true;
        }

        if (!IsClosed && NetMqInternals.IsClosed(state))
        {
            // NetMQ gives no reason, but it has few: after the handshake, only a frame's size.
            End ??= IsReady ? LinkEventKind.TooLarge
                : BytesIn > Zmtp.GreetingBytes ? LinkEventKind.WrongSocketType
                : LinkEventKind.Left;
            IsClosed = true;
            isHeld = false;
            gate.Remove(this);
        }
    }

    /// <summary>NetMQ threw on a completion of this socket.</summary>
    public void Threw(OperationType operation)
    {
        if (IsOpen)
        {
            Cut(LinkEventKind.Malformed);
        }
        else if (operation == OperationType.Accept && !NetMqInternals.IsClosed(state))
        {
            Refuse();
        }
    }
}
