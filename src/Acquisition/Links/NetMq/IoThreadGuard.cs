using System.Runtime.CompilerServices;
using AsyncIO;
using NetMQ;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>
/// Runs NetMQ's I/O loop so that one peer cannot end the process. It hands the loop one completion at a time, so when that
/// throws, the peer is known: it is dropped, and the loop starts again with nothing lost. Each socket's
/// <see cref="ConnectionRules"/> see its completions first, and may hold them back.
/// </summary>
internal sealed class IoThreadGuard : CompletionPort
{
    private const int CheckEveryMs = 25;
    private static readonly Lazy<IoThreadGuard> Shared = new(Start);
    private readonly ConditionalWeakTable<object, ConnectionRules> rulesBySocket = [];
    private readonly Dictionary<object, GuardedSocket> sockets = [];
    private readonly Queue<CompletionStatus> released = new();
    private readonly CompletionPort port;
    private CompletionStatus? dispatched;
    private long checkDueMs;
    private bool needsCheck;

    private IoThreadGuard(CompletionPort port) => this.port = port;

    public static IoThreadGuard Instance => Shared.Value;

    /// <summary>
    /// Held by the I/O thread whenever it is not waiting. Whoever else holds it finds all that was read already queued.
    /// </summary>
    public Lock IoLock { get; } = new();

    /// <summary>Whether NetMQ has yet to act on a completion that was released.</summary>
    public bool HasReleased => released.Count > 0;

    public void Register(NetMQSocket socket, ConnectionRules rules) =>
        rulesBySocket.AddOrUpdate(NetMqInternals.CoreOf(socket), rules);

    /// <summary>Hands NetMQ a completion that was held back or made up. The caller holds <see cref="IoLock"/>.</summary>
    public void Release(CompletionStatus completion)
    {
        released.Enqueue(completion);
        port.Signal(this);
    }

    public override void AssociateSocket(AsyncSocket socket, object state)
    {
        port.AssociateSocket(socket, state);
        object handler = NetMqInternals.HandlerOf(state);
        if (rulesBySocket.TryGetValue(NetMqInternals.CoreOfHandler(handler), out var rules))
        {
            sockets[state] = new GuardedSocket(socket, state, handler, rules);
            rules.Add(sockets[state]);
        }
    }

    public override bool GetMultipleQueuedCompletionStatus(int timeout, CompletionStatus[] completionStatuses, out int removed)
    {
        removed = GetQueuedCompletionStatus(timeout, out completionStatuses[0]) ? 1 : 0;
        return removed > 0;
    }

    public override bool GetQueuedCompletionStatus(int timeout, out CompletionStatus completionStatus)
    {
        Find(dispatched)?.Refresh();
        dispatched = null;
        Check();

        // A wait with a timeout allocates, so an idle socket must not cause any.
        int waitMs = needsCheck && timeout is < 0 or > CheckEveryMs ? CheckEveryMs : timeout;
        IoLock.Exit();
        bool got = port.GetQueuedCompletionStatus(waitMs, out completionStatus);
        IoLock.Enter();
        needsCheck |= got;
        got = got && Admit(ref completionStatus);
        dispatched = got ? completionStatus : null;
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
        IoLock.Enter();
        while (true)
        {
            try
            {
                loop();
                return;
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                var failed = dispatched;
                dispatched = null;
                Find(failed)?.HandleException(failed!.Value.OperationType);
                if (failed is { OperationType: OperationType.Signal, State: var mailbox })
                {
                    // Its remaining commands would not be announced again.
                    port.Signal(mailbox);
                }
            }
        }
    }

    // A signal from Release stands for the next completion that was released.
    private bool Admit(ref CompletionStatus completion) =>
        completion.State == this ? released.TryDequeue(out completion) : Find(completion)?.Admit(completion) ?? true;

    private GuardedSocket? Find(CompletionStatus? completion) =>
        completion?.State is { } state ? sockets.GetValueOrDefault(state) : null;

    private void Check()
    {
        long now = LinkClock.NowMs;
        if (now < checkDueMs)
        {
            return;
        }

        checkDueMs = now + CheckEveryMs;
        needsCheck = false;
        foreach (var (state, socket) in sockets)
        {
            socket.Refresh();
            if (socket.IsClosed)
            {
                sockets.Remove(state);
            }
            else
            {
                socket.Rules.Check(socket, now);
                needsCheck |= socket.IsHeld || (socket.IsConnection && !socket.IsReady);
            }
        }
    }
}
