using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>An alarm, a signal fault or the end of a stretch of a long shot, at one of the rig's ticks.</summary>
internal readonly record struct Finding(ulong Tick, Alarm Alarm, SignalFault Fault, ulong? ErrorTick = null, bool EndsStretch = false);

/// <summary>
/// Runs one shot's samples through the front end, the detector and the health checks, and stops at whatever they find.
/// </summary>
internal sealed class SignalProcessor
{
    private readonly FrontEnd front;
    private readonly Correlator correlator;
    private readonly ISyndromeDetector detector;
    private readonly PickupCheck pickup;
    private readonly StorageMeter? storage;
    private readonly ReadoutMeter read;
    private readonly int decimate;
    private IWaveformSink? tracer;
    private bool midChunk, readout;
    private Alarm alarm;
    private SignalFault afterChunk;
    private ulong ticks, steps, stepsBeforeChunk;

    public SignalProcessor(
        InputSettings input, MeasurementSettings measurement, DetectorSettings settings, HealthSettings health, EvidencePlan plan)
    {
        input.Validate();
        decimate = input.Decimate;
        (detector, correlator, var design) = Detectors.Create(input, measurement, settings);

        // A fault spoils the rest of one window and all of the next, so it shows within Tc. Less than 16 τm says too little.
        double window = Math.Max(design.Integration / 2, 16 * measurement.TauM.Max);
        var noiseVariance = PerChannel.From(channel => measurement.TauM[channel] / input.SamplePeriod);
        var repeats = plan.Checks.Enabled ? new RepeatFinder(noiseVariance, plan.Checks.Repeats, settings.VectorWidth) : null;
        front = new FrontEnd(input, health, measurement.TauM, window, settings.VectorWidth, repeats);
        storage = plan.Checks.Enabled ? new StorageMeter(input, measurement, plan.ByStretches) : null;
        read = new ReadoutMeter(measurement.TauM, input.SamplePeriod, plan.ReadoutTicks);
        pickup = new PickupCheck(design, settings.Kernel, front.Health.WindowTicks * input.SamplePeriod, health);
        SettlingTicks = (ulong)Math.Ceiling(2 * design.Integration / input.SamplePeriod);
        ResponseTime = settings.Kind == DetectorKind.Correlator
            ? design.ResponseTime
            : DetectorSummary.Of(measurement, settings, input.StepPeriod).ResponseTime;
    }

    /// <summary>From an X or a Z error to its alarm, in seconds.</summary>
    public double ResponseTime { get; }

    /// <summary>How long after an alarm <see cref="Likeliest"/> can be trusted.</summary>
    public ulong SettlingTicks { get; }

    /// <summary>What <see cref="TryFind"/> last stopped for.</summary>
    public Finding Finding { get; private set; }

    public Syndrome Likeliest => detector.Likeliest;

    public ReadoutMeter Readout => read;

    /// <inheritdoc cref="RepeatFinder.ShotFingerprint"/>
    public ulong ShotFingerprint => front.Health.Repeats?.ShotFingerprint ?? 0;

    public IWaveformSink? WaveformSink
    {
        get => tracer;
        set => (tracer, detector.KeepsWaveform) = (value, value is not null);
    }

    public ChannelLevel Level(int channel) => front.Health.Level(channel);

    public void BeginShot()
    {
        midChunk = false;
        readout = false;
        ticks = 0;
        steps = 0;
        storage?.BeginShot();
        read.BeginShot();
        front.BeginShot();
        detector.Reset();
        pickup.Reset();
    }

    public void BeginReadout()
    {
        readout = true;
        front.BeginReadout();
    }

    public void Follow(Syndrome subspace) => detector.Follow(subspace);

    public void Disarm() => detector.Disarm();

    public Doubt? DoubtAbout(Syndrome subspace) => detector.DoubtAbout(subspace);

