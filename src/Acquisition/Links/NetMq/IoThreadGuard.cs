using System.Runtime.CompilerServices;
using AsyncIO;
using NetMQ;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>
/// Runs NetMQ's I/O loop so that one peer cannot end the process. It hands the loop one completion at a time, so when that
/// throws, the culprit is known: it is cut off, and the loop starts again with nothing lost. Each socket's
/// <see cref="Gate"/> sees its completions first, and may hold them back.
/// </summary>
internal sealed class IoThreadGuard : CompletionPort
{
    private const int SweepEveryMs = 25;
    private static readonly Lazy<IoThreadGuard> Shared = new(Start);
    private readonly ConditionalWeakTable<object, Gate> gates = [];
    private readonly Dictionary<object, WatchedSocket> watched = [];
    private readonly Queue<CompletionStatus> released = new();
    private readonly CompletionPort port;
    private CompletionStatus? inHand;
    private long sweepDueMs;
    private bool needsSweep;

    private IoThreadGuard(CompletionPort port) => this.port = port;

    public static IoThreadGuard Instance => Shared.Value;

    /// <summary>
    /// Held by the I/O thread whenever it is not waiting. Whoever else holds it finds all that was read already queued.
    /// </summary>
    public Lock Quiet { get; } = new();

    /// <summary>Whether NetMQ has yet to act on a completion that was released.</summary>
    public bool HasReleased => released.Count > 0;

    public void Watch(NetMQSocket socket, Gate gate) => gates.AddOrUpdate(NetMqInternals.CoreOf(socket), gate);

    /// <summary>Hands NetMQ a completion that was held back or made up. The caller holds <see cref="Quiet"/>.</summary>
    public void Release(CompletionStatus completion)
    {
        released.Enqueue(completion);
        port.Signal(this);
    }

    public override void AssociateSocket(AsyncSocket socket, object state)
    {
        port.AssociateSocket(socket, state);
        object handler = NetMqInternals.HandlerOf(state);
        if (gates.TryGetValue(NetMqInternals.CoreOfHandler(handler), out var gate))
        {
            gate.Add(watched[state] = new WatchedSocket(socket, state, handler, gate));
        }
    }

    public override bool GetMultipleQueuedCompletionStatus(int timeout, CompletionStatus[] completionStatuses, out int removed)
    {
        removed = GetQueuedCompletionStatus(timeout, out completionStatuses[0]) ? 1 : 0;
        return removed > 0;
    }

    public override bool GetQueuedCompletionStatus(int timeout, out CompletionStatus completionStatus)
    {
        Find(inHand)?.Dispatched();
        inHand = null;
        Sweep();

        // A wait with a timeout allocates, so an idle socket must not cause any.
        int waitMs = needsSweep && timeout is < 0 or > SweepEveryMs ? SweepEveryMs : timeout;
        Quiet.Exit();
        bool got = port.GetQueuedCompletionStatus(waitMs, out completionStatus);
        Quiet.Enter();
        needsSweep |= got;
        got = got && (completionStatus.State == this
            ? released.TryDequeue(out completionStatus)
            : Find(completionStatus)?.Admit(completionStatus) ?? true);
        inHand = got ? completionStatus : null;
        return got;
    }

    public override void Signal(object state) => port.Signal(state);

    public override void Dispose() => port.Dispose();

    private static IoThreadGuard Start()
    {
        BufferPool.SetCustomBufferPool(new BufferRecycler());
        IoThreadGuard guard = null!;
        var loop = NetMqInternals.TakeOverIoThread(port => guard = new IoThreadGuard(port));
        new Thread(() => guard.Run(loop)) { IsBackground = true, Name = "NetMQ I/O" }.Start();
        return guard;
    }

    private void Run(Action loop)
    {
        Quiet.Enter();
        while (true)
        {
            try
            {
                loop();
                return;
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                var culprit = inHand;
                inHand = null;
                Find(culprit)?.Threw(culprit!.Value.OperationType);
                if (culprit is { OperationType: OperationType.Signal, State: var mailbox })
                {
                    // Its remaining commands would not be announced again.
                    port.Signal(mailbox);
                }
            }
        }
    }

    private WatchedSocket? Find(CompletionStatus? completion) =>
        completion?.State is { } state ? watched.GetValueOrDefault(state) : null;

    private void Sweep()
    {
        long now = Environment.TickCount64;
        if (now < sweepDueMs)
        {
            return;
        }

        sweepDueMs = now + SweepEveryMs;
        needsSweep = false;
        foreach (var (state, socket) in watched)
        {
            socket.Dispatched();
            if (socket.IsClosed)
            {
                watched.Remove(state);
            }
            else
            {
                socket.Gate.Sweep(socket, now);
                needsSweep |= socket.IsHeld || (socket.IsConnection && !socket.IsReady);
            }
        }
    }
}
