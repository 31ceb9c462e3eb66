namespace SyndromeMonitor.Design;

/// <summary>What all the errors of a shot come to. Each kind is sampled on its own, however rare it is.</summary>
internal enum NetError
{
    /// <summary>There was no error.</summary>
    None,

    /// <summary>They cancel, but for an operation on the gauge qubit.</summary>
    Harmless,

    /// <summary>They leave the state in the code space with a changed logical qubit.</summary>
    Logical,

    /// <summary>They leave it outside the code space.</summary>
    Detectable,
}
