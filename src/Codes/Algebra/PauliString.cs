using System.Numerics;

namespace SyndromeMonitor.Codes;

/// <summary>A product of Pauli operators on a code's qubits, up to phase. The default is the identity.</summary>
public readonly record struct PauliString
{
    internal const int MostQubits = 16;

    internal PauliString(int xBits, int zBits)
    {
        XBits = xBits;
        ZBits = zBits;
    }

    /// <summary>Whether it acts on no qubit.</summary>
    public bool IsIdentity => (XBits | ZBits) == 0;

    internal int XBits { get; }

    internal int ZBits { get; }

    /// <summary>How many qubits it acts on.</summary>
    internal int Weight => BitOperations.PopCount((uint)(XBits | ZBits));

    /// <summary>Its factors' names in the order of the qubits, such as X2.</summary>
    internal IEnumerable<string> Names
    {
        get
        {
            var product = this;
            return from qubit in Enumerable.Range(1, MostQubits)
                   where product.At(qubit) != Syndrome.None
                   select $"{product.At(qubit)}{qubit}";
        }
    }

    /// <summary>The product.</summary>
    public static PauliString operator *(PauliString left, PauliString right) =>
        new(left.XBits ^ right.XBits, left.ZBits ^ right.ZBits);

    /// <summary>One operator on one qubit, counted from 1.</summary>
    public static PauliString On(int qubit, Syndrome kind) => new(((int)kind & 1) * Bit(qubit), ((int)kind >> 1) * Bit(qubit));

    /// <summary>Its factor on one qubit, counted from 1.</summary>
    public Syndrome At(int qubit)
    {
        var x = (XBits & Bit(qubit)) != 0 ? Syndrome.X : Syndrome.None;
        var z = (ZBits & Bit(qubit)) != 0 ? Syndrome.Z : Syndrome.None;
        return x ^ z;
    }

    /// <summary>Such as "Z2 X4". The identity is empty.</summary>
    public override string ToString() => string.Join(' ', Names);

    /// <summary>The bits run backwards in each four, so that those of qubits 1 to 4 are the index of their ket.</summary>
    internal static int Bit(int qubit) => 1 << ((qubit - 1) ^ 3);

    /// <summary>X on each qubit that has a 1 in such bits as "010".</summary>
    internal static PauliString OfBits(string? bits)
    {
        PauliString flips = default;
        for (int index = 0; index < bits?.Length; index++)
        {
            flips *= bits[index] == '1' ? On(index + 1, Syndrome.X) : default;
        }

        return flips;
    }

    internal bool Anticommutes(PauliString other) => IsOdd((XBits & other.ZBits) ^ (ZBits & other.XBits));

    /// <summary>
    /// As a real matrix, with Y as XZ, the operator takes a ket to the ket with its X bits flipped, times this sign.
    /// </summary>
    internal int Sign(int ket) => IsOdd(ket & ZBits) ? -1 : 1;

    private static bool IsOdd(int bits) => (BitOperations.PopCount((uint)bits) & 1) != 0;
}
