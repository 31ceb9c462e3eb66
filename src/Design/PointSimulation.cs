using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>Measures one point of the curve by seeded Monte Carlo, stratified by the net error of a shot.</summary>
internal static class PointSimulation
{
    private const ulong Seed = 1;

    // How far the real false alarms are from the predicted ones, at most, in the tables of docs/figures.md.
    private const double FalseAlarmLawError = 0.3;

    private static readonly Fate[] Unflagged = [Fate.Intact, Fate.LogicalError];
    private static readonly Fate[] FlaggedFates = [Fate.FlaggedUnchanged, Fate.FlaggedChanged];
    private static readonly Fate[] Decoded = [.. Unflagged, .. FlaggedFates];

    /// <summary>Simulates about so many shots, shared among the four net errors.</summary>
    public static CurvePoint Measure(TrialShot shot, int trials, CancellationToken cancellation)
    {
        var rig = new TrialRig(shot);
        FateTally Tally(NetError net, double share) =>
            Run(rig, new ErrorSampler(shot, net), net, (int)(share * trials), cancellation);
        var errorFree = Tally(NetError.None, 0.3);
        var logical = Tally(NetError.Logical, 0.3);
        FateTally[] all = [errorFree, logical, Tally(NetError.Harmless, 0.1), Tally(NetError.Detectable, 0.3)];

        var spared = Estimate.Binomial(errorFree.Trials - errorFree.Alarms, errorFree.Trials);
        var sparedWhileSkipped = SparedWhileSkipped(shot, spared);
        var kept = Product(spared, sparedWhileSkipped);
        return new CurvePoint(
            shot.Prediction.FalseAlarmRate,
            shot.Prediction.ResponseTime,
            FalseAlarmLoss: new Estimate(1 - kept.Value, 1 - kept.High, 1 - kept.Low),
            Yield: Product(SimulatedYield(all, errorFree), sparedWhileSkipped),
            Flagged: FateTally.Share(all, FlaggedFates, Decoded),
            LogicalError: logical.Trials == 0 ? default : FateTally.Share(all, [Fate.LogicalError], Unflagged),
            UncheckedError: FateTally.Share(all, [Fate.LogicalError, Fate.FlaggedChanged], Decoded));
    }

    private static FateTally Run(TrialRig rig, ErrorSampler sampler, NetError net, int trials, CancellationToken cancellation)
    {
        var tally = new FateTally();
        List<PlacedError> errors = [];
        for (int trial = 0; trial < trials && sampler.LeastWeight > 0; trial++)
        {
            cancellation.ThrowIfCancellationRequested();

            // Every point has the same numbers, so that chance moves neighbouring points alike.
            ulong number = ((ulong)net << 32) + (ulong)trial;
            var random = SplitMix.For(Seed, number);
            double weight = sampler.Draw(ref random, errors);
            tally.Add(rig.Run(number, errors), weight);
        }

        return tally;
    }

    private static Estimate SimulatedYield(FateTally[] all, FateTally errorFree)
    {
        // One more false alarm than was seen counts as variance, lest a run without any claim to be exact.
        var (yield, variance) = FateTally.Probability(all, Decoded);
        double oneAlarm = yield / errorFree.Trials;
        var estimate = Estimate.Normal(yield, Math.Sqrt(variance + (oneAlarm * oneAlarm)));
        return new Estimate(Math.Min(1, yield), Math.Max(0, estimate.Low), Math.Min(1, estimate.High));
    }

    // By the predicted rate, unless the simulated part proves a higher one, as a detector with wrong settings can have.
    private static Estimate SparedWhileSkipped(TrialShot shot, Estimate spared)
    {
        double proven = -Math.Log(spared.High) / (shot.StorageTicks * shot.TickPeriod);
        double alarms = Math.Max(shot.Prediction.FalseAlarmRate, proven) * shot.SkippedTime;
        return new Estimate(
            Math.Exp(-alarms), Math.Exp(-alarms * (1 + FalseAlarmLawError)), Math.Exp(-alarms * (1 - FalseAlarmLawError)));
    }

    private static Estimate Product(Estimate first, Estimate second) =>
        new(first.Value * second.Value, first.Low * second.Low, first.High * second.High);
}
