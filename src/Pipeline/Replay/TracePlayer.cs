using System.Buffers;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Traces;
using Stopwatch = System.Diagnostics.Stopwatch;

namespace SyndromeMonitor.Pipeline.Replay;

/// <summary>Plays stored shots to a monitor, as a rig with a fixed pulse sequence would, and takes its commands.</summary>
internal sealed class TracePlayer(LinkSettings monitor, IDecoderSink sink, CancellationToken cancellation) : IDisposable
{
    private const int BlockTicks = 1024;
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(10);
    private readonly RigLink link = new(monitor);
    private readonly ArrayBufferWriter<byte> frame = new();
    private long unanswered;
    private bool sawCommand;

    /// <summary>Whether to send as fast as the monitor takes it, and not at the sample period.</summary>
    public bool Unpaced { get; init; }

    /// <summary>False if no monitor answers on the commands link.</summary>
    public bool AwaitHeartbeat(TimeSpan limit) => ListenUntil(() => sawCommand, limit);

    /// <summary>Gives the number of ticks sent.</summary>
    public long Play(TraceSource source, MonitorSettings settings, IProgress<double> progress)
    {
        var reader = source.OpenReader();
        long storage = (long)(settings.StorageTicks ?? long.MaxValue);
        long sent = 0;
        long start = Stopwatch.GetTimestamp();
        for (long shot = 0; shot < source.Shots; shot++)
        {
            unanswered++;
            long first = 0;
            for (bool last = false; !last;)
            {
                var block = reader.Read(shot, first);
                int atHand = block.Data.Length / source.TickBytes;
                int ticks = (int)Math.Min(Math.Min(atHand, BlockTicks), first < storage ? storage - first : long.MaxValue);
                last = block.Last && ticks == atHand;
                sent += ticks;
                WaitFor(start, Unpaced ? 0 : sent * settings.Input.SamplePeriod);
                var phase = first < storage ? ShotPhase.Storage : ShotPhase.Readout;
                var data = block.Data[..(ticks * source.TickBytes)];
                Send(block with { Data = data, Last = last, Phase = phase, Applied = source.PulsesIn(shot, first, ticks) });
                first += ticks;
                progress.Report((shot + (double)first / source.Ticks) / source.Shots);
            }
        }

        return sent;
    }

    /// <summary>Waits for the remaining verdicts for as long as they keep coming.</summary>
    public void AwaitVerdicts()
    {
        while (sawCommand && unanswered > 0)
        {
            long before = unanswered;
            if (!ListenUntil(() => unanswered < before, MaxWait))
            {
                throw new TimeoutException($"The monitor gave no verdict for {unanswered:N0} of the shots.");
            }
        }
    }

    public void Dispose() => link.Dispose();

    private void WaitFor(long start, double dueSeconds)
    {
        TimeSpan early;
        do
        {
            early = TimeSpan.FromSeconds(dueSeconds) - Stopwatch.GetElapsedTime(start);
            Listen(early > Poll ? Poll : TimeSpan.FromMilliseconds(Math.Max(0, early.Milliseconds)));
        }
        while (early > TimeSpan.Zero);
    }

    private void Send(in Block block)
    {
        frame.ResetWrittenCount();
        BlockCodec.Write(block, frame);
        for (long start = Stopwatch.GetTimestamp(); !link.TrySend(frame.WrittenSpan, Poll); Listen(TimeSpan.Zero))
        {
            if (Stopwatch.GetElapsedTime(start) > MaxWait)
            {
                throw new TimeoutException(
                    $"Nothing took samples at {monitor.SamplesAddress} for {Show.Time(MaxWait.TotalSeconds)}. " +
                    "Is the monitor running there?");
            }
        }
    }

    private bool ListenUntil(Func<bool> done, TimeSpan limit)
    {
        for (long start = Stopwatch.GetTimestamp(); !done() && Stopwatch.GetElapsedTime(start) < limit;)
        {
            Listen(Poll);
        }

        return done();
    }

    private void Listen(TimeSpan timeout)
    {
        cancellation.ThrowIfCancellationRequested();
        for (; link.TryReceive(timeout, out var command); timeout = TimeSpan.Zero)
        {
            sawCommand = true;
            unanswered -= command.IsVerdict ? 1 : 0;
            sink.Send(command);
        }
    }
}
