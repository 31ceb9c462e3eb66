namespace SyndromeMonitor.Filters;

/// <summary>One number for each correlator.</summary>
/// <param name="C12">For X12 with X34.</param>
/// <param name="C34">For Z13 with Z24.</param>
public readonly record struct PerPair(double C12, double C34)
{
    internal double Mean => (C12 + C34) / 2;

    internal double this[int pair] => pair == 0 ? C12 : C34;

    /// <summary>The same value for both.</summary>
    public static implicit operator PerPair(double value) => new(value, value);

    internal static PerPair From(Func<int, double> value) => new(value(0), value(1));
}
