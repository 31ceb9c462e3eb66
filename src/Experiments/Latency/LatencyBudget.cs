namespace SyndromeMonitor.Experiments.Latency;

/// <summary>What a budget limits.</summary>
internal enum BudgetedTime
{
    /// <summary>The link with processing, in the steady trial.</summary>
    Link,

    /// <summary>From error to command, in the steady trial.</summary>
    Total,

    /// <summary>The link with processing, after a quiet stretch.</summary>
    Quiet,
}

/// <summary>A limit in seconds on one percentile, where 100 is the maximum.</summary>
internal sealed record LatencyBudget(BudgetedTime Of, double Percent, double Limit)
{
    public string Name => $"{Of.ToString().ToLowerInvariant()}:{Distribution.Name(Percent)}";

    public double Measured(LatencyResult result) =>
        TrialOf(result)[Of == BudgetedTime.Total ? LatencyPart.Total : LatencyPart.Link][Percent];

    /// <summary>A command that never came, or was never asked for because the rig gave up, misses any budget.</summary>
    public bool IsMet(LatencyResult result) => TrialOf(result) is { Missed: 0, CutShort: false } && Measured(result) <= Limit;

    private Trial TrialOf(LatencyResult result) => Of == BudgetedTime.Quiet ? result.Quiet : result.Steady;
}
