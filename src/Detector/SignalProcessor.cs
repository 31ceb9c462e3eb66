using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// Runs one shot's samples through the front end, the detector and the health checks, and stops at whatever they find.
/// </summary>
internal sealed class SignalProcessor
{
    private readonly FrontEnd front;
    private readonly CodeStage stage;
    private readonly IDetector detector;
    private readonly PulseQueue pulses;
    private readonly int decimate;
    private IWaveformSink? waveformSink;
    private bool midChunk, inReadout, detects;
    private Alarm alarm;

    // A bad sample ends its chunk early, and is reported once the steps before it have been searched for an alarm.
    private SignalFault faultAfterChunk;
    private ulong ticks, steps, stepsBeforeChunk;

    /// <param name="input">How raw samples become signals, and of which code.</param>
    /// <param name="measurement">What they should show.</param>
    /// <param name="settings">The detector.</param>
    /// <param name="health">The limits of a healthy signal.</param>
    /// <param name="plan">The evidence to gather.</param>
    /// <param name="initial">X on the qubits that start in 1.</param>
    public SignalProcessor(
        InputSettings input, MeasurementSettings measurement, DetectorSettings settings, HealthSettings health, EvidencePlan plan,
        PauliString initial = default)
    {
        input.Validate();
        measurement.Validate(input.Code);
        decimate = input.Decimate;
        pulses = new PulseQueue((ulong)input.LagTicks.Max());
        var noiseVariance = PerChannel.From(channel => measurement.TauM[channel] / input.SamplePeriod, input.Code.ChannelCount);
        var repeats = plan.Checks.Enabled ? new RepeatFinder(noiseVariance, plan.Checks.Repeats, settings.VectorWidth) : null;
        double window = HealthWindow(input, measurement, settings);
        front = new FrontEnd(input, health, measurement.TauM, window, settings.VectorWidth, repeats);
        var setup = new CorrectorSetup(input.Code, measurement, settings, input.StepPeriod) { Initial = initial };
        stage = input.Code.Corrects
            ? new CorrectingStage(input, setup, health, plan)
            : new DetectingStage(input, measurement, settings, health, plan, front);
        detector = stage.Detector;
    }

    public CodeStage Stage => stage;

    /// <summary>How many ticks of this shot it has read.</summary>
    public ulong Ticks => ticks;

    /// <summary>What <see cref="TryFind"/> last stopped for.</summary>
    public Finding Finding { get; private set; }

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
    public static double HealthWindow(InputSettings input, MeasurementSettings measurement, DetectorSettings settings)
    {
        double tc = input.Code.Corrects ? 0 : CorrelatorDesign.Choose(measurement, settings, input.StepPeriod).Integration;
        return Math.Max(tc / 2, 16 * measurement.TauM.Max);
    }

    public ChannelLevel Level(int channel) => front.Health.Level(channel);

    public void BeginShot()
    {
        midChunk = false;
        inReadout = false;
        detects = true;
        ticks = 0;
        steps = 0;
        pulses.Clear();
        front.BeginShot();
        stage.BeginShot();
    }

    public void BeginReadout()
    {
        inReadout = true;
        detects = stage.DetectsInReadout;
        front.BeginReadout();
        stage.BeginReadout();
    }

    public void Disarm() => detector.Disarm();

    /// <summary>Queues a pulse on a correcting code. False if it is too late, out of order or one too many.</summary>
    public bool TryExpect(PauliString pulse, ulong tick) => tick >= ticks && pulses.TryAdd(pulse, tick);

    /// <summary>Between chunks: applies the queued pulses up to one of the rig's ticks.</summary>
    public void ApplyPulses(ulong upTo)
    {
        while (pulses.TryTake(upTo, out var pulse))
        {
            stage.Apply(pulse);
        }
    }

    /// <inheritdoc cref="CodeStage.TakeEvidence" path="/summary"/>
    /// <param name="lastTick">The tick of its verdict, or null at the end of a stretch.</param>
    public ShotEvidence? TakeEvidence(ulong? lastTick) =>
        stage.TakeEvidence(lastTick + 1 is { } end ? (end - Math.Min(end, front.SkippedTicks)) / (ulong)decimate : null);

    /// <summary>Judges the ticks at the end of a phase that fill no whole health window.</summary>
    public SignalFault CheckRest()
    {
        var fault = front.CheckRest();
        return fault.Found || inReadout ? fault : stage.CheckWindow();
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

            if (detects && detector.TryFindAlarm(out alarm))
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
        if (!fault.Found && !inReadout)
        {
            // Naming the type lets the check be inlined. A virtual call costs the four-qubit correlator about 1%.
            fault = stage is DetectingStage detecting ? detecting.CheckWindow() : stage.CheckWindow();
        }

        if (fault.Found)
        {
            ReportFault(fault, ticks - 1, raw, position - 1);
            return true;
        }

        // Stretches end with a health window, whose end does not depend on how the rig cuts its blocks.
        if (!inReadout && stage.HasStretch)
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
        if (ticks + (ulong)count > pulses.NextShows)
        {
            count = StopAtPulse(count);
        }

        var signals = front.Read(raw, position, ref count, out faultAfterChunk);
        position += count;
        ticks += (ulong)count;
        midChunk = true;
        if (inReadout)
        {
            stage.AddReadout(signals);
            signals = detects ? front.ReadoutSteps(signals) : default;
        }
        else if (stage.WantsStorage)
        {
            stage.AddStorage(signals);
        }

        if (detects)
        {
            stepsBeforeChunk = steps;
            steps += (ulong)signals.Length;
            detector.Load(signals);
        }
    }

    // Applies the pulses that show from the next tick on, and ends the chunk before the one after them.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int StopAtPulse(int count)
    {
        if (pulses.NextShows <= ticks)
        {
            ApplyPulses(upTo: ticks - pulses.LagTicks);
        }

        return (int)Math.Min((ulong)count, pulses.NextShows - ticks);
    }

    private ulong TickOf(int step) => front.SkippedTicks + ((stepsBeforeChunk + (ulong)step + 1) * (ulong)decimate) - 1;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SendWaveform(IWaveformSink sink)
    {
        if (detects && steps > stepsBeforeChunk)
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
