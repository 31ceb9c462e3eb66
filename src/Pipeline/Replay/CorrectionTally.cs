using System.Runtime.InteropServices;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Replay;

/// <summary>Counts the corrections of a replay, and the frames that its decoded shots end with.</summary>
internal sealed class CorrectionTally
{
    private readonly Dictionary<PauliError, long> byOperator = [];
    private readonly Dictionary<PauliString, long> frames = [];
    private CorrectionCount count;
    private double sumOfLogicalErrors;
    private long estimates;

    public long Total { get; private set; }

    /// <summary>How many the latest command's shot has got.</summary>
    public int OfLatestShot { get; private set; }

    /// <summary>The tracker's own estimate, averaged over the decoded shots. Null if the detector gives none.</summary>
    public double? MeanLogicalError => estimates > 0 ? sumOfLogicalErrors / estimates : null;

    /// <summary>By qubit, and then X, Y, Z.</summary>
    public IEnumerable<(PauliError Correction, long Count)> ByQubit => byOperator
        .OrderBy(entry => entry.Key.Qubit).ThenBy(entry => $"{entry.Key}", StringComparer.Ordinal)
        .Select(entry => (entry.Key, entry.Value));

    /// <summary>The commonest first.</summary>
    public IEnumerable<(PauliString Frame, long Shots)> Frames => frames
        .OrderByDescending(entry => entry.Value).ThenBy(entry => $"{entry.Key}", StringComparer.Ordinal)
        .Select(entry => (entry.Key, entry.Value));

    /// <summary>For people: such as "X1 Z3", or "empty".</summary>
    public static string Describe(PauliString frame) => frame.IsIdentity ? "empty" : frame.ToString();

    /// <summary>The commonest frames, and then all others in one row.</summary>
    public IEnumerable<(string Frame, long Shots)> CommonestFrames(int most)
    {
        var listed = Frames.Take(most).Select(entry => (Describe(entry.Frame), entry.Shots));
        return frames.Count > most
            ? listed.Append(($"{frames.Count - most:N0} more", Frames.Skip(most).Sum(entry => entry.Shots)))
            : listed;
    }

    public void Add(in Command command)
    {
        OfLatestShot = count.Add(command);
        if (command.Kind == CommandKind.Correct)
        {
            Total++;
            CollectionsMarshal.GetValueRefOrAddDefault(byOperator, new PauliError(command.Pauli, command.Qubit), out _)++;
        }
        else if (command is { Kind: CommandKind.Decode, Frame: { } frame })
        {
            CollectionsMarshal.GetValueRefOrAddDefault(frames, frame, out _)++;
            sumOfLogicalErrors += command.LogicalError ?? 0;
            estimates += command.LogicalError is null ? 0 : 1;
        }
    }
}
