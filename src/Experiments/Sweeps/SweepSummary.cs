using System.Globalization;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>A swept value that is a number: in seconds if its unit is "s", per second if "1/s", else bare.</summary>
internal readonly record struct Quantity(double Number, string Unit);

/// <summary>A sweep's totals as tables, for people and for scripts.</summary>
internal sealed class SweepSummary
{
    private const double NoticeableShare = 0.01;
    private const double MostLifetimes = 4;
    private readonly SweepResults results;
    private readonly Func<string, Quantity?> read;

    public SweepSummary(SweepResults results, Func<string, Quantity?> read)
    {
        this.results = results;
        this.read = read;
        var totals = results.Totals;
        var ordered = totals.OrderBy(_ => 0);
        foreach (int key in Enumerable.Range(0, Keys.Count).Reverse())
        {
            List<string> seen = [.. totals.Select(row => row.Values[key]).Distinct()];
            ordered = UnitOf(key, totals) is null
                ? ordered.ThenBy(row => seen.IndexOf(row.Values[key]))
                : ordered.ThenBy(row => NumberOf(row, key));
        }

        Totals = [.. ordered];
        Measures = Format.Corrects ? CorrectionMeasures.Relevant(Totals) : SweepMeasure.Relevant(Totals);
    }

    public IReadOnlyList<string> Keys => results.Keys;

    public SweepFormat Format => results.Format;

    public string Settings => results.Settings;

    public IEnumerable<ulong> Seeds => results.Rows.Select(row => row.Seed).Distinct();

    /// <summary>One row a point. The first key changes fastest.</summary>
    public IReadOnlyList<SweepRow> Totals { get; }

    public IReadOnlyList<SweepMeasure> Measures { get; }

    public IReadOnlyList<string> Headers => [.. Keys, "Shots", .. Measures.Select(measure => measure.Title)];

    public IEnumerable<IReadOnlyList<string>> Cells => Totals.Select<SweepRow, string[]>(row =>
        [.. row.Values, Show.Count(row.Counts[Counter.Shots]), .. Measures.Select(measure => Text(measure.Shown(row)))]);

    /// <summary>The unit of a key whose values are all numbers, else null.</summary>
    public string? UnitOf(int key) => UnitOf(key, Totals);

    public double NumberOf(SweepRow row, int key) => read(row.Values[key])!.Value.Number;

    public IEnumerable<string> Warnings()
    {
        if (!results.IsPart && results.MissingShards.ToList() is [var first, ..] missing)
        {
            yield return $"These totals lack {missing.Count} of the shards, starting with shard {first}.";
        }

        (Func<SweepCounts, bool> Holds, string Text)[] checks =
        [
            (counts => counts[Counter.Discarded] > NoticeableShare * counts[Counter.Shots],
                "over 1% of the shots were terminated for bad data, which lowers the yield"),
            (counts => counts[Counter.Responses] < (1 - NoticeableShare) * counts[Counter.TimedErrors],
                "over 1% of the timed errors raised no alarm and are not in the response time: a second error undid them, or "
                    + "shot.storage is short"),
            (counts => Format.Corrects && counts[Counter.Shots] > 0 && counts[Counter.Looks] == 0,
                "shots were stored for under four response times, which gives no logical error rate"),
            (counts => counts[Counter.Looks] > 0 && double.IsNaN(counts.Changes().Rate(1).Value),
                "the logical qubit is lost too soon for so few shots to give its error rate"),
            (counts => counts.Changes().Rate(1).Value * counts[Counter.WatchedTicks] > MostLifetimes * counts[Counter.Shots],
                "a shot outlasts the logical qubit many times, and a tracker that has lost it errs more often: shorten "
                    + "shot.storage"),
            (counts => counts[Counter.Shots] == 0, "no shots were run"),
        ];
        foreach (var (holds, text) in checks.Where(check => Totals.Any(row => check.Holds(row.Counts))))
        {
            yield return $"At {Totals.Count(row => holds(row.Counts))} of {Totals.Count} points, {text}.";
        }
    }

    /// <summary>One row a point, in seconds and per second. What was not measured is empty.</summary>
    public string ToCsv()
    {
        static string Cell(double value) => double.IsFinite(value) ? SweepFile.Text(value) : "";
        static string[] WithLimits(Estimate found) => [Cell(found.Value), Cell(found.Low), Cell(found.High)];
        bool[] numeric = [.. Keys.Select((_, key) => UnitOf(key) is not null)];
        var names = Format.Measures.SelectMany(measure => new[] { measure.Name, measure.Name + "_low", measure.Name + "_high" });
        return SweepFile.Line([.. Keys, "shots", .. names]) + string.Concat(Totals.Select(row => SweepFile.Line(
        [
            .. row.Values.Select((text, key) => numeric[key] ? Cell(NumberOf(row, key)) : text),
            SweepFile.Text(row.Counts[Counter.Shots]),
            .. Format.Measures.SelectMany(measure => WithLimits(measure.Of(row))),
        ])));
    }

    private string? UnitOf(int key, IEnumerable<SweepRow> rows) =>
        rows.Select(row => read(row.Values[key])?.Unit).Distinct().ToList() is [var unit] ? unit : null;

    // As many digits as the interval's width supports.
    private static string Text(Estimate estimate)
    {
        double width = estimate.High - estimate.Low;
        int decimals = width > 0 ? Math.Clamp(1 - (int)Math.Floor(Math.Log10(width)), 0, 15) : 2;
        return estimate.ToText(value => value.ToString($"F{decimals}", CultureInfo.InvariantCulture));
    }
}
