using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Cli.Status;

/// <summary>What the shots have shown of the code, for the status and for a replay's summary.</summary>
internal static class EvidenceText
{
    public static string State(EvidenceStatus evidence)
    {
        string state = evidence switch
        {
            { State: "off" } => "not tested across shots",
            { State: "failing" } => $"FAILING: {evidence.Cause}{(evidence.Channel is null ? "" : $" on {evidence.Channel}")}",
            { Weighed: 0 } => "no shot has counted yet",
            { Trips: 0 } => $"nothing against the code in {Show.Count(evidence.Weighed)} shot(s)",
            _ => $"passing again, after failing {Show.Count(evidence.Trips)} time(s)",
        };
        return state + (evidence.BadReadouts > 0 ? $"; {Show.Count(evidence.BadReadouts)} bad readout(s)" : "");
    }

    /// <summary>A table's row, with a line for each pair or stabilizer that has been measured.</summary>
    public static string[] Measured(EvidenceStatus evidence) =>
    [
        evidence.Stabilizers is null ? "Correlation" : "Stabilizers",
        string.Join("\n", evidence.Measured.Where(pair => pair.Correlation is not null).Select(Line)),
    ];

    private static string Line(PairStatus pair) =>
        $"{pair.Name}  {pair.Correlation:F2} ± {pair.Error:F2}, expected {pair.Expected:F2}";
}
