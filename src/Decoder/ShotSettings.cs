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

    /// <summary>How long Z13 and Z24 are summed to read the gauge. By default 20 τm.</summary>
    public double? Readout { get; init; }

    /// <summary>What follows a detected error.</summary>
    public SyndromePolicy OnSyndrome { get; init; }

    /// <summary>
    /// Bayesian detector: a shot is terminated, not decoded, if an error that raised no alarm is likelier than this.
    /// </summary>
    public double? MaxLateError { get; init; }
}
