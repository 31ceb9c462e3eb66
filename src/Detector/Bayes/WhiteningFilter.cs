namespace SyndromeMonitor.Detector;

internal static class WhiteningFilter
{
    /// <summary>The factors of I[n], I[n−1] and so on in (I[n] − Σ aₖ·I[n−k]) / (1 − Σ aₖ).</summary>
    /// <param name="past">The aₖ.</param>
    public static float[] Taps(IReadOnlyList<double> past) =>
        [.. past.Select(weight => -weight).Prepend(1).Select(tap => (float)(tap / (1 - past.Sum())))];
}
