using System.Numerics;

namespace SyndromeMonitor.Codes;

/// <summary>The circuit that takes |ψ⟩|000⟩ to |z+⟩: H on qubit 2, then four CNOT gates. Each gate is its own inverse.</summary>
internal static class EncodingCircuit
{
    private const int HadamardQubit = 2;
    private static readonly (int Control, int Target)[] Cnots = [(2, 3), (2, 4), (1, 3), (2, 1)];

    /// <summary>Encodes 16 amplitudes in place. The gates are real, so real and imaginary parts go through separately.</summary>
    public static void Encode<T>(Span<T> amplitudes)
        where T : IFloatingPointIeee754<T>
    {
        Hadamard(amplitudes);
        foreach (var gate in Cnots)
        {
            Cnot(amplitudes, gate);
        }
    }

    public static void Decode<T>(Span<T> amplitudes)
        where T : IFloatingPointIeee754<T>
    {
        for (int gate = Cnots.Length - 1; gate >= 0; gate--)
        {
            Cnot(amplitudes, Cnots[gate]);
        }

        Hadamard(amplitudes);
    }

    /// <summary>U†·error·U: what an error on the encoded state is after decoding.</summary>
    public static PauliString Decode(PauliString error)
    {
        int x = error.XBits;
        int z = error.ZBits;
        for (int gate = Cnots.Length - 1; gate >= 0; gate--)
        {
            int control = PauliString.Bit(Cnots[gate].Control);
            int target = PauliString.Bit(Cnots[gate].Target);
            x ^= (x & control) != 0 ? target : 0;
            z ^= (z & target) != 0 ? control : 0;
        }

        int exchanged = (x ^ z) & PauliString.Bit(HadamardQubit);
        return new PauliString(x ^ exchanged, z ^ exchanged);
    }

    private static void Hadamard<T>(Span<T> amplitudes)
        where T : IFloatingPointIeee754<T>
    {
        T scale = T.CreateChecked(Math.Sqrt(0.5));
        int bit = PauliString.Bit(HadamardQubit);
        for (int ket = 0; ket < 16; ket++)
        {
            if ((ket & bit) == 0)
            {
                T zero = amplitudes[ket] * scale;
                T one = amplitudes[ket | bit] * scale;
                amplitudes[ket] = zero + one;
                amplitudes[ket | bit] = zero - one;
            }
        }
    }

    private static void Cnot<T>(Span<T> amplitudes, (int Control, int Target) gate)
    {
        int control = PauliString.Bit(gate.Control);
        int target = PauliString.Bit(gate.Target);
        for (int ket = 0; ket < 16; ket++)
        {
            if ((ket & (control | target)) == control)
            {
                (amplitudes[ket], amplitudes[ket | target]) = (amplitudes[ket | target], amplitudes[ket]);
            }
        }
    }
}
