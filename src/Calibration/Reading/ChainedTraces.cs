using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>The shots of several files of one rig, one file after another. It does not dispose of the files.</summary>
internal sealed class ChainedTraces(IReadOnlyList<TraceSource> parts) : TraceSource
{
    public static TraceSource Of(IReadOnlyList<TraceSource> parts)
    {
        var first = parts[0];
        static string Form(TraceSource source) =>
            $"{source.Columns} {(source.NamedChannels ? "named" : "unnamed")} columns of {WireNames.Types[source.Type]}";
        if (parts.FirstOrDefault(part => Form(part) != Form(first)) is { } odd)
        {
            throw new InputException(
                $"{first.Name} has {Form(first)}, and {odd.Name} has {Form(odd)}. Calibrate from files of one form.");
        }

        return parts.Count == 1 ? first : new ChainedTraces(parts)
        {
            Name = $"{first.Name} with {parts.Count - 1} more",
            Reading = first.Reading,
            Shots = parts.Sum(part => part.Shots),
            Ticks = parts.Max(part => part.Ticks),
            Columns = first.Columns,
            Type = first.Type,
            NamedChannels = first.NamedChannels,
            Ragged = parts.Any(part => part.Ragged || part.Ticks != first.Ticks),
        };
    }

    public override Pulse[] PulsesOf(long shot) => parts[PartOf(parts, ref shot)].PulsesOf(shot);

    public override TraceReader OpenReader() => new Reader(parts);

    public override void Dispose()
    {
    }

    // Also counts the shot from the start of that part.
    private static int PartOf(IReadOnlyList<TraceSource> parts, ref long shot)
    {
        int part = 0;
        for (; shot >= parts[part].Shots; part++)
        {
            shot -= parts[part].Shots;
        }

        return part;
    }

    private sealed class Reader(IReadOnlyList<TraceSource> parts) : TraceReader
    {
        private readonly TraceReader?[] readers = new TraceReader?[parts.Count];

        public override Block Read(long shot, long first)
        {
            int part = PartOf(parts, ref shot);
            return (readers[part] ??= parts[part].OpenReader()).Read(shot, first);
        }
    }
}
