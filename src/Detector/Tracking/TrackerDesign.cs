using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The Bayesian tracker's settings with nothing left open, and what to expect of it.</summary>
/// <param name="Setup">What it was chosen for.</param>
/// <param name="Sides">That of the X errors, and then that of the Z errors if the code has one.</param>
internal sealed record TrackerDesign(CorrectorSetup Setup, IReadOnlyList<SideModel> Sides) : ICorrectorDesign
{
    // The later of two like responses comes about 0.56 standard deviations after their mean, and those are half the mean.
    private const double LaterOfTwo = 1.28;

    public Code Code => Setup.Code;

    /// <summary>The lowest probability that a new syndrome must pass.</summary>
    public double Confidence => Sides.Min(side => side.Confidence);

    public IEnumerable<ChannelModel> Channels =>
        from channel in Enumerable.Range(0, Code.ChannelCount)
        let side = Sides.First(model => model.Side.Channels.Contains(channel))
        select ChannelModel.Of(side, channel, Setup.Detector.Whitening?[channel] ?? []);

    public DetectorSummary Summary
    {
        get
        {
            double[] times = [.. Sides.Select(side => TrackerTheory.ResponseTime(side, GrowthFit.Of(side.Side)))];
            var stabilizers = Code.Stabilizers.ToArray();
            return new DetectorSummary(
                DetectorKind.Bayes,
                Sides.Sum(TrackerTheory.CommandRate) / CorrectorSetup.CommandsPerFalseAlarm,
                ResponseTime: times.Average(),
                ResponseTimeY: times.Length == 1 ? times[0] : Math.Max(times.Max(), LaterOfTwo * times.Average()),
                [.. stabilizers.Select(RowName)],
                [.. stabilizers.Select(RowThreshold)]);
        }
    }

    /// <summary>Fills in whatever the detector's settings leave open.</summary>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public static TrackerDesign Choose(CorrectorSetup setup)
    {
        setup.Validate();
        var sides = Side.Of(setup.Code);
        var models =
            from side in sides.Zip(TrackerPrior.Rates(setup, sides))
            let model = new SideModel(side.First, setup.Measurement, setup.StepPeriod, side.Second)
            select ConfidenceTest.Choose(model, setup.Detector, sides.Length);
        return new TrackerDesign(setup, [.. models]);
    }

    public ICorrector Create() => new Tracker(this);

    private string RowName(Stabilizer stabilizer) => $"P({Code.ProductName(stabilizer.Channels.Members)} = +1)";

    // A stabilizer that starts at −1 has its first alarm on the way up.
    private double? RowThreshold(Stabilizer stabilizer, int index) => ((Code.SyndromeOf(Setup.Initial) >> index) & 1) == 0
        ? 1 - Sides.First(model => model.Side.Kind == stabilizer.Detects).Confidence
        : null;
}
