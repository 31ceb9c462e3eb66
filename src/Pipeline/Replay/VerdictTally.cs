using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Replay;

/// <summary>Counts a replay's results, and passes each verdict on.</summary>
internal sealed class VerdictTally : IDecoderSink
{
    private readonly Dictionary<Outcome, long> outcomes = [];
    private readonly long[] settled = new long[4];

    public event Action<Command>? Verdict;

    public event Action<Command>? Correction;

    public event Action<Notice>? Warning;

    public long Shots { get; private set; }

    /// <summary>Alarms after which the policy let the shot go on.</summary>
    public long Alarms { get; private set; }

    public IEnumerable<(Outcome Outcome, long Shots)> Outcomes => outcomes
        .OrderBy(entry => entry.Key.ToString(), StringComparer.Ordinal).Select(entry => (entry.Key, entry.Value));

    public CorrectionTally Corrections { get; } = new();

    /// <summary>The alarms that settled on this label as their samples continued.</summary>
    public long Settled(Syndrome label) => settled[(int)label];

    public void Send(in Command command)
    {
        Corrections.Add(command);
        if (command.Kind == CommandKind.Correct)
        {
            Correction?.Invoke(command);
        }
        else if (command.IsVerdict)
        {
            Shots++;
            CollectionsMarshal.GetValueRefOrAddDefault(outcomes, Outcome.Of(command), out _)++;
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
