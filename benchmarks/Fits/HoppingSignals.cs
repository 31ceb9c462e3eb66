using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Fits;

/// <summary>
/// Signals of a correcting code, in which each channel applies its operator at random times, at the rate Γ/2. That is exact for
/// the Z channels alone and for the X channels alone, which is all that the tracker uses, and much faster than the engine.
/// </summary>
internal sealed class HoppingSignals
{
    private readonly CorrectorSetup setup;
    private readonly RandomLanes noise = new();
    private readonly Signals samples, changes;
    private readonly int[][] flippedBy;
    private readonly float[] levels;

    // In steps: the mean wait for each channel's operator, and when it next comes, counted from the next chunk.
    private readonly double[] waits, nextHops;
    private SplitMix random;

    public HoppingSignals(CorrectorSetup setup, ulong seed)
    {
        this.setup = setup;
        var code = setup.Code;
        int[] channels = code.AllChannels.Members;
        random = new SplitMix(seed);
        noise.SeedAll(ref random);
        samples = Signals.Allocate(channels.Length);
        changes = Signals.Allocate(channels.Length);
        flippedBy = Array.ConvertAll(channels, channel => code.Flipped(code.Gauge(channel)).Members);
        levels = Array.ConvertAll(channels, _ => 1f);
        waits = Array.ConvertAll(channels, channel => 2 / (setup.Measurement.Gamma(channel) * setup.StepPeriod));
        nextHops = Array.ConvertAll(waits, wait => wait * random.Exponential());
    }

    /// <summary>Applies an error or a pulse before the next step.</summary>
    public void Apply(PauliString error)
    {
        foreach (int channel in setup.Code.Flipped(error).Members)
        {
            levels[channel] = -levels[channel];
        }
    }

    /// <summary>The next steps, up to a chunk. They are valid until the next call.</summary>
    public Signals Next(int steps = Signals.MaxChunk)
    {
        for (int channel = 0; channel < levels.Length; channel++)
        {
            changes[channel][..(steps + 1)].Clear();
            changes[channel][0] = levels[channel];
        }

        while (setup.Code.HasReadout && EarliestHop() is var hop && nextHops[hop] < steps)
        {
            Hop(hop);
        }

        for (int channel = 0; channel < levels.Length; channel++)
        {
            nextHops[channel] -= steps;
            AddNoise(channel, steps);
        }

        return samples.Slice(0, steps);
    }

    private int EarliestHop()
    {
        int earliest = 0;
        for (int channel = 1; channel < nextHops.Length; channel++)
        {
            earliest = nextHops[channel] < nextHops[earliest] ? channel : earliest;
        }

        return earliest;
    }

    // A step is the mean over its length, so it shows only the part of a change that comes before its end.
    private void Hop(int source)
    {
        int step = (int)nextHops[source];
        float late = (float)(nextHops[source] - step);
        foreach (int channel in flippedBy[source])
        {
            levels[channel] = -levels[channel];
            changes[channel][step] += 2 * levels[channel] * (1 - late);
            changes[channel][step + 1] += 2 * levels[channel] * late;
        }

        nextHops[source] += waits[source] * random.Exponential();
    }

    private void AddNoise(int channel, int steps)
    {
        int vectors = (steps + RandomLanes.Count - 1) / RandomLanes.Count;
        Span<float> row = samples[channel];
        Span<float> change = changes[channel];
        noise.Fill(MemoryMarshal.Cast<float, Vector512<float>>(row)[..(vectors + (vectors % 2))], []);
        float size = (float)Math.Sqrt(setup.Measurement.TauM[channel] / setup.StepPeriod);
        float level = 0;
        for (int step = 0; step < steps; step++)
        {
            level += change[step];
            row[step] = level + (size * row[step]);
        }
    }
}
