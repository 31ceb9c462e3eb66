using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Waveforms;

/// <summary>
/// Works like an oscilloscope, on the hot thread: it keeps the latest thinned values of the present shot, and hands them over
/// at a fixed rate and around marks. A traced tick costs half as much again, so however fast they come, only so many are traced.
/// </summary>
internal sealed class WaveformSampler : IWaveformSink
{
    private const int Capacity = WaveformQueue.MaxPoints;
    private const int PointsPerResponse = 24;
    private const int PointsAfterMark = 48;
    private const int MarksInBurst = 20;
    private static readonly long SweepSpan = RunClock.ToSpan(0.05);
    private static readonly long MarkSpan = RunClock.ToSpan(0.1);

    // A mark needs the trace that leads up to it, so between sweeps shots are traced on the chance of one: 200,000 steps a second.
    private static readonly long SpanPerTracedStep = RunClock.ToSpan(5e-6);
    private static readonly long LongestSaving = RunClock.ToSpan(0.25);

    private readonly ShotDecoder decoder;
    private readonly WaveformQueue traces;
    private readonly int strideSteps;
    private readonly ulong screenTicks;
    private readonly float[] ring = new float[WaveformQueue.MaxRows * Capacity];
    private Run run;
    private ShotMark mark;
    private long markedShot, markedAt, marksFreeFrom, nextSweep, paidUntil;
    private bool wanted;

    public WaveformSampler(ShotDecoder decoder, WaveformQueue traces, MonitorSettings settings)
    {
        this.decoder = decoder;
        this.traces = traces;
        double step = settings.Input.StepPeriod;
        double response = settings.Predict().ResponseTime;
        strideSteps = (int)Math.Clamp(Math.Round(response / step / PointsPerResponse), 1, 1 << 24);
        screenTicks = Capacity * (ulong)strideSteps * (ulong)settings.Input.Decimate;
    }

    // A short shot is traced whole or not at all.
    private bool IsBetweenScreens => !decoder.AwaitsVerdict || decoder.NextTick > screenTicks;

    private bool MayEnd => IsBetweenScreens && markedShot == 0;

    /// <summary>Asks for a trace around this tick of the present shot, if the rate allows one.</summary>
    public void Mark(ulong tick, TerminateReason reason, Syndrome syndrome, long now)
    {
        if (reason != TerminateReason.None && decoder.WaveformSink is not null && now >= marksFreeFrom)
        {
            PostMark();
            marksFreeFrom = Math.Max(marksFreeFrom, now - (MarksInBurst * MarkSpan)) + MarkSpan;
            mark = new ShotMark { Tick = tick, Reason = reason, Syndrome = syndrome };
            markedShot = decoder.Counters.Shots;
            markedAt = now;
        }
    }

    public void Trace(ulong firstTick, int ticksPerStep, int rows, Signals values)
    {
        long serial = decoder.Counters.Shots;
        if (serial != run.Serial || firstTick != run.NextTick)
        {
            if (markedShot != serial)
            {
                PostMark();
            }

            ulong stride = (ulong)strideSteps * (ulong)ticksPerStep;
            run = new Run { Serial = serial, Shot = decoder.Shot, First = firstTick, Stride = stride, Rows = rows };
        }

        int step = run.StepsToSkip;
        for (; step < values.Length; step += strideSteps, run.Points++)
        {
            for (int row = 0; row < rows; row++)
            {
                ring[(row * Capacity) + (int)(run.Points % Capacity)] = values[row][step];
            }
        }

        paidUntil += values.Length * SpanPerTracedStep;
        run.StepsToSkip = step - values.Length;
        run.NextTick = firstTick + (ulong)(values.Length * (long)ticksPerStep);
        if (markedShot == serial)
        {
            FollowMark(firstTick, ticksPerStep, values);
        }
    }

    /// <summary>Once a sweep is due, the next shot to end or to fill the screen is handed over.</summary>
    public void AfterFrame(long now)
    {
        if (!wanted)
        {
            return;
        }

        if (run.Points > run.Swept && now >= nextSweep
            && (!decoder.AwaitsVerdict || run.Points - run.Swept >= Capacity || now >= run.OverdueAt(now)))
        {
            Post(Math.Max(run.Swept, run.Points - Capacity), null);
            run.Swept = run.Points;
            nextSweep = now + SweepSpan;
        }

        bool tracing = decoder.WaveformSink is not null;
        bool due = now >= nextSweep || (now >= marksFreeFrom && now >= paidUntil);
        if (due && !tracing && MayBegin(now))
        {
            decoder.WaveformSink = this;
        }
        else if (!due && tracing && MayEnd)
        {
            decoder.WaveformSink = null;
        }
    }

    /// <summary>Between frames, every few milliseconds.</summary>
    public void Tend(long now)
    {
        wanted = traces.Wanted;
        decoder.WaveformSink = wanted ? decoder.WaveformSink : null;
        paidUntil = Math.Clamp(paidUntil, now - LongestSaving, now + LongestSaving);
        AfterFrame(now);
        if (now - markedAt > SweepSpan)
        {
            PostMark();
        }
    }

    private bool MayBegin(long now) => IsBetweenScreens || now >= nextSweep + SweepSpan;

    private void FollowMark(ulong firstTick, int ticksPerStep, Signals values)
    {
        if (mark.Tick >= firstTick && (mark.Tick - firstTick) / (ulong)ticksPerStep is var step && step < (ulong)values.Length)
        {
            mark.HasValues = true;
            for (int row = 0; row < run.Rows; row++)
            {
                mark.Values[row] = values[row][(int)step];
            }
        }

        if (run.NextTick > mark.Tick + (PointsAfterMark * run.Stride))
        {
            PostMark();
        }
    }

    private void PostMark()
    {
        if (markedShot != 0 && markedShot == run.Serial && run.Points > 0)
        {
            Post(Math.Max(0, run.Points - Capacity), mark);
        }

        markedShot = 0;
    }

    private void Post(long from, ShotMark? around)
    {
        int points = (int)(run.Points - from);
        int headBytes = Unsafe.SizeOf<TraceHead>();
        if (!traces.Queue.TryReserve(0, headBytes + (run.Rows * points * sizeof(float)), out var record))
        {
            traces.Lost++;
            return;
        }

        MemoryMarshal.Write(
            record, new TraceHead(run.Shot, run.First + ((ulong)from * run.Stride), run.Stride, run.Rows, points, around));
        var values = MemoryMarshal.Cast<byte, float>(record[headBytes..]);
        int oldest = (int)(from % Capacity);
        int beforeWrap = Math.Min(points, Capacity - oldest);
        for (int row = 0; row < run.Rows; row++)
        {
            ring.AsSpan((row * Capacity) + oldest, beforeWrap).CopyTo(values[(row * points)..]);
            ring.AsSpan(row * Capacity, points - beforeWrap).CopyTo(values[((row * points) + beforeWrap)..]);
        }

        traces.Queue.Publish();
    }

    /// <summary>An unbroken run of points in one shot. <c>Serial</c> counts shots, whose numbers may repeat.</summary>
    private struct Run
    {
        public long Serial, Points, Swept;
        public ulong Shot, First, Stride, NextTick;
        public int Rows, StepsToSkip;
        private long overdueAt;

        /// <summary>When a slow shot is shown as far as it has come.</summary>
        public long OverdueAt(long now) => overdueAt = overdueAt == 0 ? now + SweepSpan : overdueAt;
    }
}
