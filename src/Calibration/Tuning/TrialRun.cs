using SyndromeMonitor.Decoder;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Calibration;

/// <summary>The verdicts that the new settings give on the first shots of the recording, health checks and all.</summary>
internal sealed class TrialRun : IDecoderSink
{
    private const long MostTicks = 1 << 22;
    private readonly List<Command> verdicts = [];

    public TrialRun(StretchReader reader, MonitorSettings settings, IEnumerable<Stretch> shots)
    {
        var marker = new PhaseSplitter(settings, new ShotDecoder(settings, this));
        long ticks = 0;
        foreach (var shot in shots.TakeWhile(_ => ticks < MostTicks))
        {
            int before = verdicts.Count;
            long first = 0;
            while (verdicts.Count == before && ticks < 2 * MostTicks)
            {
                reader.Cancellation.ThrowIfCancellationRequested();
                var block = reader.Reader.Read(shot.Shot, first);
                marker.Accept(block);
                int count = block.Data.Length / reader.Source.TickBytes;
                first += count;
                ticks += count;
            }
        }
    }

    public IReadOnlyList<Command> Verdicts => verdicts;

    public long Corrections { get; private set; }

    /// <summary>Such as "180 decode, 20 syndrome".</summary>
    public string Summary
    {
        get
        {
            var counts = verdicts
                .CountBy(verdict => verdict.Kind == CommandKind.Decode ? "decode" : WireNames.Reasons[verdict.Reason])
                .OrderByDescending(count => count.Value)
                .Select(count => $"{count.Value:N0} {count.Key}");
            return verdicts.Count == 0 ? "no verdict within its first ticks" : string.Join(", ", counts);
        }
    }

    public void Send(in Command command)
    {
        Corrections += command.Kind == CommandKind.Correct ? 1 : 0;
        if (command.IsVerdict)
        {
            verdicts.Add(command);
        }
    }

    public void Note(in Notice notice)
    {
    }
}
