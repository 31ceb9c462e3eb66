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
        double step = setup.StepPeriod;
        Stabilizer[] stabilizers = setup.Code.Stabilizers.ToArray();
        Func<double, double> commandRate;
        if (setup.Code.HasReadout)
        {
            double band = detector.Band ?? CorrelatorBand.DefaultBand;
            Rule = new CorrelatorBand(setup.Code, band);
            (TauC, Noise) = TripleNoise.Of(setup);
            commandRate = time => TripleLaw.Fitted.CommandRate(band, TauC, Noise, time);
        }
        else
        {
            var thresholds = detector.Thresholds is [var low, var high, var both]
                ? new ParityThresholds(setup.Code, low, high, both)
                : new ParityThresholds(setup.Code);
            Rule = thresholds;
            Noise = [.. stabilizers.Select(parity => new StabilizerNoise(step, setup.Measurement.TauM[parity.Channels.First]))];
            commandRate = time => ParityLaw.Fitted.CommandRate(thresholds, Noise, time);
        }

        double FalseAlarmRate(double time) => commandRate(Math.Max(time, step)) / CorrectorSetup.CommandsPerFalseAlarm;
        double target = detector.FalseAlarmRate ?? (DetectorSettings.DefaultFalseAlarmsPerTauM / setup.Measurement.TauM.Mean);
        Integration = detector.Integration ?? Roots.Bisect(time => FalseAlarmRate(time) < target, step, 1e12 * step);
        double response = (Rule.Response * Integration) + TauC;
        Summary = new DetectorSummary(
            DetectorKind.Correlator,
            FalseAlarmRate(Integration),
            response,
            ResponseTimeY: response,
            Array.ConvertAll(stabilizers, stabilizer => setup.Code.ProductName(stabilizer.Channels.Members)),
            Array.ConvertAll(stabilizers, _ => (double?)Rule.Threshold))
        {
            // Noise often holds one of the other three correlators inside the band, and the correction waits for it.
            ResponseIsNoiseless = Rule is CorrelatorBand,
        };
    }

    public CorrectorSetup Setup { get; }

    public ICorrectionRule Rule { get; }

    /// <summary>τc, over which each channel is smoothed before a product is taken. It is 0 for a code that needs none.</summary>
    public double TauC { get; }

    /// <summary>Tc, the time constant of each stabilizer's average.</summary>
    public double Integration { get; }

    /// <summary>The statistics of each stabilizer's samples during storage.</summary>
    public IReadOnlyList<StabilizerNoise> Noise { get; }

    public DetectorSummary Summary { get; }

    /// <summary>The share of a smoothed signal that is left after a step.</summary>
    public double SmoothingDecay => Math.Exp(-Setup.StepPeriod / TauC);

    /// <summary>For how long the averages wait for the smoothing, at the start of a shot and after a pulse has settled.</summary>
    public long WarmUpSteps => (long)Math.Ceiling(WarmUpInTauC * TauC / Setup.StepPeriod);

    /// <summary>Fills in whatever the user's choices leave open.</summary>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public static PublishedDesign Choose(CorrectorSetup setup)
    {
        setup.Validate();
        return new PublishedDesign(setup);
    }

    public ICorrector Create() => new ThresholdCorrector(this);
}
