namespace SyndromeMonitor.Detector;

/// <summary>The tracker's predicted false corrections and response times.</summary>
internal static class TrackerTheory
{
    /// <summary>Commands per second on error-free signals.</summary>
    public static double CommandRate(SideModel side, double confidence) =>
        1.4 * side.TestScale * side.ErrorRates.Sum() * (1 - confidence) / confidence;

    /// <summary>The mean time from an error to its correction.</summary>
    public static double ResponseTime(SideModel side, double confidence)
    {
        double growth = (side.Side.HasGauge ? 0.3 * side.Measurement.Efficiency.Mean : 2) / side.Measurement.TauM.Mean;
        return Math.Log(1 + (growth / CommandRate(side, confidence))) / growth;
    }
}
