using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>
/// Everything between a block's bytes and a detector: normalisation, health checks, conditioning and decimation.
/// The checks come before the conditioning, so that it cannot hide a fault.
/// </summary>
internal sealed class FrontEnd
{
    private const int SwapProbeTicks = 32;
    private readonly Normaliser normaliser;
    private readonly Boxcar? boxcar;
    private readonly Signals probe;
    private readonly bool checksSwap;
    private readonly IqInput? iq;
    private readonly Conditioner? conditioner;
    private readonly long blankTicks;
    private readonly bool onlyNormalises, stepsInReadout;
    private readonly int[] xChannels;
    private bool readout;
    private long toSkip;

    /// <param name="input">How raw samples become signals.</param>
    /// <param name="health">The limits of a healthy signal.</param>
    /// <param name="tauM">Each channel's τm, which sets its noise.</param>
    /// <param name="window">How long a stretch each health check covers, in seconds.</param>
    /// <param name="width">The code path.</param>
    /// <param name="repeats">Looks for samples that come twice.</param>
    public FrontEnd(
        InputSettings input, HealthSettings health, PerChannel tauM, double window, VectorWidth width,
        RepeatFinder? repeats = null)
    {
        double windowTicks = window / input.SamplePeriod;
        normaliser = Normaliser.Create(input, width);
        var code = input.Code;
        var noiseVariance = PerChannel.From(channel => tauM[channel] / input.SamplePeriod, code.ChannelCount);
        Health = new SignalHealth(code, health, noiseVariance, windowTicks, width) { Repeats = repeats };
        boxcar = input.Decimate > 1 ? new Boxcar(input.Decimate, code.ChannelCount) : null;
        probe = Signals.Allocate(code.ChannelCount);
        stepsInReadout = code.Corrects;
        xChannels = code.AllChannels.Except(code.ZChannels).Members;
        checksSwap = health.Enabled;
        iq = input.IqAngle is { } angle ? new IqInput(input, angle, health, noiseVariance, windowTicks, width) : null;
        conditioner = Conditioner.IsNeeded(input) ? new Conditioner(input) : null;
        blankTicks = input.BlankTicks;
        SkippedTicks = (ulong)(blankTicks + (conditioner?.Lag ?? 0));
        onlyNormalises = iq is null && conditioner is null && blankTicks == 0;
    }

    public SignalHealth Health { get; }

    /// <summary>
    /// The ticks at the start of a shot that make no step: those blanked, and those before the latest channel begins.
    /// </summary>
    public ulong SkippedTicks { get; }

    public void BeginShot()
    {
        readout = false;
        toSkip = (long)SkippedTicks;
        boxcar?.Reset();
        conditioner?.BeginShot();
        iq?.Begin(readout);
        Health.Begin(readout);
    }

    public void BeginReadout()
    {
        readout = true;

        // Steps that go on must keep their place among the ticks, even after a storage too short to make one.
        toSkip = stepsInReadout ? toSkip : 0;
        conditioner?.BeginReadout();
        iq?.Begin(readout);
        Health.Begin(readout);
    }

    /// <summary>Reads up to a chunk of ticks, and stops before any impossible sample.</summary>
    /// <param name="raw">The block.</param>
    /// <param name="start">The first tick to read.</param>
    /// <param name="count">How many ticks may be read; then how many were.</param>
    /// <param name="fault">What is wrong with the tick after those.</param>
    /// <returns>A row for each channel: the detector's steps during storage, and every tick during readout.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Signals Read(in RawSamples raw, int start, ref int count, out SignalFault fault)
    {
        if (!onlyNormalises)
        {
            return ReadConditioned(raw, start, ref count, out fault);
        }

        var ticks = Health.Next(Math.Min(count, Health.Room));
        normaliser.Convert(raw, start, ticks, ref Health.Chunk);
        count = Health.Admit(ticks, out fault);
        ticks = ticks.Slice(0, count);
        return boxcar is null || readout ? ticks : boxcar.Decimate(ticks);
    }

    /// <summary>
    /// For a detector that goes on during the readout: the steps that follow the storage's, as if the phase had not changed.
    /// The X channels are off and may hold anything, so their rows are set to 0, in the ticks too.
    /// </summary>
    /// <param name="ticks">What <see cref="Read"/> returned. Each of the readout's must come here once.</param>
    public Signals ReadoutSteps(Signals ticks)
    {
        foreach (int channel in xChannels)
        {
            ticks[channel].Clear();
        }

        return boxcar?.Decimate(ticks) ?? ticks;
    }

