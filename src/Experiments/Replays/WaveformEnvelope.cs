using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Experiments.Replays;

/// <summary>The extremes of the detector's waveform in each bin of time, so that thinning hides no crossing.</summary>
internal sealed class WaveformEnvelope(int maxRows, long maxTicks) : IWaveformSink
{
    private const int Bins = 600;

    private readonly long binTicks = maxTicks / Bins + 1;
    private readonly (float Least, float Greatest)?[,] extremes = new (float, float)?[maxRows, Bins + 1];

    public void AddSteps(ulong firstTick, int ticksPerStep, int rows, Signals values)
    {
        for (int row = 0; row < rows; row++)
        {
            for (int step = 0; step < values.Length; step++)
            {
                float value = values[row][step];
                ref var bin = ref extremes[row, ((long)firstTick + (long)step * ticksPerStep) / binTicks];
                bin = (Math.Min(value, bin?.Least ?? value), Math.Max(value, bin?.Greatest ?? value));
            }
        }
    }

    /// <summary>Both extremes of each bin, the one nearer to the previous point first.</summary>
    public IEnumerable<(double Tick, double Value)> Of(int row)
    {
        float previous = 0;
        for (int bin = 0; bin <= Bins; bin++)
        {
            if (extremes[row, bin] is var (least, greatest))
            {
                bool falling = previous > (least + greatest) / 2;
                previous = falling ? least : greatest;
                yield return ((bin + 0.25) * binTicks, falling ? greatest : least);
                yield return ((bin + 0.75) * binTicks, previous);
            }
        }
    }
}
