using System.Numerics;

namespace SyndromeMonitor.Detector;

/// <summary>What an operator does to the hidden state of a <see cref="Side"/>: the bits that it flips.</summary>
internal readonly record struct Move(int Gauge, int Syndrome);

/// <summary>
/// The tables of the channels that show one kind of error: the Z channels for X errors, or the X channels for Z errors. A hidden
/// state is a pattern of flipped lines (rows, or columns), and the values of the gauge qubits if there are any.
/// </summary>
/// <remarks>
/// A pattern's place among the eight is its syndrome, plus <see cref="Odd"/> if an odd number of lines has flipped. So a pattern
/// and its complement are four places apart. The channels form bonds, each with one channel of either stabilizer. The values of
/// an outer bond are two gauge bits, and those of the middle bond are the outer ones' times the stabilizers.
/// </remarks>
internal sealed class Side
{
    public const int Patterns = 8;
    public const int Syndromes = 4;
    public const int Odd = 4;
    private readonly int[][] channels;
    private readonly int[] patterns = new int[Patterns];

    private Side(Code code, Syndrome kind)
    {
        Code = code;
        Kind = kind;
        var stabilizers = code.Stabilizers.ToArray();
        FirstStabilizer = Array.FindIndex(stabilizers, stabilizer => stabilizer.Detects == kind);
        channels = [stabilizers[FirstStabilizer].Channels.Members, stabilizers[FirstStabilizer + 1].Channels.Members];
        Channels = stabilizers[FirstStabilizer].Channels | stabilizers[FirstStabilizer + 1].Channels;
        for (int pattern = 0; pattern < Patterns; pattern++)
        {
            int parity = BitOperations.PopCount((uint)pattern) % 2;
            patterns[MoveOf(code.Correction(kind, pattern)).Syndrome + (parity * Odd)] = pattern;
        }
    }

    public Code Code { get; }

    /// <summary>The errors that it shows, X or Z.</summary>
    public Syndrome Kind { get; }

    public ChannelSet Channels { get; }

    /// <summary>The place of the first of its two stabilizers in <see cref="Code.Stabilizers"/>.</summary>
    public int FirstStabilizer { get; }

    public bool HasGauge => channels[0].Length > 1;

    public static Side[] Of(Code code) =>
        code.HasReadout ? [new(code, Syndrome.X), new(code, Syndrome.Z)] : [new(code, Syndrome.X)];

    public int Channel(int bond, int stabilizer) => channels[stabilizer][bond];

    /// <summary>The pattern at one of the eight places, as in <see cref="Code.PatternOf"/>.</summary>
    public int PatternAt(int place) => patterns[place];

    /// <summary>What this side's error on a qubit does, besides changing the number of flipped lines by one.</summary>
    public Move ErrorOn(int qubit) => MoveOf(PauliString.On(qubit, Kind));

    /// <summary>The line of qubits whose errors give this syndrome.</summary>
    public int[] QubitsOf(int syndrome) =>
        [.. Enumerable.Range(1, Code.Qubits).Where(qubit => ErrorOn(qubit).Syndrome == syndrome)];

    public Move MoveOf(PauliString error)
    {
        var flipped = Code.Flipped(error);
        int Bits(int bond) => (flipped.Contains(Channel(bond, 0)) ? 1 : 0) | (flipped.Contains(Channel(bond, 1)) ? 2 : 0);
        return new Move(HasGauge ? Bits(0) | (Bits(2) << 2) : 0, (Code.SyndromeOf(error) >> FirstStabilizer) % Syndromes);
    }
}
