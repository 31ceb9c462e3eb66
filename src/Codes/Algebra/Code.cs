using System.Numerics;

namespace SyndromeMonitor.Codes;

/// <summary>
/// A Bacon-Shor code on a grid of qubits, numbered from 1, row by row. Its channels measure ZZ of neighbours in a column and XX
/// of neighbours in a row. All else follows from the grid and the order of the channels.
/// </summary>
public sealed class Code
{
    private readonly PauliString[] gauges;
    private readonly Stabilizer[] stabilizers;

    private Code(string name, int rows, int columns, string[] channels)
    {
        Name = name;
        GridRows = rows;
        GridColumns = columns;
        Channels = channels;
        gauges = Array.ConvertAll(channels, Measured);
        stabilizers = new Stabilizer[rows + columns - 2];
        for (int index = 0; index < stabilizers.Length; index++)
        {
            stabilizers[index] = index < rows - 1 ? Between(Syndrome.X, index) : Between(Syndrome.Z, index - (rows - 1));
            ZChannels |= index < rows - 1 ? stabilizers[index].Channels : default;
        }
    }

    /// <summary>Two by two qubits. It detects errors.</summary>
    public static Code BaconShor4 { get; } = new("bacon-shor-4", 2, 2, ["X12", "X34", "Z13", "Z24"]);

    /// <summary>Three qubits in a column. It corrects X errors.</summary>
    public static Code BitFlip3 { get; } = new("bit-flip-3", 3, 1, ["Z12", "Z23"]);

    /// <summary>Three by three qubits. It corrects X, Y and Z errors.</summary>
    public static Code BaconShor9 { get; } =
        new("bacon-shor-9", 3, 3, ["Z14", "Z25", "Z36", "Z47", "Z58", "Z69", "X12", "X45", "X78", "X23", "X56", "X89"]);

    /// <summary>As in a configuration, such as <c>bit-flip-3</c>.</summary>
    public string Name { get; }

    /// <summary>The names of the measured operators, in their default order.</summary>
    public IReadOnlyList<string> Channels { get; }

    /// <summary>How many qubits hold the logical one.</summary>
    public int Qubits => GridRows * GridColumns;

    /// <summary>Whether an error gets a <c>correct</c> command. If not, it can only be detected.</summary>
    public bool Corrects => GridRows > 2;

    internal static IReadOnlyList<Code> All { get; } = new[] { BaconShor4, BitFlip3, BaconShor9 };

    internal int GridRows { get; }

    internal int GridColumns { get; }

    internal int ChannelCount => gauges.Length;

    /// <summary>Whether some channels do not commute. Only then are there gauge qubits, and a phase to read them out.</summary>
    internal bool HasReadout => GridColumns > 1;

    /// <summary>The errors that it protects from: X, or Y for all three.</summary>
    internal Syndrome Protects => GridColumns > 1 ? Syndrome.Y : Syndrome.X;

    internal ChannelSet AllChannels => ChannelSet.FirstFew(ChannelCount);

    /// <summary>The Z channels, which alone are measured during a readout.</summary>
    internal ChannelSet ZChannels { get; }

    /// <summary>Those between the rows, then those between the columns.</summary>
    internal ReadOnlySpan<Stabilizer> Stabilizers => stabilizers;

    /// <summary>X, Y and Z on qubit 1, then on qubit 2, and so on.</summary>
    internal IReadOnlyList<PauliError> Errors => field ??= PauliError.On(Qubits);

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The operator that a channel measures.</summary>
    internal PauliString Gauge(int channel) => gauges[channel];

    /// <summary>A channel's place in the default order, or −1 if this code has none of that name.</summary>
    internal int IndexOf(string channel) => Array.IndexOf((string[])Channels, channel);

    /// <summary>The product of these channels, such as Z14·Z25·Z36.</summary>
    internal string ProductName(IEnumerable<int> channels) => string.Join('·', channels.Select(channel => Channels[channel]));

    /// <summary>The channels whose later samples change sign with this error or pulse.</summary>
    internal ChannelSet Flipped(PauliString error)
    {
        ChannelSet flipped = default;
        for (int channel = 0; channel < gauges.Length; channel++)
        {
            flipped |= gauges[channel].Anticommutes(error) ? ChannelSet.Of(channel) : default;
        }

        return flipped;
    }

    /// <summary>A bit for each of <see cref="Stabilizers"/> that the error flips.</summary>
    internal int SyndromeOf(PauliString error)
    {
        var flipped = Flipped(error);
        int syndrome = 0;
        for (int index = 0; index < stabilizers.Length; index++)
        {
            syndrome |= ((flipped & stabilizers[index].Channels).Count & 1) << index;
        }

        return syndrome;
    }

    /// <summary>
    /// All that matters of an error's X part: a bit for each row with an odd number of them, the first row lowest. For the Z part
    /// it is the columns.
    /// </summary>
    internal int PatternOf(Syndrome kind, PauliString error)
    {
        int pattern = 0;
        for (int qubit = 1; qubit <= Qubits; qubit++)
        {
            pattern ^= (error.At(qubit) & kind) != 0 ? 1 << LineOf(kind, qubit) : 0;
        }

        return pattern;
    }

    /// <summary>What undoes a pattern: X on the first qubit of each of those rows, or Z on the first of each column.</summary>
    internal PauliString Correction(Syndrome kind, int pattern)
    {
        PauliString correction = default;
        for (int line = 0; pattern >> line != 0; line++)
        {
            int qubit = 1 + (kind == Syndrome.X ? line * GridColumns : line);
            correction *= ((pattern >> line) & 1) != 0 ? PauliString.On(qubit, kind) : default;
        }

        return correction;
    }

    /// <summary>The logical error that a perfect vote of the majority leaves, as far as the code protects from it.</summary>
    internal Syndrome LogicalError(PauliString error)
    {
        var x = 2 * BitOperations.PopCount((uint)PatternOf(Syndrome.X, error)) > GridRows ? Syndrome.X : Syndrome.None;
        var z = 2 * BitOperations.PopCount((uint)PatternOf(Syndrome.Z, error)) > GridColumns ? Syndrome.Z : Syndrome.None;
        return (x | z) & Protects;
    }

    private static int QubitOf(string channel, int place) => channel[1 + place] - '0';

    private static PauliString Measured(string channel)
    {
        var kind = channel[0] == 'X' ? Syndrome.X : Syndrome.Z;
        return PauliString.On(QubitOf(channel, 0), kind) * PauliString.On(QubitOf(channel, 1), kind);
    }

    private int LineOf(Syndrome kind, int qubit) => kind == Syndrome.X ? (qubit - 1) / GridColumns : (qubit - 1) % GridColumns;

    // The channels that join a row, or a column, to the next.
    private Stabilizer Between(Syndrome detects, int line)
    {
        ChannelSet channels = default;
        for (int channel = 0; channel < gauges.Length; channel++)
        {
            bool joins = LineOf(detects, QubitOf(Channels[channel], 0)) == line
                && LineOf(detects, QubitOf(Channels[channel], 1)) == line + 1;
            channels |= joins ? ChannelSet.Of(channel) : default;
        }

        return new Stabilizer(detects, channels);
    }
}
