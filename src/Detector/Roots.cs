namespace SyndromeMonitor.Detector;

internal static class Roots
{
    /// <summary>Where <paramref name="isAbove"/> turns true between two positive bounds, even decades apart.</summary>
    public static double Bisect(Func<double, bool> isAbove, double low, double high, double tolerance = 1e-10)
    {
        while (high > low * (1 + tolerance))
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = isAbove(middle) ? (low, middle) : (middle, high);
        }

        return Math.Sqrt(low * high);
    }
}
