namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>What a sweep counts and works out, which depends on whether its code detects errors or corrects them.</summary>
/// <param name="Version">Of its file. One character.</param>
/// <param name="Subject">Its codes, for messages.</param>
/// <param name="Counters">The counts in its file.</param>
/// <param name="Measures">The estimates in its table.</param>
internal sealed record SweepFormat(
    string Version, string Subject, IReadOnlyList<Counter> Counters, IReadOnlyList<SweepMeasure> Measures)
{
    public static SweepFormat Detecting { get; } = new(
        "1",
        "the four-qubit code",
        [.. Enum.GetValues<Counter>().Where(counter => counter <= Counter.ResponseTicksSquared)],
        SweepMeasure.All);

    public static SweepFormat Correcting { get; } = new(
        "2",
        "a correcting code",
        [
            Counter.Shots, Counter.Intact, Counter.LogicalX, Counter.LogicalY, Counter.LogicalZ, Counter.Terminated,
            Counter.TerminatedWrong, Counter.WatchedTicks, Counter.Corrections, Counter.FalseCorrections, Counter.Responses,
            Counter.ResponseTicks, Counter.ResponseTicksSquared, Counter.Looks, Counter.LookTicks, Counter.NextX, Counter.NextY,
            Counter.NextZ, Counter.LaterX, Counter.LaterY, Counter.LaterZ,
        ],
        CorrectionMeasures.All);

    public bool Corrects => this == Correcting;

    public static SweepFormat Of(Code code) => code.Corrects ? Correcting : Detecting;

    public bool IsConsistent(SweepCounts counts)
    {
        if (Corrects)
        {
            var changes = counts.Changes();
            return counts.Kept + counts[Counter.Terminated] == counts[Counter.Shots]
                && counts[Counter.TerminatedWrong] <= counts[Counter.Terminated]
                && counts[Counter.FalseCorrections] <= counts[Counter.Corrections]
                && Math.Max(changes.Next.Total, changes.Later.Total) <= changes.Looks
                && changes.Looks <= changes.Ticks;
        }

        return counts.Kept + counts[Counter.Discarded] <= counts[Counter.Shots]
            && counts[Counter.Alarms] <= counts[Counter.Shots]
            && counts[Counter.FalseAlarms] + counts[Counter.Responses] <= counts[Counter.Alarms]
            && counts[Counter.Responses] <= counts[Counter.TimedErrors];
    }

    /// <summary>The events so far.</summary>
    public long Count(SweepEvent kind, SweepCounts counts) => kind switch
    {
        SweepEvent.FalseAlarms => counts[Corrects ? Counter.FalseCorrections : Counter.FalseAlarms],
        SweepEvent.Alarms => counts[Corrects ? Counter.Corrections : Counter.Alarms],
        SweepEvent.Responses => counts[Counter.Responses],

        // A long shot of a correcting code may hold many, and a short one has no looks.
        _ => Math.Max(counts.WrongShots, counts.Changes().Lasting),
    };
}
