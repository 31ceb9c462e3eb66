namespace SyndromeMonitor.Experiments.Latency;

/// <summary>The trials of one block size, the first at the configured rate.</summary>
internal sealed record RateSearch(IReadOnlyList<Trial> Trials)
{
    private const int MaxDoublings = 10;
    private const int MaxHalvings = 4;
    private const int Bisections = 3;

    public Trial AtConfiguredRate => Trials[0];

    /// <summary>In ticks per second. Null if no rate was held.</summary>
    public double? HighestRate => Trials.Where(trial => trial.Held).Max(trial => (double?)trial.Rate);

    /// <summary>Doubles or halves the rate until the answer changes, then narrows the step to 9%.</summary>
    public static RateSearch Run(double start, Func<double, Trial> play)
    {
        var trials = new List<Trial>();
        double? held = null;
        double? failed = null;
        void Try(double rate)
        {
            // One pause near a trial's end looks like a backlog, so a rate gets a second chance.
            trials.Add(play(rate) is { Held: true } first ? first : play(rate));
            if (trials[^1].Held)
            {
                held = rate;
            }
            else
            {
                failed = rate;
            }
        }

        Try(start);
        while ((failed is null && trials.Count <= MaxDoublings) || (held is null && trials.Count <= MaxHalvings))
        {
            Try(held * 2 ?? failed!.Value / 2);
        }

        for (int step = 0; step < Bisections && held * failed is { } product; step++)
        {
            Try(Math.Sqrt(product));
        }

        return new RateSearch(trials);
    }
}
