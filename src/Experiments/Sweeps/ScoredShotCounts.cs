using SyndromeMonitor.Design;

namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>The shots of a correcting code as a sweep's counts.</summary>
internal static class ScoredShotCounts
{
    public static void Add(this SweepCounts counts, in ScoredShot shot)
    {
        counts[Counter.Shots]++;
        if (shot.IsDecoded)
        {
            counts[Counter.Intact] += shot.Logical == Syndrome.None ? 1 : 0;
            counts.Add(Counter.LogicalX, PauliCounts.Of(shot.Logical));
        }
        else
        {
            counts[Counter.Terminated]++;
            counts[Counter.TerminatedWrong] += shot.Logical == Syndrome.None ? 0 : 1;
        }

        var delays = shot.Corrections.DelayTicks;
        counts[Counter.WatchedTicks] += shot.Ticks;
        counts[Counter.Corrections] += shot.Corrections.Commands;
        counts[Counter.FalseCorrections] += shot.Corrections.False;
        counts[Counter.Responses] += delays.Count;
        counts[Counter.ResponseTicks] += (long)delays.Sum;
        counts[Counter.ResponseTicksSquared] = checked(counts[Counter.ResponseTicksSquared] + (long)delays.Squares);
        counts[Counter.Looks] += shot.Changes.Looks;
        counts[Counter.LookTicks] += shot.Changes.Ticks;
        counts.Add(Counter.NextX, shot.Changes.Next);
        counts.Add(Counter.LaterX, shot.Changes.Later);
    }

    public static LogicalChanges Changes(this SweepCounts counts) =>
        new(counts[Counter.Looks], counts[Counter.LookTicks], counts.From(Counter.NextX), counts.From(Counter.LaterX));

    // The counters of Y and Z follow that of X.
    private static PauliCounts From(this SweepCounts counts, Counter x) => new(counts[x], counts[x + 1], counts[x + 2]);

    private static void Add(this SweepCounts counts, Counter x, PauliCounts more)
    {
        counts[x] += more.X;
        counts[x + 1] += more.Y;
        counts[x + 2] += more.Z;
    }
}
