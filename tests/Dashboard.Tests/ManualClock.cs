namespace SyndromeMonitor.Dashboard.Tests;

/// <summary>Stands still until the test moves it.</summary>
internal sealed class ManualClock : TimeProvider
{
    public long Seconds { get; set; }

    public override long TimestampFrequency => 1;

    public override long GetTimestamp() => Seconds;
}
