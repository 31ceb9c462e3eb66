using System.Numerics;
using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>
/// Lines the channels up, unmixes them and takes the tracked offsets off, all in one sum: out[c][n] = Σ w[c,j]·(in[j][n − lag] −
/// offset[j]). Early channels wait for the latest: with delays of 0, 3, 1 and 1 ticks, the lags are 3, 0, 2 and 2.
/// </summary>
internal sealed class Conditioner
{
    // Each channel has a delay line. The lines are moved back to their start once in this many ticks.
    private const int Slack = 16 * Signals.MaxChunk;
    private readonly Term[][] storageTerms, readoutTerms;
    private readonly int channels, lineLength;
    private readonly float[] lines;
    private readonly Signals output;
    private Term[][] terms;
    private int position;

    public Conditioner(InputSettings input)
    {
        channels = input.Code.ChannelCount;
        output = Signals.Allocate(channels);
        int[] lags = input.LagTicks;
        Lag = lags.Max();
        lineLength = Lag + Slack + Vector<float>.Count;
        lines = new float[channels * lineLength];
        Tracker = input.OffsetTracking is { } time ? new OffsetTracker(time / input.SamplePeriod, channels) : null;

        // During readout the X columns may hold anything, even NaN, so they are passed on and mixed into nothing.
        storageTerms = Terms(input.Code.AllChannels);
        readoutTerms = Terms(input.Code.ZChannels);
        terms = storageTerms;

        Term[][] Terms(ChannelSet mixed)
        {
            var weights = input.Crosstalk.Unmixing(mixed, channels);
            return [.. Enumerable.Range(0, channels).Select(channel => TermsOf(channel, weights).ToArray())];
        }

        IEnumerable<Term> TermsOf(int channel, double[,] weights) =>
            from source in Enumerable.Range(0, channels)
            where weights[channel, source] != 0
            let lag = lags[input.Crosstalk.Stage == CrosstalkStage.BeforeDelay ? source : channel]
            select new Term(source, (source * lineLength) - lag, (float)weights[channel, source]);
    }

    /// <summary>How many ticks of a shot pass before every channel has begun.</summary>
    public int Lag { get; }

    public OffsetTracker? Tracker { get; }

    public static bool IsNeeded(InputSettings input) =>
        input.LagTicks.Max() > 0 || input.Crosstalk.Leaks || input.OffsetTracking is not null;

    public void BeginShot()
    {
        terms = storageTerms;
        position = Lag;
        Tracker?.Discard();
        for (int channel = 0; channel < channels; channel++)
        {
            lines.AsSpan(channel * lineLength, Lag).Clear();
        }
    }

    public void BeginReadout() => terms = readoutTerms;

    /// <summary>As many conditioned ticks as were given. They are valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Signals Apply(Signals ticks)
    {
        if (position + ticks.Length > Lag + Slack)
        {
            Rewind();
        }

        for (int channel = 0; channel < channels; channel++)
        {
            ticks[channel].CopyTo(lines.AsSpan((channel * lineLength) + position));
        }

        // A readout holds ±1 for long, which is signal and no offset.
        if (terms == storageTerms)
        {
            Tracker?.Add(ticks);
        }

        for (int channel = 0; channel < channels; channel++)
        {
            Combine(terms[channel], ref output.Row(channel), ticks.Length);
        }

        position += ticks.Length;
        return output.Slice(0, ticks.Length);
    }

    // Runs in whole vectors past the end, where both sides have room, so that every tick is rounded alike however blocks are cut.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(Term[] row, ref float target, int count)
    {
        float bias = 0;
        foreach (var term in row)
        {
            bias -= term.Weight * (Tracker?.Offset(term.Source) ?? 0);
        }

        for (int n = 0; n < count; n += Vector<float>.Count)
        {
            var sum = new Vector<float>(bias);
            foreach (var term in row)
            {
                sum += Vector.LoadUnsafe(ref lines[term.Start + position + n]) * term.Weight;
            }

            sum.StoreUnsafe(ref target, (nuint)n);
        }
    }

    private void Rewind()
    {
        for (int channel = 0; channel < channels; channel++)
        {
            Array.Copy(lines, (channel * lineLength) + position - Lag, lines, channel * lineLength, Lag);
        }

        position = Lag;
    }

    private readonly record struct Term(int Source, int Start, float Weight);
}
