namespace SyndromeMonitor.Detector;

/// <summary>The Bayesian tracker's settings with nothing left open, and what to expect of it.</summary>
/// <param name="Setup">What it was chosen for.</param>
/// <param name="Sides">That of the X errors, and then that of the Z errors if the code has one.</param>
/// <param name="Confidence">The probability that a new syndrome must pass.</param>
internal sealed record TrackerDesign(CorrectorSetup Setup, IReadOnlyList<SideModel> Sides, double Confidence) : ICorrectorDesign
{
    public const double DefaultConfidence = 0.9;

    public Code Code => Setup.Code;

    public IEnumerable<ChannelModel> Channels =>
        from channel in Enumerable.Range(0, Code.ChannelCount)
        let side = Sides.First(model => model.Side.Channels.Contains(channel))
        select ChannelModel.Of(side, channel, Setup.Detector.Whitening?[channel] ?? []);

    public DetectorSummary Summary
    {
        get
        {
            double[] times = [.. Sides.Select(side => TrackerTheory.ResponseTime(side, Confidence))];
            int prepared = Code.SyndromeOf(Setup.Initial);
            var stabilizers = Code.Stabilizers.ToArray();
            return new DetectorSummary(
                DetectorKind.Bayes,
                Sides.Sum(side => TrackerTheory.CommandRate(side, Confidence)) / Math.Sqrt(2),
                ResponseTime: times.Average(),
                ResponseTimeY: times.Max(),
                [.. stabilizers.Select(RowName)],
                [.. stabilizers.Select((_, index) => ((prepared >> index) & 1) == 0 ? 1 - Confidence : (double?)null)]);
        }
    }

    /// <summary>Fills in whatever the detector's settings leave open.</summary>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public static TrackerDesign Choose(CorrectorSetup setup)
    {
        SyndromeMonitor.Filters.Require.Positive(setup.StepPeriod, "The sample period");
        setup.Measurement.Validate();
        setup.Detector.Validate(setup.Code);
        var sides = Side.Of(setup.Code);
        double[][] rates = TrackerPrior.Rates(setup, sides);
        SideModel[] models = [.. sides.Select((side, at) => new SideModel(side, setup.Measurement, setup.StepPeriod, rates[at]))];
        var design = new TrackerDesign(setup, models, setup.Detector.Confidence ?? DefaultConfidence);
        if (setup.Detector is { Confidence: null, FalseAlarmRate: { } wanted })
        {
            double scale = wanted / design.Summary.FalseAlarmRate;
            return design with { Sides = [.. models.Select(model => model with { TestScale = scale })] };
        }

        return design;
    }

    public ICorrector Create() => new Tracker(this);

    private string RowName(Stabilizer stabilizer) =>
        $"P({string.Join('·', stabilizer.Channels.Members.Select(channel => Code.Channels[channel]))} = +1)";
}
