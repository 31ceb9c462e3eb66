namespace SyndromeMonitor.Filters;

/// <summary>The weight of a correlator's outer average.</summary>
public enum CorrelatorKernel
{
    /// <summary>Decays with the time constant Tc.</summary>
    Exponential,

    /// <summary>Even over the last Tc.</summary>
    Rectangular,
}

/// <summary>How the two channels of a pair are multiplied.</summary>
public enum CorrelatorForm
{
    /// <summary>Each channel times the other's smoothed past.</summary>
    Symmetric,

    /// <summary>The product of the two smoothed channels.</summary>
    Product,
}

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
