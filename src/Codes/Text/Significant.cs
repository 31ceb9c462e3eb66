using System.Globalization;

namespace SyndromeMonitor.Codes;

internal static class Significant
{
    /// <summary>Rounds to so many significant digits. Adding 0 turns −0 into 0.</summary>
    public static double Round(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) + 0;
}
