using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The correlators' settings with nothing left open, and what to expect of them. Times are in seconds.</summary>
public sealed record CorrelatorDesign
{
    private CorrelatorDesign()
    {
    }

    /// <summary>τc.</summary>
    public double TauC { get; private init; }

    /// <summary>⟨C⟩ of each correlator.</summary>
    public PerPair Mean { get; private init; }

    /// <summary>A² of each correlator.</summary>
    public PerPair NoisePower { get; private init; }

    /// <summary>Tc.</summary>
    public double Integration { get; private init; }

    /// <summary>(1 − Θ)·⟨C⟩ of each correlator.</summary>
    public PerPair Threshold { get; private init; }

    /// <summary>The time from an error to its alarm, without noise.</summary>
    public double ResponseTime { get; private init; }

    /// <summary>False alarms of both correlators per second.</summary>
    public double FalseAlarmRate { get; private init; }

    /// <summary>The same by the paper's Gaussian formula, which overestimates it.</summary>
    public double GaussianFalseAlarmRate { get; private init; }

    /// <summary>Fills in whatever <paramref name="detector"/> leaves open.</summary>
    /// <param name="measurement">The strength and quality of the measurement.</param>
    /// <param name="detector">The user's choices.</param>
    /// <param name="stepPeriod">The time between the detector's steps: the sample period times any decimation.</param>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public static CorrelatorDesign Choose(MeasurementSettings measurement, DetectorSettings detector, double stepPeriod) =>
        Choose(measurement, detector, stepPeriod, OvershootFit.For(detector.Kernel, detector.Form));

    /// <summary>The same with other fitted constants, for making the fit.</summary>
    internal static CorrelatorDesign Choose(
        MeasurementSettings measurement, DetectorSettings detector, double stepPeriod, OvershootFit fit)
    {
        Require.Positive(stepPeriod, "The sample period");
        measurement.Validate();
        detector.Validate();
        double tauC = detector.TauC ?? CorrelatorTheory.BestTauC(measurement);
        var mean = detector.Mean ?? PerPair.From(pair => CorrelatorTheory.Mean(measurement, pair, tauC));
        var noise = detector.NoisePower ?? PerPair.From(pair => CorrelatorTheory.NoisePower(measurement, pair, tauC));

        double Gaussian(int pair, double integration) =>
            CorrelatorTheory.GaussianFalseAlarmRate(detector.Kernel, detector.Theta, mean[pair], noise[pair], integration);

        FalseAlarmLaw Law(int pair)
        {
            // A rig's measured mean and noise are carried over as the same number of standard deviations.
            var ideal = new PairNoise(measurement, pair, tauC, stepPeriod);
            double margin = (detector.Mean?[pair] ?? ideal.Mean) - ((1 - detector.Theta) * mean[pair]);
            double scale = detector.NoisePower is null ? 1 : Math.Sqrt(ideal.NoisePower * ideal.TauM / noise[pair]);
            return new FalseAlarmLaw(ideal, detector.Kernel, Math.Max(margin * scale, 1e-3 * ideal.Mean));
        }

        FalseAlarmLaw law12 = Law(0);
        FalseAlarmLaw law34 = Law(1);
        double Corrected(double integration) => law12.Rate(integration, fit) + law34.Rate(integration, fit);

        double target = detector.FalseAlarmRate ?? (DetectorSettings.DefaultFalseAlarmsPerTauM / measurement.TauM.Mean);
        double chosen = detector.Integration ?? Roots.Bisect(time => Corrected(time) < target, stepPeriod, 1e12 * stepPeriod);
        return new CorrelatorDesign
        {
            TauC = tauC,
            Mean = mean,
            NoisePower = noise,
            Integration = chosen,
            Threshold = PerPair.From(pair => (1 - detector.Theta) * mean[pair]),
            ResponseTime = CorrelatorTheory.ResponseTime(detector.Kernel, detector.Theta, chosen),
            FalseAlarmRate = Corrected(chosen),
            GaussianFalseAlarmRate = Gaussian(0, chosen) + Gaussian(1, chosen),
        };
    }
}
