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

    /// <summary>On Z12 of the three-qubit code.</summary>
    Z12,

    /// <summary>On Z23.</summary>
    Z23,

    /// <summary>On Z12 and Z23 together.</summary>
    Z12AndZ23,

    /// <summary>On Z14 of the nine-qubit code.</summary>
    Z14,

    /// <summary>On Z25.</summary>
    Z25,

    /// <summary>On Z36.</summary>
    Z36,

    /// <summary>On Z47.</summary>
    Z47,

    /// <summary>On Z58.</summary>
    Z58,

    /// <summary>On Z69.</summary>
    Z69,

    /// <summary>On X45.</summary>
    X45,

    /// <summary>On X78.</summary>
    X78,

    /// <summary>On X23.</summary>
    X23,

    /// <summary>On X56.</summary>
    X56,

    /// <summary>On X89.</summary>
    X89,

    /// <summary>On Z14, Z25 and Z36 together.</summary>
    UpperZTriple,

    /// <summary>On Z47, Z58 and Z69 together.</summary>
    LowerZTriple,

    /// <summary>On X12, X45 and X78 together.</summary>
    LeftXTriple,

    /// <summary>On X23, X56 and X89 together.</summary>
    RightXTriple,
}
