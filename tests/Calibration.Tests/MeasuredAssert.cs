namespace SyndromeMonitor.Calibration.Tests;

internal static class MeasuredAssert
{
    /// <summary>The truth is within three and a half stated errors, and that error is at most so large.</summary>
    public static void Covers(double truth, Measured found, double mostError) => Assert.True(
        Math.Abs(found.Value - truth) <= 3.5 * found.Error && found.Error <= mostError, $"{found}, not {truth}");
}
