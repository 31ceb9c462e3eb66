namespace SyndromeMonitor.Emulator;

/// <summary>A mean and its standard error, from values that are not kept.</summary>
internal readonly record struct RunningMean(long Count, double Sum, double Squares)
{
    public double Mean => Sum / Count;

    public double StandardError => Math.Sqrt(Math.Max(0, Squares / Count - Mean * Mean) / (Count - 1));

    public RunningMean With(double value) => With(new RunningMean(1, value, value * value));

    public RunningMean With(RunningMean more) => new(Count + more.Count, Sum + more.Sum, Squares + more.Squares);
}
