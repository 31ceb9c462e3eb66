using Spectre.Console;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Pipeline.Replay;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Traces;

/// <summary>What a replay tells a person when it is done.</summary>
internal sealed class ReplaySummary
{
    private const int MostListed = 10;
    private readonly List<Command> firstVerdicts = [];
    private long ticks;
    private TimeSpan elapsed;

    public ReplaySummary() => Tally.Verdict += verdict =>
    {
        if (firstVerdicts.Count < MostListed)
        {
            firstVerdicts.Add(verdict);
        }
    };

    public VerdictTally Tally { get; } = new();

    public void AddWork(long moreTicks, TimeSpan time) => (ticks, elapsed) = (ticks + moreTicks, elapsed + time);

    public void Write(IAnsiConsole console, bool listVerdicts)
    {
        if (listVerdicts && Tally.Shots > 0)
        {
            console.Write(Show.Table(["Shot", "Tick", "Verdict"], firstVerdicts.Select(
                IReadOnlyList<string> (verdict) => [$"{verdict.Shot}", $"{verdict.Tick}", Outcome.Of(verdict).ToString()])));
            if (Tally.Shots > MostListed)
            {
                console.WriteLine($"  These are the first {MostListed} verdicts. --verdicts FILE writes them all.");
            }
        }

        if (Tally.Shots > 0)
        {
            console.Write(Show.Table(["Verdict", "Shots", "Share"], Tally.Outcomes.Select(
                IReadOnlyList<string> (entry) =>
                    [entry.Outcome.ToString(), Show.Count(entry.Shots), Show.Percent((double)entry.Shots / Tally.Shots)])));
        }

        console.Write(Show.Table([], Facts()));
    }

    /// <summary>Says once what each kind of fault means.</summary>
    public void ExplainFaults(Invocation run)
    {
        foreach (var cause in Tally.Outcomes.Where(entry => entry.Outcome.Cause != FaultCause.None)
            .GroupBy(entry => entry.Outcome.Cause))
        {
            run.Log.Warning(
                "{Cause:l}, in {Count} of {Shots} shots: {Explanation:l}",
                WireNames.Causes[cause.Key], cause.Sum(entry => entry.Shots), Tally.Shots, FaultText.Explain(cause.Key));
        }
    }

    private IEnumerable<IReadOnlyList<string>> Facts()
    {
        long decoded = Tally.Outcomes.Where(entry => entry.Outcome.Kind == CommandKind.Decode).Sum(entry => entry.Shots);
        yield return ["Shots",
            $"{Show.Count(Tally.Shots)}: {Show.Count(decoded)} decoded, {Show.Count(Tally.Shots - decoded)} terminated"];
        Syndrome[] labels = [Syndrome.X, Syndrome.Y, Syndrome.Z, Syndrome.None];
        if (labels.Any(label => Tally.Settled(label) > 0))
        {
            yield return ["Alarms settled as", string.Join(", ", labels.Select(
                label => $"{(label == Syndrome.None ? "no error" : label)} {Show.Count(Tally.Settled(label))}"))];
        }

        if (Tally.Alarms > 0)
        {
            yield return ["Alarms followed", Show.Count(Tally.Alarms)];
        }

        yield return ["Ticks",
            $"{Show.Count(ticks)} in {Show.Time(elapsed.TotalSeconds)}, {Show.Rate(ticks / elapsed.TotalSeconds, "ticks")}"];
    }
}