    /// <summary>What the shot has shown of the code since it began or since its last stretch. Null if nobody asked for it.</summary>
    /// <param name="lastTick">The tick of its verdict, or null at the end of a stretch.</param>
    public ShotEvidence? TakeEvidence(ulong? lastTick)
    {
        if (lastTick + 1 is { } end)
        {
            storage?.End((end - Math.Min(end, front.SkippedTicks)) / (ulong)decimate);
        }

        return storage is null ? null : new ShotEvidence { Storage = storage.Take(), Readout = read.Evidence };
    }

    /// <summary>Judges the ticks at the end of a phase that fill no whole health window.</summary>
    public SignalFault JudgeRest()
    {
        var fault = front.JudgeRest();
        return fault.Found || readout ? fault : JudgeLift();
    }

    /// <summary>
    /// Reads the block from <paramref name="position"/> to <paramref name="end"/>, or until there is a <see cref="Finding"/>.
    /// Called again, it goes on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFind(in RawSamples raw, ref int position, int end)
    {
        while (midChunk || position < end)
        {
            if (!midChunk)
            {
                Load(raw, ref position, end);
            }

            if (!readout && detector.TryFindAlarm(out alarm))
            {
                ExamineAlarm(raw, position);
                return true;
            }

            midChunk = false;
            if (tracer is not null)
            {
                TraceChunk(tracer);
            }

            if (afterChunk.Found)
            {
                Diagnose(afterChunk, ticks, raw, position);
                return true;
            }

            if (front.TryJudge(out var fault) && EndWindow(fault, raw, position))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EndWindow(SignalFault fault, in RawSamples raw, int position)
    {
        fault = fault.Found || readout ? fault : JudgeLift();
        if (fault.Found)
        {
            Diagnose(fault, ticks - 1, raw, position - 1);
            return true;
        }

        // Here, since the end of a health window does not depend on how the rig cuts its blocks.
        if (!readout && storage?.HasStretch == true)
        {
            EndStretch();
            return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(in RawSamples raw, ref int position, int end)
    {
        int count = end - position;
        var signals = front.Read(raw, position, ref count, out afterChunk);
        position += count;
        ticks = ticks + (ulong)count;
        midChunk = true;
        if (readout)
        {
            read.Add(signals);
            detector.ReadOut(signals);
        }
        else
        {
            stepsBeforeChunk = steps;
            steps = steps + (ulong)signals.Length;
            storage?.Add(signals);
            detector.Load(signals);
        }
    }

    private ulong TickOf(int step) => front.SkippedTicks + ((stepsBeforeChunk + (ulong)step + 1) * (ulong)decimate) - 1;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void TraceChunk(IWaveformSink sink)
    {
        if (!readout && steps > stepsBeforeChunk)
        {
            sink.Trace(TickOf(0), decimate, detector.WaveformRows, detector.Trace);
        }
    }

    // A fault can push a correlator over within a few ticks, and must not pass for an error of the qubit.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ExamineAlarm(in RawSamples raw, int position)
    {
        ulong tick = TickOf(alarm.Step);
        int ago = (int)(ticks - 1 - tick);
        var fault = front.JudgeAlarm(ago, out uint loud);
        var swap = front.FindByteSwap(raw, position - 1 - ago, fault.Found ? fault.Channels : loud);
        ulong? errorTick = alarm.Age is { } age ? tick + 1 - Math.Clamp((ulong)Math.Round(age * decimate), 1, tick + 1) : null;
        Finding = new Finding(tick, alarm, swap.Found ? swap : fault, errorTick);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Diagnose(SignalFault fault, ulong tick, in RawSamples raw, int position)
    {
        var swap = front.FindByteSwap(raw, position, fault.Channels);
        Finding = new Finding(tick, default, swap.Found ? swap : fault);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void EndStretch() => Finding = new Finding(ticks - 1, default, default, EndsStretch: true);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SignalFault JudgeLift() => pickup.Judge(correlator.Value) is >= 0 and var pair ? ExplainLift(pair) : default;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private SignalFault ExplainLift(int pair)
    {
        bool byOffset = Level(2 * pair).Mean * Level((2 * pair) + 1).Mean > correlator.Value[pair] / 3;
        return SignalFault.OnPair(byOffset ? FaultCause.Offset : FaultCause.CommonPickup, pair);
    }
}
