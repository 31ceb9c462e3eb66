using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>An alarm or a signal fault, at one of the rig's ticks.</summary>
internal readonly record struct Finding(ulong Tick, Alarm Alarm, SignalFault Fault, ulong? ErrorTick = null);

/// <summary>
/// Runs one shot's samples through the front end, the detector and the health checks, and stops at whatever they find.
/// </summary>
internal sealed class SignalWatch
{
    private readonly FrontEnd front;
    private readonly Correlator correlator;
    private readonly ISyndromeDetector detector;
    private readonly PickupCheck pickup;
    private readonly int decimate;
    private ITraceSink? tracer;
    private bool midChunk, readout;
    private SignalFault afterChunk;
    private ulong ticks, steps, stepsBeforeChunk;
    private double sumZ13, sumZ24;

    public SignalWatch(InputSettings input, MeasurementSettings measurement, DetectorSettings settings, HealthSettings health)
    {
        input.Validate();
        decimate = input.Decimate;
        (detector, correlator, var design) = Detectors.Create(input, measurement, settings);

        // A fault spoils the rest of one window and all of the next, so it shows within Tc. Less than 16 τm says too little.
        double window = Math.Max(design.Integration / 2, 16 * measurement.TauM.Max);
        front = new FrontEnd(input, health, measurement.TauM, window, settings.VectorWidth);
        pickup = new PickupCheck(design, settings.Kernel, front.Health.WindowTicks * input.SamplePeriod, health);
        SettlingTicks = (ulong)Math.Ceiling(2 * design.Integration / input.SamplePeriod);
    }

    /// <summary>How long after an alarm <see cref="Likeliest"/> can be trusted.</summary>
    public ulong SettlingTicks { get; }

    public Subspace Likeliest => detector.Likeliest;

    /// <summary>The signs of the summed Z13 and Z24 of the readout phase.</summary>
    public (bool Z13, bool Z24) ReadoutPositive => (sumZ13 > 0, sumZ24 > 0);

    public ITraceSink? Tracer
    {
        get => tracer;
        set => (tracer, detector.Tracing) = (value, value is not null);
    }

    public ChannelLevel Level(int channel) => front.Health.Level(channel);

    public void BeginShot()
    {
        (midChunk, readout, ticks, steps, sumZ13, sumZ24) = (false, false, 0, 0, 0, 0);
        front.BeginShot();
        detector.Reset();
        pickup.Reset();
    }

    public void BeginReadout()
    {
        readout = true;
        front.BeginReadout();
    }

    public void Follow(Subspace subspace) => detector.Follow(subspace);

    public void Disarm() => detector.Disarm();

    public Doubt? DoubtAbout(Subspace subspace) => detector.DoubtAbout(subspace);

    /// <summary>Judges the ticks at the end of a phase that fill no whole health window.</summary>
    public SignalFault JudgeRest()
    {
        var fault = front.JudgeRest();
        return fault.Found || readout || !IsLifted(out var lifted) ? fault : lifted;
    }

    /// <summary>
    /// Reads the block from <paramref name="position"/> to <paramref name="end"/>, or until there is a finding. Called again, it
    /// goes on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFind(in RawSamples raw, ref int position, int end, out Finding finding)
    {
        while (midChunk || position < end)
        {
            if (!midChunk)
            {
                Load(raw, ref position, end);
            }

            if (!readout && detector.TryFindAlarm(out var alarm))
            {
                finding = Examine(alarm, raw, position);
                return true;
            }

            midChunk = false;
            if (!readout && tracer is not null && steps > stepsBeforeChunk)
            {
                tracer.Trace(TickOf(0), decimate, detector.TraceRows, detector.Trace);
            }

            if (afterChunk.Found)
            {
                finding = Diagnose(afterChunk, ticks, raw, position);
                return true;
            }

            if (front.TryJudge(out var fault) && (fault.Found || (!readout && IsLifted(out fault))))
            {
                finding = Diagnose(fault, ticks - 1, raw, position - 1);
                return true;
            }
        }

        finding = default;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(in RawSamples raw, ref int position, int end)
    {
        int count = end - position;
        var signals = front.Read(raw, position, ref count, out afterChunk);
        position += count;
        (ticks, midChunk) = (ticks + (ulong)count, true);
        if (readout)
        {
            AddReadout(signals);
        }
        else
        {
            (stepsBeforeChunk, steps) = (steps, steps + (ulong)signals.Length);
            detector.Load(signals);
        }
    }

    private void AddReadout(Signals signals)
    {
        var sum = Moments.Of(signals, VectorWidth.Auto.Resolve()).Sum;
        (sumZ13, sumZ24) = (sumZ13 + sum[2], sumZ24 + sum[3]);
        detector.ReadOut(signals);
    }

    private ulong TickOf(int step) => front.SkippedTicks + ((stepsBeforeChunk + (ulong)step + 1) * (ulong)decimate) - 1;

    // A fault can push a correlator over within a few ticks, and must not pass for an error of the qubit.
    private Finding Examine(Alarm alarm, in RawSamples raw, int position)
    {
        ulong tick = TickOf(alarm.Step);
        int ago = (int)(ticks - 1 - tick);
        var fault = front.JudgeAlarm(ago, out uint loud);
        var swap = front.FindByteSwap(raw, position - 1 - ago, fault.Found ? 1u << fault.Channel : loud);
        ulong? errorTick = alarm.Age is { } age ? tick + 1 - Math.Clamp((ulong)Math.Round(age * decimate), 1, tick + 1) : null;
        return new Finding(tick, alarm, swap.Found ? swap : fault, errorTick);
    }

    private Finding Diagnose(SignalFault fault, ulong tick, in RawSamples raw, int position)
    {
        var swap = front.FindByteSwap(raw, position, 1u << fault.Channel);
        return new Finding(tick, default, swap.Found ? swap : fault);
    }

    private bool IsLifted(out SignalFault fault)
    {
        int pair = pickup.Judge(correlator.Value);
        fault = default;
        if (pair >= 0)
        {
            bool byOffset = Level(2 * pair).Mean * Level((2 * pair) + 1).Mean > correlator.Value[pair] / 3;
            fault = new SignalFault(byOffset ? SignalFaultKind.Offset : SignalFaultKind.CommonPickup, 2 * pair, OnPair: true);
        }

        return fault.Found;
    }
}
