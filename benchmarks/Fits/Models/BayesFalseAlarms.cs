using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Fits;

/// <summary>Fits <see cref="TailFit"/> to the Bayesian detector's false alarms.</summary>
internal static class BayesFalseAlarms
{
    private const int AlarmsAtAPoint = 400;

    // The exponent falls short of 1 only where a step is long and the efficiency low, so the grid goes down to 0.1.
    private static readonly double[] Efficiencies = [0.1, 0.2, 0.5, 1];
    private static readonly double[] Steps = [0.01, 0.05, 0.1, 0.2];

    // Per step, so that short steps take no longer to simulate. Per τm they run from 2·10⁻⁵ to 4·10⁻³.
    private static readonly double[] RatesPerStep = [4e-5, 4e-6];

    public static IEnumerable<FitProblem> Simulate(Sampling sampling)
    {
        var grid =
            from rig in SimulatedRig.Grid(Efficiencies, Steps)
            from perStep in RatesPerStep
            select (Rig: rig, Rate: perStep / rig.Step);
        var points = sampling.Run(grid, (point, seed) => Simulate(point.Rig, point.Rate, sampling.Scale(AlarmsAtAPoint), seed));

        var source = TailFit.Default;
        Constant[] constants =
        [
            new(nameof(source.Overshoot), source.Overshoot),
            new(nameof(source.Shortfall), source.Shortfall),
            new(nameof(source.ShortfallPower), source.ShortfallPower),
        ];
        return [new FitProblem(nameof(TailFit), constants, points)];
    }

    /// <summary>Counts about so many false alarms, with H chosen for this rate of them.</summary>
    public static FitPoint Simulate(SimulatedRig rig, double rate, int alarms, ulong seed)
    {
        var detector = new DetectorSettings { Kind = DetectorKind.Bayes, FalseAlarmRate = rate };
        double threshold = BayesDesign.Choose(rig.Measurement, detector, rig.Step).Threshold;
        double Predict(double[] fit)
        {
            var tail = BayesTheory.Tail(rig.Measurement, rig.Step, new TailFit(fit[0], fit[1], fit[2]));
            return tail.Rate / Math.Pow(threshold, tail.Exponent);
        }

        return new FitPoint($"{rig}, H {threshold:G3}", rig.FalseAlarmRates([detector], alarms / rate, seed)[0], Predict);
    }
}
