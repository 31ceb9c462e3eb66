using System.Globalization;
using System.Text;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Storage.Recordings;

/// <summary>A shot's unbroken run of ticks from tick 0, and where its first frame is.</summary>
internal readonly record struct RecordedShot(ulong Number, Bookmark Start, long Ticks)
{
    /// <summary>The first tick that the rig marked as readout, if it marked any.</summary>
    public long? ReadoutFrom { get; init; }

    /// <summary>Those that the rig reported in these blocks, in the order of time.</summary>
    public Pulse[] Pulses { get; init; } = [];
}

/// <summary>What one pass through a recording finds.</summary>
internal sealed class RecordingSurvey
{
    private readonly int columns;
    private readonly List<RecordedShot> shots = [];
    private readonly List<Pulse> pulsesOfOpen = [];
    private readonly List<string> damage = [];
    private readonly SortedDictionary<string, long> commands = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, long> actions = new(StringComparer.Ordinal);
    private readonly SortedSet<SampleType> types = [];
    private readonly DateTimeOffset? started;
    private readonly bool closed;
    private readonly long frames, nanoseconds, missingRecords;
    private RecordedShot? open;

    /// <param name="path">The recording.</param>
    /// <param name="columns">The samples in a tick, as its configuration has it.</param>
    /// <param name="progress">Told the fraction done. It may throw to cancel.</param>
    public RecordingSurvey(string path, int columns, Action<double> progress)
    {
        this.columns = columns;
        using var reader = RecordingReader.Open(path, damage.Add);
        double length = Math.Max(1, new FileInfo(path).Length);
        for (var place = reader.Position; reader.TryRead(out var record); place = reader.Position)
        {
            frames += record.Kind == RecordKind.Frame ? 1 : 0;
            nanoseconds = record.Nanoseconds;
            Take(record, place);
            progress(Math.Min(1, place.Offset / length));
        }

        EndShot();
        started = reader.Started;
        closed = reader.Closed;
        missingRecords = reader.MissingRecords;
    }

    public IReadOnlyList<RecordedShot> Shots => shots;

    /// <summary>Sentences on whatever is missing from the file.</summary>
    public IReadOnlyList<string> Damage => damage;

    /// <summary>Frames that are no blocks, or that follow a gap in their shot.</summary>
    public long UnusedFrames { get; private set; }

    /// <summary>The blocks' own type, or one that holds them all.</summary>
    public SampleType Type => types.Count == 1 ? types.Min : SampleType.F64;

    /// <summary>What <c>inspect</c> shows.</summary>
    public IEnumerable<(string Name, string Value)> Facts()
    {
        yield return ("Format", $"monitor recording, version {RecordingFormat.Version}");
        yield return ("Started", started?.ToString("u", CultureInfo.InvariantCulture) ?? "unknown");
        yield return ("Length", $"{nanoseconds * 1e-9:F3} s, {(closed ? "closed in good order" : "not closed")}");
        string unused = UnusedFrames > 0 ? $", of which {UnusedFrames:N0} unreadable or after a gap" : "";
        yield return ("Frames", $"{frames:N0}{unused}");
        yield return ("Shots", shots.Count == 0 ? "none" : $"{shots.Count:N0}, numbered {shots[0].Number} to {shots[^1].Number}");
        if (shots.Count > 0)
        {
            var ticks = shots.ConvertAll(shot => shot.Ticks);
            yield return ("Ticks", $"{ticks.Sum():N0}; {ticks.Min():N0} to {ticks.Max():N0} a shot");
            yield return ("Samples", $"{columns} a tick, {string.Join(", ", types.Select(type => WireNames.Types[type]))}");
        }

        yield return ("Commands", List(commands));
        var pulses = shots.SelectMany(shot => shot.Pulses).CountBy(pulse => (pulse.Qubit, pulse.Pauli)).ToList();
        if (pulses.Count > 0)
        {
            var counts = pulses.OrderBy(count => count.Key)
                .Select(count => $"{count.Key.Pauli}{count.Key.Qubit} {count.Value:N0}");
            yield return ("Pulses applied", string.Join(", ", counts));
        }

        yield return ("Actions", List(actions));
        var missing = missingRecords > 0 ? damage.Prepend($"{missingRecords:N0} record(s)") : damage;
        yield return ("Missing", damage.Count == 0 ? "nothing" : string.Join('\n', missing));
    }

    private static string List(SortedDictionary<string, long> counts) =>
        counts.Count == 0 ? "none" : string.Join(", ", counts.Select(count => $"{count.Key} {count.Value:N0}"));

    private static void Count(SortedDictionary<string, long> counts, string word) =>
        counts[word] = counts.GetValueOrDefault(word) + 1;

    private void Take(Record record, Bookmark place)
    {
        if (record.Kind == RecordKind.Frame)
        {
            TakeFrame(record.Payload, place);
        }
        else if (record.Kind == RecordKind.Command && CommandCodec.TryRead(record.Payload, out var command))
        {
            string kind = WireNames.Kinds[command.Kind];
            Count(commands, command.Reason == TerminateReason.None ? kind : $"{kind} ({WireNames.Reasons[command.Reason]})");
        }
        else if (record.Kind == RecordKind.Action)
        {
            string word = Encoding.UTF8.GetString(record.Payload.Span[..Math.Min(40, record.Payload.Length)]);
            Count(actions, word);

            // These end a shot, but leave its samples valid.
            if (word is not ("readout" or "operator" or "stall"))
            {
                EndShot();
            }
        }
        else if (record.Kind == RecordKind.Hole)
        {
            EndShot();
        }
    }

    private void TakeFrame(ReadOnlyMemory<byte> frame, Bookmark place)
    {
        bool readable = BlockCodec.Read(frame, out var block) == FaultCause.None;
        var (ticks, spare) = Math.DivRem(block.Data.Length, columns * block.Type.Size());
        if (readable && block.First == 0)
        {
            EndShot();
            open = new RecordedShot(block.Shot, place, 0);
        }

        bool continues = readable && !block.Lost && spare == 0 && open?.Number == block.Shot
            && (ulong)open.Value.Ticks == block.First;
        if (continues)
        {
            var shot = open!.Value;
            long? marked = block.Phase == ShotPhase.Readout ? shot.Ticks : null;
            open = shot with { Ticks = shot.Ticks + ticks, ReadoutFrom = shot.ReadoutFrom ?? marked };
            types.Add(block.Type);
            pulsesOfOpen.AddRange(block.Applied);
        }

        UnusedFrames += continues ? 0 : 1;
        if (!continues || block.Last)
        {
            EndShot();
        }
    }

    private void EndShot()
    {
        if (open is { Ticks: > 0 } shot)
        {
            shots.Add(shot with { Pulses = [.. pulsesOfOpen.OrderBy(pulse => pulse.Tick)] });
        }

        pulsesOfOpen.Clear();
        open = null;
    }
}
