using System.Runtime.ExceptionServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Replay;

/// <summary>Hands numbered batches to threads, and passes their results to one sink as if one thread had done them all.</summary>
/// <param name="sink">Called by one thread at a time.</param>
/// <param name="batches">How many there are.</param>
/// <param name="window">How far threads may run ahead of the oldest unfinished batch, which bounds the results held.</param>
internal sealed class BatchOrder(IDecoderSink sink, long batches, int window)
{
    private const int MostHeldInBatch = 1 << 14;
    private readonly Dictionary<long, List<Result>> finished = [];
    private readonly Stack<List<Result>> spare = new();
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

    /// <summary>Takes a batch's results, and gives an empty list for the next.</summary>
    private List<Result> Finish(long batch, List<Result> results)
    {
        lock (finished)
        {
            finished.Add(batch, results);
            for (; finished.Remove(delivered, out var next); delivered++)
            {
                Deliver(next);
                spare.Push(next);
            }

            Monitor.PulseAll(finished);
            return spare.TryPop(out var empty) ? empty : [];
        }
    }

    private void DeliverEarly(long batch, List<Result> results)
    {
        lock (finished)
        {
            while (failure is null && delivered != batch)
            {
                Monitor.Wait(finished);
            }

            ThrowIfFailed();
            Deliver(results);
        }
    }

    private void Deliver(List<Result> results)
    {
        foreach (var result in results)
        {
            if (result.Notice is { } notice)
            {
                sink.Note(notice);
            }
            else
            {
                sink.Send(result.Command);
            }
        }

        results.Clear();
    }

    private readonly record struct Result(Command Command, Notice? Notice);

    /// <summary>The sink of one thread's decoder.</summary>
    public sealed class Results(BatchOrder order) : IDecoderSink
    {
        private List<Result> held = [];
        private long current;

        public bool TryTake(out long batch)
        {
            bool found = order.TryTake(out current);
            batch = current;
            return found;
        }

        public void Finish() => held = order.Finish(current, held);

        public void Send(in Command command) => Hold(new Result(command, null));

        public void Note(in Notice notice) => Hold(new Result(default, notice));

        // One long shot may raise any number of alarms.
        private void Hold(Result result)
        {
            held.Add(result);
            if (held.Count == MostHeldInBatch)
            {
                order.DeliverEarly(current, held);
            }
        }
    }
}
