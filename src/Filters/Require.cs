namespace SyndromeMonitor.Filters;

/// <summary>Refuses impossible settings from a program that embeds the libraries.</summary>
internal static class Require
{
    public static void That(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new ArgumentException(otherwise);
        }
    }

    /// <summary>Null passes: it leaves the choice to the library.</summary>
    public static void Positive(double? value, string what) =>
        That(value is null or (> 0 and < double.PositiveInfinity), $"{what} must be positive and finite, not {value}.");
}
