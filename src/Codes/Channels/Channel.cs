namespace SyndromeMonitor.Filters;

/// <summary>The four measured operators, in the order that the filters hold them.</summary>
public enum Channel
{
    /// <summary>X1X2.</summary>
    X12,

    /// <summary>X3X4.</summary>
    X34,

    /// <summary>Z1Z3.</summary>
    Z13,

    /// <summary>Z2Z4.</summary>
    Z24,
}
