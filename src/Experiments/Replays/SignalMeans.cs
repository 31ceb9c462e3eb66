using SyndromeMonitor.Decoder;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Experiments.Replays;

/// <summary>
/// One shot's signals as the detector gets them, normalised and conditioned by the monitor's own front end, averaged in bins.
/// </summary>
internal sealed class SignalMeans
{
    // Only offset tracking depends on this: it learns once in a health window.
    private const int WindowTicks = 256;

    private readonly FrontEnd front;
    private readonly int columns;
    private readonly long storageTicks;
    private readonly double[,] sums;
    private readonly long[] counts;

    /// <param name="settings">The monitor's.</param>
    /// <param name="binTicks">The ticks in a bin.</param>
    /// <param name="maxTicks">The greatest length that the shot may have.</param>
    public SignalMeans(MonitorSettings settings, long binTicks, long maxTicks)
    {
        var input = settings.Input with { Decimate = 1 };
        double window = Math.Min(WindowTicks * input.SamplePeriod, input.OffsetTracking / 8 ?? double.MaxValue);
        front = new FrontEnd(input, new HealthSettings { Enabled = false }, settings.Measurement.TauM, window, VectorWidth.Auto);
        front.BeginShot();
        columns = input.Columns;
        storageTicks = (long?)settings.StorageTicks ?? long.MaxValue;
        BinTicks = binTicks;
        counts = new long[maxTicks / binTicks + 1];
        sums = new double[4, counts.Length];
    }

    public long BinTicks { get; }

    /// <summary>The ticks added so far.</summary>
    public long Ticks { get; private set; }

    public void Add(in Block block)
    {
        int ticks = block.Data.Length / (columns * block.Type.Size());
        var raw = new RawSamples(block.Data, block.Type, block.Layout == SampleLayout.Planar, ticks);
        long first = Ticks;
        while (Ticks < first + ticks)
        {
            if (Ticks == storageTicks)
            {
                front.BeginReadout();
            }

            long end = Ticks < storageTicks ? Math.Min(storageTicks, first + ticks) : first + ticks;
            int count = (int)(end - Ticks);
            var signals = front.Read(raw, (int)(Ticks - first), ref count, out var fault);
            front.TryEndWindow(out _);
            Ticks += count;
            Sum(signals, Ticks - signals.Length);

            // The front end stops before an impossible sample, which is left out.
            Ticks += fault.Found ? 1 : 0;
        }
    }

    /// <summary>The middle and the mean of each whole bin. One that was blanked, or held no number, has NaN.</summary>
    public IEnumerable<(double Tick, double Mean)> Of(Channel channel) => Enumerable.Range(0, (int)(Ticks / BinTicks))
        .Select(bin => ((bin + 0.5) * BinTicks, sums[(int)channel, bin] / counts[bin]));

    private void Sum(Signals signals, long firstTick)
    {
        for (int index = 0; index < signals.Length; index++)
        {
            long bin = (firstTick + index) / BinTicks;
            counts[bin]++;
            for (int channel = 0; channel < 4; channel++)
            {
                sums[channel, bin] += signals[channel][index];
            }
        }
    }
}
