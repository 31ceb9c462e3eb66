namespace SyndromeMonitor.Detector;

/// <summary>What a readout's Z channels did.</summary>
internal enum ReadoutLevel
{
    /// <summary>Each stayed at +1 or −1.</summary>
    Steady,

    /// <summary>They were at ±1, and a qubit flipped on the way.</summary>
    Flipped,

    /// <summary>They were noise, or still storage, or of the wrong size.</summary>
    Wrong,
}
