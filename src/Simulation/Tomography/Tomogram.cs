using System.Numerics;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// What four logical input states have become: for each, the unnormalised density matrix of the decoded qubit, over the
/// shots that raised no alarm and ended in the code space. Tomograms of shots add up.
/// </summary>
internal sealed class Tomogram
{
    private static readonly double Half = Math.Sqrt(0.5);

    // What qubits 2 to 4 read after decoding a state of the code space: one pattern for each state of the gauge qubit.
    private static readonly int[] CodeSpaceAncillas =
        [.. Enumerable.Range(0, 8).Where(bits => BaconShor.SubspaceOfAncillas(bits) == Syndrome.None)];

    private readonly double[] components = new double[16];

    /// <summary>|0⟩, |+⟩, |−⟩ and |+i⟩.</summary>
    public static IReadOnlyList<(Complex Alpha, Complex Beta)> Inputs { get; } =
        [(1, 0), (Half, Half), (Half, -Half), (Half, new Complex(0, Half))];

    /// <summary>The weight that survived, averaged over all logical states.</summary>
    public double Success => (this[1, 0] + this[2, 0]) / 2;

    /// <summary>An input's trace (component 0), or its unnormalised x, y or z.</summary>
    public double this[int input, int component] => components[4 * input + component];

    /// <summary>One trajectory, which holds the results of all four inputs.</summary>
    public static Tomogram Of(in FourQubitState entangled)
    {
        FourQubitState decoded = entangled.Decoded();
        var tomogram = new Tomogram();
        for (int input = 0; input < 4; input++)
        {
            var (alpha, beta) = Inputs[input];
            Complex Amplitude(int ket) => (alpha * decoded.Amplitude(0, ket) + beta * decoded.Amplitude(1, ket)) / Half;
            tomogram.Read(input, (row, column) => Amplitude(row) * Complex.Conjugate(Amplitude(column)));
        }

        return tomogram;
    }

    /// <summary>Adds one input's result, from the four qubits' density matrix after the inverse encoding.</summary>
    public void Read(int input, Func<int, int, Complex> decoded)
    {
        foreach (int zero in CodeSpaceAncillas)
        {
            int one = zero | PauliString.Bit(1);
            double lower = decoded(zero, zero).Real;
            double upper = decoded(one, one).Real;
            Complex coherence = decoded(one, zero);
            components[4 * input] += lower + upper;
            components[4 * input + 1] += 2 * coherence.Real;
            components[4 * input + 2] += 2 * coherence.Imaginary;
            components[4 * input + 3] += lower - upper;
        }
    }

    public void Add(Tomogram other, double weight)
    {
        for (int index = 0; index < components.Length; index++)
        {
            components[index] += weight * other.components[index];
        }
    }

    /// <summary>Each output divided by its own trace. This is no longer a linear map if survival depends on the input.</summary>
    public Tomogram EachNormalised()
    {
        var normalised = new Tomogram();
        for (int index = 0; index < components.Length; index++)
        {
            normalised.components[index] = components[index] / this[index / 4, 0];
        }

        return normalised;
    }
}