    /// <summary>Follows every <see cref="Read"/>. True if that ended a health window, which was then checked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryEndWindow(out SignalFault fault)
    {
        bool ended = Health.TryEndWindow(out fault);
        if (!onlyNormalises)
        {
            fault = EndConditionedChunk(ended, fault);
        }

        return ended;
    }

    /// <summary>Checks what there is of the last window of a phase.</summary>
    public SignalFault CheckRest() => EndWindow(Health.CheckRest(), iq?.CheckRest() ?? default);

    /// <inheritdoc cref="SignalHealth.CheckAlarm"/>
    public SignalFault CheckAlarm(int ticksAgo, out ChannelSet loud)
    {
        var fault = Health.CheckAlarm(ticksAgo, out loud);
        return iq?.CheckAlarm(ticksAgo) is { Found: true } inColumn ? inColumn : fault;
    }

    /// <summary>
    /// A byte swap, if one of the <paramref name="suspects"/> is senseless near this tick as it is, and healthy with its bytes
    /// reversed.
    /// </summary>
    public SignalFault FindByteSwap(in RawSamples raw, int tick, ChannelSet suspects)
    {
        // The fault may be only a few ticks old, so the probe looks ahead where the block allows.
        int start = Math.Max(0, Math.Min(tick, raw.Ticks - SwapProbeTicks));
        var ticks = probe.Slice(0, Math.Min(SwapProbeTicks, raw.Ticks - start));
        if (!checksSwap || suspects.IsEmpty || ticks.Length < HealthLimits.StuckTicks || raw.Type == SampleType.I8)
        {
            return default;
        }

        suspects &= Health.Implausible(Probe(raw, start, ticks, swapped: false), 4);
        if (!suspects.IsEmpty)
        {
            suspects = suspects.Except(Health.Implausible(Probe(raw, start, ticks, swapped: true), 3));
        }

        return suspects.IsEmpty ? default : SignalFault.On(FaultCause.ByteSwapped, suspects.First);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Signals ReadConditioned(in RawSamples raw, int start, ref int count, out SignalFault fault)
    {
        // Blanked ticks are not even checked: a ring-up may well drive the digitizer into its rails.
        long toBlank = toSkip - (conditioner?.Lag ?? 0);
        if (toBlank > 0)
        {
            count = (int)Math.Min(count, toBlank);
            toSkip -= count;
            fault = default;
            return Health.Next(0);
        }

        var ticks = Health.Next(Math.Min(count, Health.Room));
        if (iq is null)
        {
            normaliser.Convert(raw, start, ticks, ref Health.Chunk);
        }
        else
        {
            iq.Convert(raw, start, ticks, ref Health.Chunk);
        }

        count = Health.Admit(ticks, out fault);
        int skipped = (int)Math.Min(toSkip, count);
        toSkip -= skipped;
        ticks = (conditioner?.Apply(ticks.Slice(0, count)) ?? ticks).Slice(skipped, count - skipped);
        return boxcar is null || readout ? ticks : boxcar.Decimate(ticks);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private SignalFault EndConditionedChunk(bool endsWindow, SignalFault inSignal)
    {
        var inColumn = iq?.EndWindow() ?? default;
        return endsWindow ? EndWindow(inSignal, inColumn) : inSignal;
    }

    // A raw column's fault names the cause better than what it does to the measured quadrature.
    private SignalFault EndWindow(SignalFault inSignal, SignalFault inColumn)
    {
        var fault = inColumn.Found ? inColumn : inSignal;
        conditioner?.Tracker?.Close(healthy: !fault.Found);
        return fault;
    }

    private PerGroup<Moments> Probe(in RawSamples raw, int start, Signals ticks, bool swapped)
    {
        var moments = ChannelGroups.NoMoments();
        if (iq is not null)
        {
            iq.Probe(raw, start, ticks, swapped, ref moments);
        }
        else if (swapped)
        {
            normaliser.ConvertSwapped(raw, start, ticks, ref moments);
        }
        else
        {
            normaliser.Convert(raw, start, ticks, ref moments);
        }

        return moments;
    }
}
