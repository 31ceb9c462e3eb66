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
