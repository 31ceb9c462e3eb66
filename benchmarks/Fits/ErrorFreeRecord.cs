using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Fits;

/// <summary>
/// An endless record of a correcting code without errors, quick enough to count one false correction in 10⁶ τm. Each channel
/// flips those that anticommute with it at random times, at the rate Γ/2. That is exact for the Z channels and for the X
/// channels, and leaves out only how the two sides depend on each other.
/// </summary>
internal sealed class ErrorFreeRecord
{
    public const int Steps = Signals.MaxChunk;
    private readonly Signals rows;
    private readonly RandomLanes noise = new();
    private readonly int[][] flippedBy;
    private readonly float[] levels, averages, changes;
    private readonly float sigma;
    private readonly double stepsPerFlip;
    private SplitMix random;
    private double nextFlip;

    public ErrorFreeRecord(Code code, SimulatedRig rig, ulong seed)
    {
        int channels = code.ChannelCount;
        rows = Signals.Allocate(channels).Slice(0, Steps);
        flippedBy = [.. Enumerable.Range(0, channels).Select(channel => code.Flipped(code.Gauge(channel)).Members)];
        levels = [.. Enumerable.Repeat(1f, channels)];
        averages = new float[channels];
        changes = new float[(Steps + 1) * channels];
        sigma = (float)Math.Sqrt(1 / rig.Step);
        stepsPerFlip = 4 * rig.Efficiency / (channels * rig.Step);
        nextFlip = code.HasReadout ? 0 : double.PositiveInfinity;
        random = SplitMix.For(seed, 0);
        noise.SeedAll(ref random);
    }

    /// <summary>The next steps, valid until the call after.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Signals Next()
    {
        for (int channel = 0; channel < levels.Length; channel++)
        {
            noise.Fill(MemoryMarshal.Cast<float, Vector512<float>>(rows[channel]), []);
        }

        levels.CopyTo(averages, 0);
        DrawFlips();
        for (int step = 0; step < Steps; step++)
        {
            for (int channel = 0; channel < averages.Length; channel++)
            {
                averages[channel] += changes[(step * averages.Length) + channel];
                ref float sample = ref Unsafe.Add(ref rows.Row(channel), step);
                sample = (sample * sigma) + averages[channel];
            }
        }

        return rows;
    }

    // A flip within a step changes that step's average in part, and the next one's by the rest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawFlips()
    {
        Array.Clear(changes);
        for (; nextFlip < Steps; nextFlip += stepsPerFlip * random.Exponential())
        {
            int step = (int)nextFlip;
            float before = (float)(nextFlip - step);
            foreach (int channel in flippedBy[(int)(random.Uniform() * flippedBy.Length)])
            {
                levels[channel] = -levels[channel];
                changes[(step * levels.Length) + channel] += 2 * levels[channel] * (1 - before);
                changes[((step + 1) * levels.Length) + channel] += 2 * levels[channel] * before;
            }
        }

        nextFlip -= Steps;
    }
}
