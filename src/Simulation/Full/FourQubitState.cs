using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// The wavefunction of the four qubits, twice: what |0⟩ and what |1⟩ of the logical qubit have become. Together they are the
/// state of a logical qubit that is entangled with an untouched partner, so one trajectory gives the result for every input.
/// </summary>
internal struct FourQubitState
{
    public Vector512<float> ZeroReal, ZeroImaginary, OneReal, OneImaginary;

    /// <summary>Both logical states, encoded.</summary>
    public static FourQubitState Entangled { get; } =
        new() { ZeroReal = Encode(Math.Sqrt(0.5), 0), OneReal = Encode(0, Math.Sqrt(0.5)) };

    /// <summary>The probability of each ket.</summary>
    public readonly Vector512<float> Populations => Overlap(this);

    /// <summary>α|0⟩ + β|1⟩ alone, encoded.</summary>
    public static FourQubitState Of(Complex alpha, Complex beta) =>
        new() { ZeroReal = Encode(alpha.Real, beta.Real), ZeroImaginary = Encode(alpha.Imaginary, beta.Imaginary) };

    /// <summary>1 for the kets in which the qubit is excited, else 0.</summary>
    public static Vector512<float> Excited(int qubit) =>
        Vector512.ConvertToSingle((Vector512<int>.Indices >> (4 - qubit)) & Vector512<int>.One);

    public readonly Complex Amplitude(int input, int ket) =>
        input == 0 ? new Complex(ZeroReal[ket], ZeroImaginary[ket]) : new Complex(OneReal[ket], OneImaginary[ket]);

    /// <summary>The terms of the real part of the inner product, ket by ket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector512<float> Overlap(in FourQubitState other) =>
        Vector512.MultiplyAddEstimate(ZeroReal, other.ZeroReal, ZeroImaginary * other.ZeroImaginary)
        + Vector512.MultiplyAddEstimate(OneReal, other.OneReal, OneImaginary * other.OneImaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly FourQubitState After(in LaneOperator pauli) => new()
    {
        ZeroReal = pauli.On(ZeroReal),
        ZeroImaginary = pauli.On(ZeroImaginary),
        OneReal = pauli.On(OneReal),
        OneImaginary = pauli.On(OneImaginary),
    };

    /// <summary>For a string of X alone or of Z alone.</summary>
    public readonly float Expectation(PauliString pauli) => Vector512.Sum(Overlap(After(new LaneOperator(pauli))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Scale(Vector512<float> factors)
    {
        ZeroReal *= factors;
        ZeroImaginary *= factors;
        OneReal *= factors;
        OneImaginary *= factors;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Normalise() => Scale(Vector512.Create(1 / MathF.Sqrt(LaneMath.Total(Populations).ToScalar())));

    /// <summary>The state after the inverse encoding: qubit 1 is the logical qubit, and qubits 2 to 4 are the ancillas.</summary>
    public readonly FourQubitState Decoded() => new()
    {
        ZeroReal = Decode(ZeroReal),
        ZeroImaginary = Decode(ZeroImaginary),
        OneReal = Decode(OneReal),
        OneImaginary = Decode(OneImaginary),
    };

    private static Vector512<float> Encode(double alpha, double beta)
    {
        Span<float> amplitudes = stackalloc float[16];
        amplitudes[0] = (float)alpha;
        amplitudes[PauliString.Bit(1)] = (float)beta;
        EncodingCircuit.Encode(amplitudes);
        return Vector512.Create<float>(amplitudes);
    }

    private static Vector512<float> Decode(Vector512<float> encoded)
    {
        Span<float> amplitudes = stackalloc float[16];
        encoded.CopyTo(amplitudes);
        EncodingCircuit.Decode(amplitudes);
        return Vector512.Create<float>(amplitudes);
    }
}
