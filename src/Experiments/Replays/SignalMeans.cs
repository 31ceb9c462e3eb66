using SyndromeMonitor.Decoder;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Experiments.Replays;

/// <summary>
/// One shot's signals as the detector gets them, normalised and conditioned by the monitor's own front end, averaged in bins.
/// </summary>
internal sealed class SignalMeans
{
    private readonly ShotConditioner conditioner;
    private readonly double[,] sums;
    private readonly long[] counts;

    /// <param name="settings">The monitor's.</param>
    /// <param name="binTicks">The ticks in a bin.</param>
    /// <param name="maxTicks">The greatest length that the shot may have.</param>
    public SignalMeans(MonitorSettings settings, long binTicks, long maxTicks)
    {
        conditioner = new ShotConditioner(settings, Sum);
        conditioner.BeginShot((long?)settings.StorageTicks);
        BinTicks = binTicks;
        counts = new long[maxTicks / binTicks + 1];
        sums = new double[settings.Code.ChannelCount, counts.Length];
    }

    public long BinTicks { get; }

    /// <summary>The ticks added so far.</summary>
    public long Ticks => conditioner.Ticks;

    public void Add(in Block block) => conditioner.Add(block);

    /// <summary>The middle and the mean of each whole bin. One that was blanked, or held no number, has NaN.</summary>
    public IEnumerable<(double Tick, double Mean)> Of(int channel) => Enumerable.Range(0, (int)(Ticks / BinTicks))
        .Select(bin => ((bin + 0.5) * BinTicks, sums[channel, bin] / counts[bin]));

    private void Sum(long firstTick, Signals signals)
    {
        for (int index = 0; index < signals.Length; index++)
        {
            long bin = (firstTick + index) / BinTicks;
            counts[bin]++;
            for (int channel = 0; channel < sums.GetLength(0); channel++)
            {
                sums[channel, bin] += signals[channel][index];
            }
        }
    }
}
