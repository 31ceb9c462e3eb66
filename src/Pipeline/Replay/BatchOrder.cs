using System.Runtime.ExceptionServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Replay;

/// <summary>Hands numbered batches to threads, and passes their results to one sink as if one thread had done them all.</summary>
/// <param name="sink">Called by one thread at a time.</param>
/// <param name="batches">How many there are.</param>
/// <param name="window">How far threads may run ahead of the oldest unfinished batch, which bounds the results held.</param>
internal sealed class BatchOrder(IShotSink sink, long batches, int window)
{
    private const int MaxHeldInBatch = 1 << 14;
    private readonly Dictionary<long, HeldOutput> finished = [];
    private readonly Stack<HeldOutput> spare = new();
    private ExceptionDispatchInfo? failure;
    private long taken;
    private long delivered;

    /// <summary>Stops all threads at their next batch. The first failure is kept.</summary>
    public void Fail(Exception error)
    {
        lock (finished)
        {
            failure ??= ExceptionDispatchInfo.Capture(error);
            Monitor.PulseAll(finished);
        }
    }

    public void ThrowIfFailed() => failure?.Throw();

    private bool TryTake(out long batch)
    {
        lock (finished)
        {
            while (failure is null && taken - delivered >= window)
            {
                Monitor.Wait(finished);
            }

            batch = taken;
            taken = Math.Min(batches, taken + 1);
            return failure is null && batch < batches;
        }
    }

    /// <summary>Takes a batch's results, and gives an empty holder for the next.</summary>
    private HeldOutput Finish(long batch, HeldOutput results)
    {
        lock (finished)
        {
            finished.Add(batch, results);
            for (; finished.Remove(delivered, out var next); delivered++)
            {
                next.PassTo(sink);
                spare.Push(next);
            }

            Monitor.PulseAll(finished);
            return spare.TryPop(out var empty) ? empty : new();
        }
    }

    private void DeliverEarly(long batch, HeldOutput results)
    {
        lock (finished)
        {
            while (failure is null && delivered != batch)
            {
                Monitor.Wait(finished);
            }

            ThrowIfFailed();
            results.PassTo(sink);
        }
    }

    /// <summary>The sink of one thread's decoder.</summary>
    public sealed class Results(BatchOrder order) : IShotSink
    {
        private HeldOutput held = new();
        private long current;

        public bool DisablesAlarms => false;

        // One long shot may raise any number of alarms.
        private HeldOutput Held
        {
            get
            {
                if (held.Count >= MaxHeldInBatch)
                {
                    order.DeliverEarly(current, held);
                }

                return held;
            }
        }

        public bool TryTake(out long batch)
        {
            bool found = order.TryTake(out current);
            batch = current;
            return found;
        }

        public void Finish() => held = order.Finish(current, held);

        public void BeginShot() => Held.Add(HeldOutput.Call.BeginShot);

        public void SetFingerprint(ulong fingerprint) => Held.Add(fingerprint);

        public void Send(in Command command) => Held.Add(HeldOutput.Call.Send, command);

        public void Note(in Notice notice) => Held.Add(notice);

        public void AddEvidence(in ShotEvidence evidence) => Held.Add(evidence);

        public Command SendVerdict(in Command verdict)
        {
            Held.Add(HeldOutput.Call.Conclude, verdict);
            return verdict;
        }

        public Command? EndStretch(in Command terminate)
        {
            Held.Add(HeldOutput.Call.EndStretch, terminate);
            return null;
        }
    }
}
