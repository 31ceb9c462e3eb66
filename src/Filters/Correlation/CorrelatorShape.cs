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

/// <summary>The shape of the two correlators. Times are in seconds, or in any one unit.</summary>
/// <param name="Period">The time between samples.</param>
/// <param name="TauC">τc, the inner time constant.</param>
/// <param name="Integration">Tc, the outer time constant or window.</param>
/// <param name="Mean">⟨C⟩, where the correlators start.</param>
/// <param name="Kernel">The weight of the outer average.</param>
/// <param name="Form">How the two channels of a pair are multiplied.</param>
public sealed record CorrelatorShape(
    double Period, double TauC, double Integration, PerPair Mean,
    CorrelatorKernel Kernel = default, CorrelatorForm Form = default)
{
    /// <summary>The longest rectangular window, in samples. It takes 8 bytes a sample.</summary>
    public const int MaxWindow = 1 << 22;
}
