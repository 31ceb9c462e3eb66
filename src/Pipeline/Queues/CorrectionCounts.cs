using System.Runtime.CompilerServices;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Queues;

/// <summary>What the commands of a correcting code add up to. The hot thread counts, so a lost report changes nothing.</summary>
internal struct CorrectionCounts
{
    private const int Paulis = 3;
    private ByOperator corrections;

    /// <summary>Decodes whose frame was not empty.</summary>
    public long Framed { readonly get; private set; }

    /// <summary>The sum of the decodes' probabilities of a logical error. Null until one has had any.</summary>
    public double? LogicalErrors { readonly get; private set; }

    /// <summary>The <c>correct</c> commands with this operator.</summary>
    public readonly long this[PauliError correction] => corrections[Index(correction.Kind, correction.Qubit)];

    public void Count(in Command command)
    {
        if (command.Kind == CommandKind.Correct)
        {
            corrections[Index(command.Pauli, command.Qubit)]++;
        }
        else if (command is { Kind: CommandKind.Decode, Frame: { } frame })
        {
            Framed += frame.IsIdentity ? 0 : 1;
            LogicalErrors = command.LogicalError is { } probability ? probability + (LogicalErrors ?? 0) : LogicalErrors;
        }
    }

    private static int Index(Syndrome pauli, int qubit) => (Paulis * (qubit - 1)) + (int)pauli - 1;

    [InlineArray(Paulis * PauliString.MostQubits)]
    private struct ByOperator
    {
        private long first;
    }
}
