using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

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
    // A tracker that has lost its qubit nears 0.5 from below.
    private const double DefaultMaxLogicalError = 0.45;

    /// <summary>How long the qubit is stored. Null leaves that to the rig or the operator.</summary>
    public double? Storage { get; init; }

    /// <summary>How long the Z channels are summed to read the gauge. By default 20 τm. Three qubits have no gauge.</summary>
    public double? Readout { get; init; }

    /// <summary>Four-qubit code: what follows a detected error.</summary>
    public SyndromePolicy OnSyndrome { get; init; }

    /// <summary>
    /// Bayesian detector: a shot is terminated, not decoded, if an error that raised no alarm is likelier than this.
    /// </summary>
    public double? MaxLateError { get; init; }

    /// <summary>Bayesian tracker: a shot is terminated, not decoded, if a logical error is likelier than this.</summary>
    public double MaxLogicalError { get; init; } = DefaultMaxLogicalError;

    /// <summary>Three-qubit code: the bits that a shot starts in, qubit 1 first, such as "010". By default "000".</summary>
    public string? Initial { get; init; }

    internal void Validate(Code code, DetectorKind detector)
    {
        bool bayes = detector == DetectorKind.Bayes;
        Require.Positive(Storage, "The storage time");
        Require.Positive(Readout, "The readout time");
        Require.That(Readout is null || code.HasReadout, $"{code} has no readout phase, so it takes no readout time.");
        Require.That(OnSyndrome == default || !code.Corrects, $"{code} corrects its errors, so it takes no syndrome policy.");
        Require.That(
            MaxLateError is null || (MaxLateError is > 0 and <= 1 && bayes),
            "A limit on late errors must be a probability above 0, and needs the Bayesian detector.");
        Require.That(
            MaxLogicalError == DefaultMaxLogicalError || (MaxLogicalError is > 0 and <= 1 && bayes && code.Corrects),
            "A limit on logical errors must be a probability above 0, and needs a correcting code's Bayesian detector.");
        Require.That(Initial is null || !code.HasReadout, $"{code} starts with its stabilizers at +1, and takes no bits.");
        Require.That(
            Initial is null || (Initial.Length == code.Qubits && !Initial.AsSpan().ContainsAnyExcept('0', '1')),
            $"The initial bits must be {code.Qubits} of 0 and 1, such as \"010\", not \"{Initial}\".");
    }
}
