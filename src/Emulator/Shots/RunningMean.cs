namespace SyndromeMonitor.Emulator;

/// <summary>A mean and its standard error, from values that are not kept.</summary>
internal sealed class RunningMean
{
    private double sum, squares;

    public long Count { get; private set; }

    public double Mean => sum / Count;

    public double StandardError => Math.Sqrt(Math.Max(0, squares / Count - Mean * Mean) / (Count - 1));

    public void Add(double value)
    {
        sum += value;
        squares += value * value;
        Count++;
    }
}
