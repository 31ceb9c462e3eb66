using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Replay;

/// <summary>Counts a replay's results, and passes each verdict on.</summary>
internal sealed class VerdictTally : IDecoderSink
{
    private readonly Dictionary<Outcome, long> outcomes = [];
    private readonly long[] settled = new long[4];
    private readonly Dictionary<PauliError, long> corrections = [];
    private readonly Dictionary<PauliString, long> frames = [];
    private CorrectionCount count;

    public event Action<Command>? Verdict;

    public event Action<Command>? Correction;

    public event Action<Notice>? Warning;

    public long Shots { get; private set; }

    /// <summary>Alarms after which the policy let the shot go on.</summary>
    public long Alarms { get; private set; }

    public IEnumerable<(Outcome Outcome, long Shots)> Outcomes => outcomes
        .OrderBy(entry => entry.Key.ToString(), StringComparer.Ordinal).Select(entry => (entry.Key, entry.Value));

    /// <summary>How many <c>correct</c> commands the latest verdict's shot got.</summary>
    public int LatestCorrections { get; private set; }

    /// <summary>The <c>correct</c> commands of all shots, by qubit and then by operator.</summary>
    public IEnumerable<(PauliError Correction, long Count)> Corrections => corrections
        .OrderBy(entry => entry.Key.Qubit).ThenBy(entry => $"{entry.Key}", StringComparer.Ordinal)
        .Select(entry => (entry.Key, entry.Value));

    /// <summary>The frames of the decoded shots, the commonest first.</summary>
    public IEnumerable<(PauliString Frame, long Shots)> Frames => frames
        .OrderByDescending(entry => entry.Value).ThenBy(entry => $"{entry.Key}", StringComparer.Ordinal)
        .Select(entry => (entry.Key, entry.Value));

    /// <summary>The alarms that settled on this label as their samples continued.</summary>
    public long Settled(Syndrome label) => settled[(int)label];

    public void Send(in Command command)
    {
        int ofShot = count.Add(command);
        if (command.Kind == CommandKind.Correct)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(corrections, new PauliError(command.Pauli, command.Qubit), out _)++;
            Correction?.Invoke(command);
        }
        else if (command.IsVerdict)
        {
            Shots++;
            LatestCorrections = ofShot;
            CollectionsMarshal.GetValueRefOrAddDefault(outcomes, Outcome.Of(command), out _)++;
            if (command is { Kind: CommandKind.Decode, Frame: { } frame })
            {
                CollectionsMarshal.GetValueRefOrAddDefault(frames, frame, out _)++;
            }

            Verdict?.Invoke(command);
        }
    }

    public void Note(in Notice notice)
    {
        Alarms += notice.Kind == NoticeKind.Alarm ? 1 : 0;
        settled[(int)notice.Syndrome] += notice.Kind == NoticeKind.Settled ? 1 : 0;
        if (notice.Kind == NoticeKind.Warning)
        {
            Warning?.Invoke(notice);
        }
    }
}
