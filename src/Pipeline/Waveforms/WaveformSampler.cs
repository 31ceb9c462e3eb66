using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Waveforms;

/// <summary>
/// Captures waveforms on the hot thread, as an oscilloscope does. It keeps the latest screenful of thinned values of the present
/// shot, and posts them at each refresh and around each mark. Capturing costs half as much again, so it has a budget.
/// </summary>
internal sealed class WaveformSampler : IWaveformSink
{
    private const int Capacity = WaveformQueue.MaxPoints;
    private const int PointsPerResponse = 24;
    private const int PointsAfterMark = 48;
    private const int MarksInBurst = 20;
    private const int MarksKeptForTerminations = 10;
    private static readonly long RefreshSpan = RunClock.ToSpan(0.05);
    private static readonly long MarkSpan = RunClock.ToSpan(0.1);

    // A mark needs the waveform that leads up to it, so shots are captured between refreshes too: 200,000 steps a second.
    private static readonly long SpanPerStep = RunClock.ToSpan(5e-6);
    private static readonly long MaxBudgetSpan = RunClock.ToSpan(0.25);

    private readonly ShotDecoder decoder;
    private readonly WaveformQueue waveforms;
    private readonly int strideSteps;
    private readonly ulong screenTicks;
    private readonly float[] ring;
    private Segment segment;
    private bool wanted;
    private long refreshDue;

    // The mark that waits for the points after it. Its shot is given by serial number, and 0 means none.
    private ShotMark mark;
    private long markedShot, markedAt;

    // The times from which the budgets allow another mark, and more capturing.
    private long marksFreeFrom, captureFreeFrom;

    public WaveformSampler(ShotDecoder decoder, WaveformQueue waveforms, MonitorSettings settings)
    {
        this.decoder = decoder;
        this.waveforms = waveforms;
        double step = settings.Input.StepPeriod;
        var detector = settings.Predict();
        ArgumentOutOfRangeException.ThrowIfGreaterThan(detector.RowNames.Count, WaveformQueue.MaxRows);
        ring = new float[detector.RowNames.Count * Capacity];
        strideSteps = (int)Math.Clamp(Math.Round(detector.ResponseTime / step / PointsPerResponse), 1, 1 << 24);
        screenTicks = Capacity * (ulong)strideSteps * (ulong)settings.Input.Decimate;
    }

    // A short shot is captured whole or not at all.
    private bool IsBetweenScreens => !decoder.AwaitsVerdict || decoder.NextTick > screenTicks;

    private bool MayEnd => IsBetweenScreens && markedShot == 0;

    /// <summary>Asks for a waveform around this tick of the present shot, if the rate allows one.</summary>
    public void Mark(ulong tick, TerminateReason reason, Syndrome syndrome, long now)
    {
        if (reason != TerminateReason.None && decoder.WaveformSink is not null && now >= marksFreeFrom)
        {
            Mark(new ShotMark { Tick = tick, Reason = reason, Syndrome = syndrome }, now);
        }
    }

    /// <summary>The same for a correction. One that soon follows another is seen on that one's waveform.</summary>
    public void MarkCorrection(ulong tick, long now)
    {
        bool follows = markedShot == decoder.Counters.Shots;
        if (!follows && decoder.WaveformSink is not null && now >= marksFreeFrom + (MarksKeptForTerminations * MarkSpan))
        {
            Mark(new ShotMark { Tick = tick, IsCorrection = true }, now);
        }
    }

    public void AddSteps(ulong firstTick, int ticksPerStep, int rows, Signals values)
    {
        long serial = decoder.Counters.Shots;
        if (serial != segment.Serial || firstTick != segment.NextTick)
        {
            if (markedShot != serial)
            {
                PostMark();
            }

            ulong stride = (ulong)strideSteps * (ulong)ticksPerStep;
            segment = new Segment { Serial = serial, Shot = decoder.Shot, First = firstTick, Stride = stride, Rows = rows };
        }

        int step = segment.StepsToSkip;
        for (; step < values.Length; step += strideSteps, segment.Points++)
        {
            for (int row = 0; row < rows; row++)
            {
                ring[(row * Capacity) + (int)(segment.Points % Capacity)] = values[row][step];
            }
        }

        captureFreeFrom += values.Length * SpanPerStep;
        segment.StepsToSkip = step - values.Length;
        segment.NextTick = firstTick + (ulong)(values.Length * (long)ticksPerStep);
        if (markedShot == serial)
        {
            FollowMark(firstTick, ticksPerStep, values);
        }
    }

