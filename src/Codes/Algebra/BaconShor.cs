namespace SyndromeMonitor.Codes;

/// <summary>
/// An error written as the error on qubit 1 that has its subspace, times operations on the gauge and logical qubits.
/// </summary>
internal readonly record struct ErrorMapping(Syndrome Subspace, Syndrome Gauge, Syndrome Logical);

/// <summary>The algebra of the four-qubit Bacon-Shor code, derived from its gauge operators and its encoding.</summary>
internal static class BaconShor
{
    private static readonly PauliString XStabiliser = Gauge(0) * Gauge(1);
    private static readonly PauliString ZStabiliser = Gauge(2) * Gauge(3);

    /// <summary>The measured operator X12, X34, Z13 or Z24.</summary>
    public static PauliString Gauge(int channel) => Code.BaconShor4.Gauge(channel);

    /// <summary>Where the error takes the code space. X errors flip the stabiliser Z13·Z24, and Z errors X12·X34.</summary>
    public static Syndrome Subspace(PauliString error) => Flips(error, ZStabiliser, XStabiliser);

    /// <summary>The subspace that a state came from, given the bits that qubits 2 to 4 read after decoding.</summary>
    public static Syndrome SubspaceOfAncillas(int bits) =>
        Flips(new PauliString(bits, 0), EncodingCircuit.Decode(ZStabiliser), EncodingCircuit.Decode(XStabiliser));

    public static ErrorMapping Map(PauliString error)
    {
        Syndrome subspace = Subspace(error);
        PauliString inside = error * PauliString.On(1, subspace);
        return new ErrorMapping(subspace, Flips(inside, Gauge(2), Gauge(0)), EncodingCircuit.Decode(inside).At(1));
    }

    private static Syndrome Flips(PauliString error, PauliString zType, PauliString xType) =>
        (error.Anticommutes(zType) ? Syndrome.X : Syndrome.None) ^ (error.Anticommutes(xType) ? Syndrome.Z : Syndrome.None);
}
