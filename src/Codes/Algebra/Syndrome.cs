namespace SyndromeMonitor.Protocol;

/// <summary>
/// A Pauli error up to phase, and so also the subspace that it leads to. The values are bits: errors multiply by exclusive or.
/// </summary>
public enum Syndrome
{
    /// <summary>No error: the code space.</summary>
    None = 0,

    /// <summary>The correlation of Z13 and Z24 is negative.</summary>
    X = 1,

    /// <summary>The correlation of X12 and X34 is negative.</summary>
    Z = 2,

    /// <summary>Both are negative.</summary>
    Y = 3,
}