    /// <summary>Once a refresh is due, the next shot to end or to fill the screen is posted.</summary>
    public void AfterFrame(long now)
    {
        if (!wanted)
        {
            return;
        }

        if (segment.Points > segment.Posted && now >= refreshDue && IsReadyToShow(now))
        {
            Post(Math.Max(segment.Posted, segment.Points - Capacity), null);
            segment.Posted = segment.Points;
            refreshDue = now + RefreshSpan;
        }

        bool capturing = decoder.WaveformSink is not null;
        bool due = now >= refreshDue || (now >= marksFreeFrom && now >= captureFreeFrom);
        if (due && !capturing && MayBegin(now))
        {
            decoder.WaveformSink = this;
        }
        else if (!due && capturing && MayEnd)
        {
            decoder.WaveformSink = null;
        }
    }

    /// <summary>Between frames, every few milliseconds.</summary>
    public void Update(long now)
    {
        wanted = waveforms.Wanted;
        decoder.WaveformSink = wanted ? decoder.WaveformSink : null;
        captureFreeFrom = Math.Clamp(captureFreeFrom, now - MaxBudgetSpan, now + MaxBudgetSpan);
        AfterFrame(now);
        if (now - markedAt > RefreshSpan)
        {
            PostMark();
        }
    }

    private void Mark(in ShotMark next, long now)
    {
        PostMark();
        marksFreeFrom = Math.Max(marksFreeFrom, now - (MarksInBurst * MarkSpan)) + MarkSpan;
        mark = next;
        markedShot = decoder.Counters.Shots;
        markedAt = now;
    }

    private bool IsReadyToShow(long now) =>
        !decoder.AwaitsVerdict || segment.Points - segment.Posted >= Capacity || now >= segment.OverdueAt(now);

    private bool MayBegin(long now) => IsBetweenScreens || now >= refreshDue + RefreshSpan;

    private void FollowMark(ulong firstTick, int ticksPerStep, Signals values)
    {
        if (mark.Tick >= firstTick && (mark.Tick - firstTick) / (ulong)ticksPerStep is var step && step < (ulong)values.Length)
        {
            mark.HasValues = true;
            for (int row = 0; row < segment.Rows; row++)
            {
                mark.Values[row] = values[row][(int)step];
            }
        }

        if (segment.NextTick > mark.Tick + (PointsAfterMark * segment.Stride))
        {
            PostMark();
        }
    }

    private void PostMark()
    {
        if (markedShot != 0 && markedShot == segment.Serial && segment.Points > 0)
        {
            Post(Math.Max(0, segment.Points - Capacity), mark);
        }

        markedShot = 0;
    }

    private void Post(long from, ShotMark? around)
    {
        int points = (int)(segment.Points - from);
        int headerBytes = Unsafe.SizeOf<WaveformHeader>();
        if (!waveforms.Queue.TryReserve(0, headerBytes + (segment.Rows * points * sizeof(float)), out var record))
        {
            waveforms.Lost++;
            return;
        }

        ulong firstTick = segment.First + ((ulong)from * segment.Stride);
        MemoryMarshal.Write(record, new WaveformHeader(segment.Shot, firstTick, segment.Stride, segment.Rows, points, around));
        var values = MemoryMarshal.Cast<byte, float>(record[headerBytes..]);
        int oldest = (int)(from % Capacity);
        int beforeWrap = Math.Min(points, Capacity - oldest);
        for (int row = 0; row < segment.Rows; row++)
        {
            ring.AsSpan((row * Capacity) + oldest, beforeWrap).CopyTo(values[(row * points)..]);
            ring.AsSpan(row * Capacity, points - beforeWrap).CopyTo(values[((row * points) + beforeWrap)..]);
        }

        waveforms.Queue.Publish();
    }

    /// <summary>Consecutive points in one shot. <c>Serial</c> counts shots, whose numbers may repeat.</summary>
    private struct Segment
    {
        public long Serial, Points, Posted;
        public ulong Shot, First, Stride, NextTick;
        public int Rows, StepsToSkip;
        private long overdueAt;

        /// <summary>When a slow shot is shown as far as it has come.</summary>
        public long OverdueAt(long now) => overdueAt = overdueAt == 0 ? now + RefreshSpan : overdueAt;
    }
}
