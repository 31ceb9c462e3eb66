using System.Numerics;

namespace SyndromeMonitor.Codes;

/// <summary>
/// A product of Pauli operators on the four qubits, up to phase. Qubit 1 is the highest of four bits, as in a ket.
/// </summary>
internal readonly record struct PauliString(int XBits, int ZBits)
{
    public static int Bit(int qubit) => 1 << (4 - qubit);

    public static PauliString On(int qubit, Syndrome kind) => new(((int)kind & 1) * Bit(qubit), ((int)kind >> 1) * Bit(qubit));

    public static PauliString operator *(PauliString left, PauliString right) =>
        new(left.XBits ^ right.XBits, left.ZBits ^ right.ZBits);

    public Syndrome At(int qubit)
    {
        var x = (XBits & Bit(qubit)) != 0 ? Syndrome.X : Syndrome.None;
        var z = (ZBits & Bit(qubit)) != 0 ? Syndrome.Z : Syndrome.None;
        return x ^ z;
    }

    public bool Anticommutes(PauliString other) => IsOdd((XBits & other.ZBits) ^ (ZBits & other.XBits));

    /// <summary>
    /// As a real matrix, with Y as XZ, the operator takes a ket to the ket with its X bits flipped, times this sign.
    /// </summary>
    public int Sign(int ket) => IsOdd(ket & ZBits) ? -1 : 1;

    private static bool IsOdd(int bits) => (BitOperations.PopCount((uint)bits) & 1) != 0;
}
