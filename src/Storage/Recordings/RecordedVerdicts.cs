using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Storage.Recordings;

/// <summary>A verdict or a correction as the rig got it.</summary>
/// <param name="Verdict">The command.</param>
/// <param name="Place">The place of its shot among those asked for; null if that has no samples.</param>
/// <param name="Corrections">How many its shot had got by then.</param>
internal readonly record struct RecordedVerdict(Command Verdict, long? Place, int Corrections);

/// <summary>
/// Finds a recording's verdicts and corrections, and the shot of each. A rig may use a number twice, so their order decides.
/// </summary>
internal sealed class RecordedVerdicts(IReadOnlyList<RecordedShot> shots)
{
    // The shots before `begun` have had their first frame, and those from `awaiting` on may still get a verdict.
    private int begun;
    private int awaiting;
    private bool afterHole;

    /// <summary>Those of a range of shots, with those of any shots between them that left no samples.</summary>
    public static List<RecordedVerdict> Read(RecordedTraces recording, long first, long count, Action<double> progress)
    {
        var matcher = new RecordedVerdicts(recording.Survey.Shots);
        List<RecordedVerdict> found = [];
        CorrectionCount corrections = default;
        using var reader = RecordingReader.Open(recording.Name, _ => { });
        for (var start = reader.Position; matcher.awaiting <= first + count && reader.TryRead(out var record);)
        {
            matcher.Follow(record.Kind, start);
            start = reader.Position;
            progress(Math.Min(1, (double)matcher.begun / (first + count)));
            if (record.Kind == RecordKind.Command && CommandCodec.TryRead(record.Payload, out var command)
                && (command.IsVerdict || command.Kind == CommandKind.Correct))
            {
                int soFar = corrections.Add(command);
                int? shot = matcher.Match(command);
                long place = (shot ?? Math.Max(0, matcher.begun - 1)) - first;
                if (place >= 0 && place < count)
                {
                    found.Add(new RecordedVerdict(command, shot is null ? null : place, soFar));
                }
            }
        }

        return found;
    }

    private void Follow(RecordKind kind, Bookmark start)
    {
        afterHole |= kind == RecordKind.Hole;
        if (kind == RecordKind.Frame && begun < shots.Count && start.Offset >= shots[begun].Start.Offset)
        {
            // A shot's verdict comes right after the next one's first frame at the latest, unless a hole took it.
            awaiting = Math.Max(awaiting, afterHole ? begun : begun - 1);
            afterHole = false;
            begun++;
        }
    }

    private int? Match(in Command command)
    {
        for (int shot = awaiting; shot < begun; shot++)
        {
            if (shots[shot].Number == command.Shot)
            {
                awaiting = command.IsVerdict ? shot + 1 : shot;
                return shot;
            }
        }

        return null;
    }
}
