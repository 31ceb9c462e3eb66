using SyndromeMonitor.Decoder;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>Measures one point of the curve by seeded Monte Carlo, stratified by the net error of a shot.</summary>
internal static class PointSimulation
{
    /// <summary>The most <see cref="TrialShot.Work"/> that a shot may be.</summary>
    public const long MostWork = 40_000;

    private const long WorkForAPoint = 6_000_000;
    private const long LeastTrials = 300;
    private const long MostTrials = 15_000;
    private const ulong Seed = 1;

    // A bound on the relative error of the predicted false-alarm rate, which only widens intervals. It is not a fit: the sweep
    // beside the manual's table of delivered false alarms gives 0.78 to 1.31 times the prediction.
    private const double FalseAlarmLawError = 0.3;

    private static readonly Outcome[] Unflagged = [Outcome.Intact, Outcome.LogicalError];
    private static readonly Outcome[] Flagged = [Outcome.FlaggedUnchanged, Outcome.FlaggedChanged];
    private static readonly Outcome[] Decoded = [.. Unflagged, .. Flagged];

    /// <summary>The point of the detector as it is set. Null if it is too slow to simulate.</summary>
    public static CurvePoint? Measure(
        MonitorSettings monitor, NoiseModel noise, PerChannel? bandwidth, CancellationToken cancellation)
    {
        var shot = new TrialShot(monitor, noise, bandwidth);
        int trials = (int)Math.Clamp(WorkForAPoint / shot.Work, LeastTrials, MostTrials);
        return shot.Work <= MostWork ? Measure(shot, trials, cancellation) : null;
    }

    // The trials are shared among the four net errors.
    private static CurvePoint Measure(TrialShot shot, int trials, CancellationToken cancellation)
    {
        var rig = new TrialRig(shot);
        OutcomeTally Tally(NetError net, double share) =>
            Run(rig, new ErrorSampler(shot, net), net, (int)(share * trials), cancellation);
        var errorFree = Tally(NetError.None, 0.3);
        var logical = Tally(NetError.Logical, 0.3);
        OutcomeTally[] all = [errorFree, logical, Tally(NetError.Harmless, 0.1), Tally(NetError.Detectable, 0.3)];

        var noAlarm = Estimate.Binomial(errorFree.Trials - errorFree.Alarms, errorFree.Trials);
        var noAlarmWhileSkipped = NoAlarmWhileSkipped(shot, noAlarm);
        var kept = Product(noAlarm, noAlarmWhileSkipped);
        return new CurvePoint(
            shot.Prediction.FalseAlarmRate,
            shot.Prediction.ResponseTime,
            FalseAlarmLoss: new Estimate(1 - kept.Value, 1 - kept.High, 1 - kept.Low),
            Yield: Product(SimulatedYield(all, errorFree), noAlarmWhileSkipped),
            Flagged: OutcomeTally.Share(all, Flagged, Decoded),
            LogicalError: logical.Trials == 0 ? default : OutcomeTally.Share(all, [Outcome.LogicalError], Unflagged),
            UncheckedError: OutcomeTally.Share(all, [Outcome.LogicalError, Outcome.FlaggedChanged], Decoded));
    }

    private static OutcomeTally Run(TrialRig rig, ErrorSampler sampler, NetError net, int trials, CancellationToken cancellation)
    {
        var tally = new OutcomeTally();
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

    private static Estimate SimulatedYield(OutcomeTally[] all, OutcomeTally errorFree)
    {
        // One more false alarm than was seen counts as variance, so that a run without any does not look exact.
        var (yield, variance) = OutcomeTally.Probability(all, Decoded);
        double oneAlarm = yield / errorFree.Trials;
        var estimate = Estimate.Normal(yield, Math.Sqrt(variance + (oneAlarm * oneAlarm)));
        return new Estimate(Math.Min(1, yield), Math.Max(0, estimate.Low), Math.Min(1, estimate.High));
    }

    // The chance of no false alarm in the skipped time. It goes by the predicted rate, unless the simulated part proves a higher
    // one, as a detector with wrong settings can have.
    private static Estimate NoAlarmWhileSkipped(TrialShot shot, Estimate noAlarm)
    {
        double proven = -Math.Log(noAlarm.High) / (shot.StorageTicks * shot.TickPeriod);
        double alarms = Math.Max(shot.Prediction.FalseAlarmRate, proven) * shot.SkippedTime;
        return new Estimate(
            Math.Exp(-alarms), Math.Exp(-alarms * (1 + FalseAlarmLawError)), Math.Exp(-alarms * (1 - FalseAlarmLawError)));
    }

    private static Estimate Product(Estimate first, Estimate second) =>
        new(first.Value * second.Value, first.Low * second.Low, first.High * second.High);
}
