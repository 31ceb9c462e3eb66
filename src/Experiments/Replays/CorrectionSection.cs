using SyndromeMonitor.Pipeline.Replay;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Replays;

/// <summary>The part of a replay's page that only a correcting code has.</summary>
internal static class CorrectionSection
{
    private const int MostFrames = 16;

    /// <param name="page">Gets the tables.</param>
    /// <param name="tally">Of all shots.</param>
    /// <param name="seconds">For how long the shots lasted together.</param>
    public static void AddTo(Report page, CorrectionTally tally, double seconds)
    {
        page.Heading("Corrections");
        if (tally.Total == 0)
        {
            page.Paragraph("There were none.");
            return;
        }

        var counts = tally.ByQubit.Select(entry => ($"{entry.Correction}", entry.Count)).Append(("All", tally.Total));
        page.Table(["Correction", "Commands", "Per second", "95% interval"], counts.Select(entry => RateRow(entry, seconds)));
        page.Note("A false correction counts twice, since a second command takes it back.");

        long decoded = tally.Frames.Sum(entry => entry.Shots);
        page.Heading("Frames").Table(
            ["Frame", "Decoded shots", "Share (%)", "95% interval (%)"],
            tally.CommonestFrames(MostFrames).Select(entry => ShareRow(entry.Frame, entry.Shots, decoded)));
        string estimate = tally.MeanLogicalError is { } mean
            ? $" By the tracker's own estimate, {Show.Number(mean)} of the decoded shots have a logical error even so."
            : "";
        page.Note($"The frame is what the rig has still to undo when a shot ends.{estimate}");
    }

    public static IReadOnlyList<string> ShareRow(string name, long shots, long allShots)
    {
        var share = Estimate.Binomial(shots, allShots).Times(100);
        return [name, $"{shots:N0}", $"{share.Value:G3}", $"{share.Low:G3} to {share.High:G3}"];
    }

    private static IReadOnlyList<string> RateRow((string Name, long Count) entry, double seconds)
    {
        var rate = Estimate.Poisson(entry.Count, seconds);
        return [entry.Name, $"{entry.Count:N0}", Show.Number(rate.Value), $"{Show.Number(rate.Low)} to {Show.Number(rate.High)}"];
    }
}
