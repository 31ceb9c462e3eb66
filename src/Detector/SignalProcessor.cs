using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// Runs one shot's samples through the front end, the detector and the health checks, and stops at whatever they find.
/// </summary>
internal sealed class SignalProcessor
{
    private readonly FrontEnd front;
    private readonly Correlator correlator;
    private readonly ISyndromeDetector detector;
    private readonly PickupCheck pickup;
    private readonly StorageMeter? storageMeter;
    private readonly ReadoutMeter readoutMeter;
    private readonly int decimate;
    private IWaveformSink? waveformSink;
    private bool midChunk, inReadout;
    private Alarm alarm;

    // A bad sample ends its chunk early, and is reported once the steps before it have been searched for an alarm.
    private SignalFault faultAfterChunk;
    private ulong ticks, steps, stepsBeforeChunk;

    public SignalProcessor(
        InputSettings input, MeasurementSettings measurement, DetectorSettings settings, HealthSettings health, EvidencePlan plan)
    {
        input.Validate();
        decimate = input.Decimate;
        (detector, correlator, var design) = Detectors.Create(input, measurement, settings);

        double window = HealthWindow(design, measurement);
        var noiseVariance = PerChannel.From(channel => measurement.TauM[channel] / input.SamplePeriod);
        var repeats = plan.Checks.Enabled ? new RepeatFinder(noiseVariance, plan.Checks.Repeats, settings.VectorWidth) : null;
        front = new FrontEnd(input, health, measurement.TauM, window, settings.VectorWidth, repeats);
        storageMeter = plan.Checks.Enabled ? new StorageMeter(input, measurement, plan.ByStretches) : null;
        readoutMeter = new ReadoutMeter(measurement.TauM, input.SamplePeriod, plan.ReadoutTicks);
        pickup = new PickupCheck(design, settings.Kernel, front, input.SamplePeriod, health);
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

    public ReadoutMeter Readout => readoutMeter;

    /// <inheritdoc cref="RepeatFinder.ShotFingerprint"/>
    public ulong ShotFingerprint => front.Health.Repeats?.ShotFingerprint ?? 0;

    public IWaveformSink? WaveformSink
    {
        get => waveformSink;
        set
        {
            waveformSink = value;
            detector.KeepsWaveform = value is not null;
        }
    }

    /// <summary>
    /// In seconds. A fault fills the window after the one it starts in, so it shows within Tc. Under 16 τm is too little data.
    /// </summary>
    public static double HealthWindow(CorrelatorDesign design, MeasurementSettings measurement) =>
        Math.Max(design.Integration / 2, 16 * measurement.TauM.Max);

    public ChannelLevel Level(int channel) => front.Health.Level(channel);

    public void BeginShot()
    {
        midChunk = false;
        inReadout = false;
        ticks = 0;
        steps = 0;
        storageMeter?.BeginShot();
        readoutMeter.BeginShot();
        front.BeginShot();
        detector.Reset();
        pickup.Reset();
    }

    public void BeginReadout()
    {
        inReadout = true;
        front.BeginReadout();
    }

    public void Follow(Syndrome subspace) => detector.Follow(subspace);

    public void Disarm() => detector.Disarm();

    public LateErrorEstimate? EstimateLateError(Syndrome believed) => detector.EstimateLateError(believed);

    /// <summary>What the shot has shown of the code since it began or since its last stretch. Null with the checks off.</summary>
    /// <param name="lastTick">The tick of its verdict, or null at the end of a stretch.</param>
    public ShotEvidence? TakeEvidence(ulong? lastTick)
    {
        if (lastTick + 1 is { } end)
        {
            storageMeter?.End((end - Math.Min(end, front.SkippedTicks)) / (ulong)decimate);
        }

        return storageMeter is null ? null : new ShotEvidence { Storage = storageMeter.Take(), Readout = readoutMeter.Evidence };
    }

    /// <summary>Judges the ticks at the end of a phase that fill no whole health window.</summary>
    public SignalFault CheckRest()
    {
        var fault = front.CheckRest();
        return fault.Found || inReadout ? fault : pickup.Check(correlator.Value);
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

            if (!inReadout && detector.TryFindAlarm(out alarm))
            {
                ReportAlarm(raw, position);
                return true;
            }

            midChunk = false;
            if (waveformSink is not null)
            {
                SendWaveform(waveformSink);
            }

            if (faultAfterChunk.Found)
            {
                ReportFault(faultAfterChunk, ticks, raw, position);
                return true;
            }

            if (front.TryEndWindow(out var fault) && EndWindow(fault, raw, position))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EndWindow(SignalFault fault, in RawSamples raw, int position)
    {
        fault = fault.Found || inReadout ? fault : pickup.Check(correlator.Value);
        if (fault.Found)
        {
            ReportFault(fault, ticks - 1, raw, position - 1);
            return true;
        }

        // Stretches end with a health window, whose end does not depend on how the rig cuts its blocks.
        if (!inReadout && storageMeter?.HasStretch == true)
        {
            ReportStretch();
            return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(in RawSamples raw, ref int position, int end)
    {
        int count = end - position;
        var signals = front.Read(raw, position, ref count, out faultAfterChunk);
        position += count;
        ticks += (ulong)count;
        midChunk = true;
        if (inReadout)
        {
            readoutMeter.Add(signals);
            detector.ReadOut(signals);
        }
        else
        {
            stepsBeforeChunk = steps;
            steps += (ulong)signals.Length;
            storageMeter?.Add(signals);
            detector.Load(signals);
        }
    }

    private ulong TickOf(int step) => front.SkippedTicks + ((stepsBeforeChunk + (ulong)step + 1) * (ulong)decimate) - 1;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SendWaveform(IWaveformSink sink)
    {
        if (!inReadout && steps > stepsBeforeChunk)
        {
            sink.AddSteps(TickOf(0), decimate, detector.WaveformRows, detector.Waveform);
        }
    }

    // A fault can push a correlator over within a few ticks, and must not pass for an error of the qubit.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReportAlarm(in RawSamples raw, int position)
    {
        ulong tick = TickOf(alarm.Step);
        int ago = (int)(ticks - 1 - tick);
        var fault = front.CheckAlarm(ago, out var loud);
        var swap = front.FindByteSwap(raw, position - 1 - ago, fault.Found ? fault.Channels : loud);
        ulong? errorTick = alarm.Age is { } age ? tick + 1 - Math.Clamp((ulong)Math.Round(age * decimate), 1, tick + 1) : null;
        Finding = new Finding(tick, alarm, swap.Found ? swap : fault, errorTick);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReportFault(SignalFault fault, ulong tick, in RawSamples raw, int position)
    {
        var swap = front.FindByteSwap(raw, position, fault.Channels);
        Finding = new Finding(tick, default, swap.Found ? swap : fault);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReportStretch() => Finding = new Finding(ticks - 1, default, default, EndsStretch: true);
}
