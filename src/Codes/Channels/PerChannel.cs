namespace SyndromeMonitor.Filters;

/// <summary>One number for each channel, whatever their order in the stream.</summary>
public readonly record struct PerChannel(double X12, double X34, double Z13, double Z24)
{
    internal double Mean => (X12 + X34 + Z13 + Z24) / 4;

    internal double Min => Math.Min(Math.Min(X12, X34), Math.Min(Z13, Z24));

    internal double Max => Math.Max(Math.Max(X12, X34), Math.Max(Z13, Z24));

    internal double this[int channel] => channel switch { 0 => X12, 1 => X34, 2 => Z13, _ => Z24 };

    /// <summary>The same value for all four.</summary>
    public static implicit operator PerChannel(double value) => new(value, value, value, value);

    internal static PerChannel From(Func<int, double> value) => new(value(0), value(1), value(2), value(3));

    internal PerChannel Times(double factor) => new(X12 * factor, X34 * factor, Z13 * factor, Z24 * factor);

    internal bool All(Func<double, bool> test) => test(X12) && test(X34) && test(Z13) && test(Z24);
}
