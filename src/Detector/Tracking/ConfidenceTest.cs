namespace SyndromeMonitor.Detector;

/// <summary>Chooses a side's confidence, and the error rates that it is tested with.</summary>
internal static class ConfidenceTest
{
    /// <summary>The confidence where none is given, unless errors are so frequent that it would seldom be reached.</summary>
    public const double Usual = 0.9;

    private const double LeastOdds = 1.5;

    // In the sense of TrackerTheory. Up to the first a response is hardly slower, and at the second false corrections are about
    // as frequent as they can be.
    private const double SlightCrowding = 0.1;
    private const double MostCrowding = 0.6;

    public static SideModel Choose(SideModel model, DetectorSettings detector, int sides) => detector switch
    {
        { Confidence: { } confidence } => model with { Confidence = confidence },
        { FalseAlarmRate: { } rate } => ForCommandRate(model, CorrectorSetup.CommandsPerFalseAlarm * rate / sides),
        _ => WithOdds(model, MostCrowding * TrackerTheory.Growth(model) / model.TestedRate),
    };

    // No confidence would do at the believed rates: with frequent errors a high one is hardly ever reached, even after an error,
    // and with rare ones even 0.5 gives too few commands. So the test keeps its confidence and assumes other rates.
    private static SideModel ForCommandRate(SideModel believed, double rate)
    {
        double growth = TrackerTheory.Growth(believed);
        var model = WithOdds(believed, Math.Sqrt(SlightCrowding * growth / rate));
        double mostScale = MostCrowding * growth / (model.ConfidenceOdds * model.ErrorRates.Sum());
        bool GivesMore(double scale) => TrackerTheory.CommandRate(model with { TestScale = scale }) > rate;
        return model with { TestScale = Roots.Bisect(GivesMore, 1e-20 * mostScale, mostScale, tolerance: 1e-6) };
    }

    private static SideModel WithOdds(SideModel model, double odds) =>
        model with { Confidence = Math.Min(Usual, 1 - (1 / (1 + Math.Max(LeastOdds, odds)))) };
}
