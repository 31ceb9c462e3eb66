using System.Net;
using System.Net.Sockets;
using AsyncIO;
using SyndromeMonitor.Acquisition.Links.Direct;
using SyndromeMonitor.Acquisition.Links.Peers;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>
/// One system socket of NetMQ's: a connection, a listener or an attempt to connect. Changed only under the guard's lock.
/// </summary>
internal sealed class GuardedSocket(AsyncSocket socket, object state, object handler, ConnectionRules rules)
    : PeerConnection(++made, PeerAddress.Of(NetMqInternals.IsEngine(handler) ? RemoteOf(socket) : null))
{
    private static long made;
    private volatile bool isHeld;
    private CompletionStatus held;

    public ConnectionRules Rules => rules;

    public AsyncSocket Socket => socket;

    public bool IsConnection { get; } = NetMqInternals.IsEngine(handler);

    public IPEndPoint? Remote { get; } = NetMqInternals.IsEngine(handler) ? RemoteOf(socket) : null;

    /// <summary>Bytes that NetMQ has been given. What is held back is not among them.</summary>
    public long BytesIn { get; private set; }

    public long BytesOut { get; private set; }

    /// <summary>Bytes that came since the last were sent.</summary>
    public long BytesUnanswered { get; private set; }

    /// <summary>Whether the handshake is complete.</summary>
    public bool IsReady { get; private set; }

    public bool IsClosed { get; private set; }

    public bool IsOpen => IsConnection && End is null;

    /// <summary>Whether a read or an accept is being kept from NetMQ.</summary>
    public bool IsHeld => isHeld;

    private static IPEndPoint? RemoteOf(AsyncSocket socket)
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
            BytesOut += count;
            BytesUnanswered = 0;
            return true;
        }

        HeardAtMs = LinkClock.NowMs;
        if (IsConnection && count == 0)
        {
            End = LinkEventKind.Left;
            return true;
        }

        // NetMQ would take any other protocol for a peer of ZMTP 1.0, and pass its bytes on as frames.
        if (IsConnection && BytesIn < Zmtp.GreetingBytes
            && Zmtp.CheckGreeting(NetMqInternals.GreetingOf(handler).AsSpan(0, (int)BytesIn + count)) is { } fault)
        {
            Drop(fault);
            return false;
        }

        if (completion.SocketError == SocketError.Success && rules.HoldsBack(this))
        {
            held = completion;
            WaitingSinceMs = HeardAtMs;
            isHeld = true;
            rules.Changed = true;
            return false;
        }

        BytesIn += count;
        BytesUnanswered += count;
        return true;
    }

    public void Release()
    {
        if (isHeld)
        {
            BytesIn += held.BytesTransferred;
            HeardAtMs = LinkClock.NowMs;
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
    /// Makes NetMQ drop the connection. Its engine acts on a failed write in some states, and a failed read in the rest.
    /// </summary>
    public void Drop(LinkEventKind reason)
    {
        End ??= reason;
        isHeld = false;
        IoThreadGuard.Instance.Release(NetMqInternals.Reset(socket, state, OperationType.Send));
        IoThreadGuard.Instance.Release(NetMqInternals.Reset(socket, state, OperationType.Receive));
    }

    /// <summary>Notes what NetMQ made of a completion.</summary>
    public void Refresh()
    {
        if (IsConnection && !IsReady && NetMqInternals.HasShakenHands(handler))
        {
            IsReady = true;
            rules.Changed = true;
        }

        if (!IsClosed && NetMqInternals.IsClosed(state))
        {
            End ??= InferEnd();
            IsClosed = true;
            isHeld = false;
            rules.Remove(this);
        }
    }

    /// <summary>NetMQ threw on a completion of this socket.</summary>
    public void HandleException(OperationType operation)
    {
        if (IsOpen)
        {
            Drop(LinkEventKind.Malformed);
        }
        else if (operation == OperationType.Accept && !NetMqInternals.IsClosed(state))
        {
            Refuse();
        }
    }

    // NetMQ gives no reason for closing, but it has few: after the handshake, only a frame's size.
    private LinkEventKind InferEnd()
    {
        if (IsReady)
        {
            return LinkEventKind.TooLarge;
        }

        return BytesIn > Zmtp.GreetingBytes ? LinkEventKind.WrongSocketType : LinkEventKind.Left;
    }
}
