using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The settings of a correcting code's published detector, with nothing left open. Times are in seconds.</summary>
internal sealed class PublishedDesign : ICorrectorDesign
{
    // After this long the smoothed signals have forgotten how they began, and their product lacks under 5% of its mean.
    private const double WarmUpInTauC = 4;

    private PublishedDesign(CorrectorSetup setup)
    {
        Setup = setup;
        DetectorSettings detector = setup.Detector;
        Stabilizer[] stabilizers = setup.Code.Stabilizers.ToArray();
        double[] noise;
        if (setup.Code.HasReadout)
        {
            Rule = new CorrelatorBand(setup.Code, detector.Band ?? CorrelatorBand.DefaultBand);
            TauC = detector.TauC ?? BestTauC(setup);
            var statistics = Array.ConvertAll(stabilizers, stabilizer => new TripleStatistics(setup, stabilizer, TauC, 2));
            Means = Array.ConvertAll(statistics, triple => triple.Mean);
            noise = Array.ConvertAll(statistics, triple => triple.Cumulant(2) * setup.StepPeriod);
        }
        else
        {
            Rule = detector.Thresholds is [var low, var high, var both]
                ? new ParityThresholds(setup.Code, low, high, both)
                : new ParityThresholds(setup.Code);
            Means = Array.ConvertAll(stabilizers, _ => 1.0);
            noise = Array.ConvertAll(stabilizers, stabilizer => setup.Measurement.TauM[stabilizer.Channels.First]);
        }

        double Rate(double time) => Math.Sqrt(2) * noise.Sum(
            power => CorrelatorTheory.GaussianFalseAlarmRate(CorrelatorKernel.Exponential, 1 - Rule.Threshold, 1, power, time));
        double target = detector.FalseAlarmRate ?? (DetectorSettings.DefaultFalseAlarmsPerTauM / setup.Measurement.TauM.Mean);
        Integration = detector.Integration ?? Roots.Bisect(time => Rate(time) < target, setup.StepPeriod, 1e12 * setup.StepPeriod);
        double response = (Rule.Response * Integration) + TauC;
        Summary = new DetectorSummary(
            DetectorKind.Correlator,
            Rate(Integration),
            response,
            ResponseTimeY: response,
            Array.ConvertAll(stabilizers, stabilizer => NameOf(setup.Code, stabilizer)),
            Array.ConvertAll(stabilizers, _ => (double?)Rule.Threshold));
    }

    public CorrectorSetup Setup { get; }

    public ICorrectionRule Rule { get; }

    /// <summary>τc, over which each channel is smoothed before a product is taken. It is 0 for a code that needs none.</summary>
    public double TauC { get; }

    /// <summary>Tc, the time constant of each stabilizer's average.</summary>
    public double Integration { get; }

    /// <summary>The mean sample of each stabilizer while it is +1, during storage.</summary>
    public IReadOnlyList<double> Means { get; }

    public DetectorSummary Summary { get; }

    /// <summary>The share of a smoothed signal that is left after a step.</summary>
    public double SmoothingDecay => Math.Exp(-Setup.StepPeriod / TauC);

    /// <summary>For how long the averages wait for the smoothing, at the start of a shot and after a pulse has settled.</summary>
    public long WarmUpSteps => (long)Math.Ceiling(WarmUpInTauC * TauC / Setup.StepPeriod);

    /// <summary>Fills in whatever the user's choices leave open.</summary>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public static PublishedDesign Choose(CorrectorSetup setup)
    {
        Require.That(setup.Code.Corrects, $"{setup.Code} corrects no errors.");
        Require.Positive(setup.StepPeriod, "The sample period");
        setup.Measurement.Validate();
        setup.Detector.Validate(setup.Code);
        return new PublishedDesign(setup);
    }

    public ICorrector Create() => new ThresholdCorrector(this);

    // Such as Z12, or Z14·Z25·Z36.
    private static string NameOf(Code code, Stabilizer stabilizer) =>
        string.Join('·', stabilizer.Channels.Members.Select(channel => code.Channels[channel]));

    // The least noise for the mean, summed over the correlators.
    private static double BestTauC(CorrectorSetup setup)
    {
        double Noise(double tauC) =>
            setup.Code.Stabilizers.ToArray().Sum(stabilizer => new TripleStatistics(setup, stabilizer, tauC, 2).Cumulant(2));
        PerChannel tauM = setup.Measurement.TauM;
        return Roots.Bisect(tauC => Noise(tauC * 1.01) > Noise(tauC / 1.01), tauM.Min / 100, tauM.Max * 2, tolerance: 0.01);
    }
}
