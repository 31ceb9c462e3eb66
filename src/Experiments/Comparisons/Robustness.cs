using SyndromeMonitor.Calibration.Bayes;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>Both detectors under one wrong assumption, each set for the plan's rate.</summary>
/// <param name="Case">What is wrong.</param>
/// <param name="Correlator">The exponential kernel with Θ = 1.</param>
/// <param name="Bayes">The Bayesian detector.</param>
/// <param name="Gain">How many times sooner it answers than that correlator would with as many false alarms.</param>
internal sealed record RobustnessRow(string Case, TradeOffPoint Correlator, TradeOffPoint Bayes, Estimate Gain);

/// <summary>Measures what each detector loses when the rig is not as configured.</summary>
internal static class Robustness
{
    private const double T1InTauM = 1000;
    private const double RecordingInTauM = 1e5;
    private static readonly double[] Factors = [0.8, 0.9, 1.1, 1.2];

    // The amplifiers' time constants. Published rigs lie between the two.
    private static readonly double[] AmplifiersInTauM = [0.05, 0.15];

    public static IEnumerable<RobustnessRow> Measure(ComparisonPlan plan)
    {
        Assumption WrongGain(double factor) =>
            WrongBy("Gain", factor, correct => correct with { Input = correct.Input with { Gain = factor } });
        Assumption WrongTauM(double factor) =>
            WrongBy("τm", factor, correct => correct with { Measurement = correct.Measurement with { TauM = factor } });
        Assumption WrongEfficiency(double factor) => WrongBy(
            "Efficiency", factor,
            correct => correct with { Measurement = correct.Measurement with { Efficiency = factor * plan.Efficiency } });

        Assumption[] wrong =
        [
            new("Nothing", correct => correct),
            .. Factors.Select(WrongGain),
            .. Factors.Select(WrongTauM),
            .. Factors.Where(factor => factor * plan.Efficiency <= 1).Select(WrongEfficiency),
        ];
        var rows = Measure(plan, plan.MonteCarlo, wrong);

        // The efficiency cannot be set above 1, so there the rig's is lowered.
        foreach (double factor in Factors.Where(factor => factor * plan.Efficiency > 1))
        {
            var poorer = plan with { Efficiency = plan.Efficiency / factor };
            rows = rows.Concat(Measure(plan, poorer.MonteCarlo, WrongBy("Efficiency", factor, correct => correct)));
        }

        foreach (double time in AmplifiersInTauM)
        {
            var rig = plan.MonteCarlo with { Bandwidth = 1 / (2 * Math.PI * time) };
            var tuned = BayesTuning.Fit(plan.Monitor(new()), rig.Record(RecordingInTauM), plan.Cancellation).Detector;
            string name = FormattableString.Invariant($"Amplifier of {time} τm");
            var calibrated = new Assumption(name + ", calibrated", correct => correct with
            {
                Detector = tuned with { Kind = correct.Detector.Kind, FalseAlarmRate = correct.Detector.FalseAlarmRate },
            });
            rows = rows.Concat(Measure(plan, rig, new(name, correct => correct), calibrated));
        }

        var ideal = plan.MonteCarlo;
        var relaxing = ideal with { Model = ideal.Model with { Noise = new() { Relaxation = 1 / T1InTauM } } };
        return rows.Concat(Measure(plan, relaxing, new Assumption($"T1 of {T1InTauM} τm", correct => correct)));
    }

    private static Assumption WrongBy(string what, double factor, Func<MonitorSettings, MonitorSettings> assume)
    {
        string direction = factor > 1 ? "high" : "low";
        return new(FormattableString.Invariant($"{what} set {Math.Abs(factor - 1) * 100:0}% too {direction}"), assume);
    }

    // The correlator is also measured at a second setting, to find its delay at the Bayesian detector's false-alarm rate.
    private static IEnumerable<RobustnessRow> Measure(ComparisonPlan plan, DetectorMonteCarlo rig, params Assumption[] cases)
    {
        MonitorSettings[] correct =
            [plan.Monitor(new()), plan.Monitor(new(), rateFactor: 30), plan.Monitor(new() { Kind = DetectorKind.Bayes })];
        var points = plan.Measure(rig, [.. cases.SelectMany(wrong => correct.Select(wrong.Assume))]);
        return cases.Zip(points.Chunk(correct.Length), (wrong, own) => Row(wrong.Name, correlator: own[..2], bayes: own[2]));
    }

    private static RobustnessRow Row(string name, TradeOffPoint[] correlator, TradeOffPoint bayes)
    {
        var delayAtEqualAlarms = new TradeOff("", correlator).DelayAt(bayes.FalseAlarms.Value);
        return new RobustnessRow(name, correlator[0], bayes, TradeOff.Ratio(delayAtEqualAlarms, bayes.Delay));
    }

    private sealed record Assumption(string Name, Func<MonitorSettings, MonitorSettings> Assume);
}
