namespace SyndromeMonitor.Filters;

/// <summary>
/// Reads I/Q pairs, and checks each raw column: once rotated, a dead or clipped column hides behind its partner's noise.
/// </summary>
internal sealed class IqInput
{
    // A column with less weight holds under 4% of the signal's power, and a phase-sensitive amplifier may leave it nearly silent.
    private const double MinWeight = 0.2;
    private readonly IqReader reader;
    private readonly SignalHealth healthI, healthQ;
    private readonly Signals probeI, probeQ;
    private readonly int channels;
    private readonly int[] unusedI, unusedQ;
    private readonly VectorWidth width;

    public IqInput(
        InputSettings input, PerChannel angle, HealthSettings health, PerChannel noiseVariance, double windowTicks,
        VectorWidth width)
    {
        reader = new IqReader(input, angle, width);
        this.width = width.Resolve();
        channels = input.Code.ChannelCount;
        probeI = Signals.Allocate(channels);
        probeQ = Signals.Allocate(channels);

        // The other quadrature may be far louder or drift unseen, so those limits hold for the measured one alone.
        var limits = health with { MaxSample = 0, MaxNoise = 0, MaxOffset = 0 };
        healthI = new(input.Code, limits, noiseVariance, windowTicks, width);
        healthQ = new(input.Code, limits, noiseVariance, windowTicks, width);
        unusedI = [.. Enumerable.Range(0, channels).Where(channel => Math.Abs(Math.Cos(angle[channel])) < MinWeight)];
        unusedQ = [.. Enumerable.Range(0, channels).Where(channel => Math.Abs(Math.Sin(angle[channel])) < MinWeight)];
    }

    public void Begin(bool readout)
    {
        healthI.Begin(readout);
        healthQ.Begin(readout);
    }

    /// <summary>Fills <paramref name="output"/> with the measured quadratures, and adds them to the moments.</summary>
    public void Convert(in RawSamples raw, int start, Signals output, ref PerGroup<Moments> moments)
    {
        var rows = new IqRows(healthI.Next(output.Length), healthQ.Next(output.Length), output);
        reader.Convert(raw, start, rows);
        moments.Add(output, channels, width);
        Check(healthI, rows.I, unusedI, output);
        Check(healthQ, rows.Q, unusedQ, output);
    }

    /// <summary>The same for a second look at some ticks, which the columns' checks do not count.</summary>
    public void Probe(in RawSamples raw, int start, Signals output, bool swapped, ref PerGroup<Moments> moments)
    {
        reader.Convert(raw, start, new IqRows(probeI.Slice(0, output.Length), probeQ.Slice(0, output.Length), output), swapped);
        moments.Add(output, channels, width);
    }

    /// <summary>Closes the columns' chunks and windows, which end on the same ticks as the signals'.</summary>
    public SignalFault EndWindow()
    {
        healthI.TryEndWindow(out var onI);
        healthQ.TryEndWindow(out var onQ);
        return Either(onI, onQ);
    }

    public SignalFault CheckRest() => Either(healthI.CheckRest(), healthQ.CheckRest());

    public SignalFault CheckAlarm(int ticksAgo) =>
        Either(healthI.CheckAlarm(ticksAgo, out _), healthQ.CheckAlarm(ticksAgo, out _));

    private static SignalFault Either(SignalFault first, SignalFault second) => first.Found ? first : second;

    private void Check(SignalHealth health, Signals columns, int[] unused, Signals signals)
    {
        // The measured quadrature is checked in place of a column that hardly counts.
        foreach (int channel in unused)
        {
            signals[channel].CopyTo(columns[channel]);
        }

        // An impossible sample shows in the measured quadrature too, and is reported there.
        health.Chunk.Add(columns, channels, width);
        health.Admit(columns, out _);
    }
}
