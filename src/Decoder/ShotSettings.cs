namespace SyndromeMonitor.Decoder;

/// <summary>What follows a detected error.</summary>
public enum SyndromePolicy
{
    /// <summary>End the shot.</summary>
    Terminate,

    /// <summary>Read out now, and mark the decode command.</summary>
    Decode,

    /// <summary>Follow the new subspace and go on; the decode command is marked.</summary>
    Track,
}

/// <summary>The plan of a shot. Times are in seconds.</summary>
public sealed record ShotSettings
{
    /// <summary>How long the qubit is stored. Null leaves that to the rig or the operator.</summary>
    public double? Storage { get; init; }

    /// <summary>How long the Z channels are summed to read the gauge. By default 20 τm. Three qubits have no gauge.</summary>
    public double? Readout { get; init; }

    /// <summary>What follows a detected error.</summary>
    public SyndromePolicy OnSyndrome { get; init; }

    /// <summary>
    /// Bayesian detector: a shot is terminated, not decoded, if an error that raised no alarm is likelier than this.
    /// </summary>
    public double? MaxLateError { get; init; }

    /// <summary>Bayesian tracker: a shot is terminated, not decoded, if a logical error is likelier than this.</summary>
    public double MaxLogicalError { get; init; } = 0.5;

    /// <summary>Three-qubit code: the bits that a shot starts in, qubit 1 first, such as "010". By default "000".</summary>
    public string? Initial { get; init; }
}
