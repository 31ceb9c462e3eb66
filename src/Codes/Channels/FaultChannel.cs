namespace SyndromeMonitor.Protocol;

/// <summary>Where a signal fault was found.</summary>
public enum FaultChannel
{
    /// <summary>On no one channel.</summary>
    None,

    /// <summary>On X12.</summary>
    X12,

    /// <summary>On X34.</summary>
    X34,

    /// <summary>On Z13.</summary>
    Z13,

    /// <summary>On Z24.</summary>
    Z24,

    /// <summary>On X12 and X34 together.</summary>
    XPair,

    /// <summary>On Z13 and Z24 together.</summary>
    ZPair,

    /// <summary>Between X12 and Z13.</summary>
    X12AndZ13,

    /// <summary>Between X12 and Z24.</summary>
    X12AndZ24,

    /// <summary>Between X34 and Z13.</summary>
    X34AndZ13,

    /// <summary>Between X34 and Z24.</summary>
    X34AndZ24,
}
