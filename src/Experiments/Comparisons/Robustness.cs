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
internal sealed record RobustnessRow(string Case, TradePoint Correlator, TradePoint Bayes, Estimate Gain);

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
        IEnumerable<Assumption> wrong =
        [
            new("Nothing", right => right),
            .. Factors.Select(factor => Off("Gain", factor, right => right with { Input = right.Input with { Gain = factor } })),
            .. Factors.Select(
                factor => Off("τm", factor, right => right with { Measurement = right.Measurement with { TauM = factor } })),
            .. Factors.Where(factor => factor * plan.Efficiency <= 1).Select(factor => Off(
                "Efficiency", factor,
                right => right with { Measurement = right.Measurement with { Efficiency = factor * plan.Efficiency } })),
        ];
        var rows = Measure(plan, plan.Race, [.. wrong]);

        // A rig cannot be set above 1, but it can fall short of it.
        foreach (double factor in Factors.Where(factor => factor * plan.Efficiency > 1))
        {
            var poorer = plan with { Efficiency = plan.Efficiency / factor };
            rows = rows.Concat(Measure(plan, poorer.Race, Off("Efficiency", factor, right => right)));
        }

        foreach (double time in AmplifiersInTauM)
        {
            var race = plan.Race with { Bandwidth = 1 / (2 * Math.PI * time) };
            var tuned = BayesTuning.Fit(plan.Monitor(new()), race.Record(RecordingInTauM), plan.Cancellation).Detector;
            string name = FormattableString.Invariant($"Amplifier of {time} τm");
            var calibrated = new Assumption(name + ", calibrated", right => right with
            {
                Detector = tuned with { Kind = right.Detector.Kind, FalseAlarmRate = right.Detector.FalseAlarmRate },
            });
            rows = rows.Concat(Measure(plan, race, new(name, right => right), calibrated));
        }

        var relaxing = plan.Race with { Model = plan.Race.Model with { Noise = new() { Relaxation = 1 / T1InTauM } } };
        return rows.Concat(Measure(plan, relaxing, new Assumption($"T1 of {T1InTauM} τm", right => right)));
    }

    private static Assumption Off(string what, double factor, Func<MonitorSettings, MonitorSettings> assume) =>
        new(FormattableString.Invariant($"{what} set {Math.Abs(factor - 1) * 100:0}% too {(factor > 1 ? "high" : "low")}"), assume);

    // The correlator is also measured at a second setting, to find its delay at the Bayesian detector's false-alarm rate.
    private static IEnumerable<RobustnessRow> Measure(ComparisonPlan plan, Race race, params Assumption[] cases)
    {
        MonitorSettings[] right =
            [plan.Monitor(new()), plan.Monitor(new(), timesRate: 30), plan.Monitor(new() { Kind = DetectorKind.Bayes })];
        var points = plan.Measure(race, [.. cases.SelectMany(wrong => right.Select(wrong.Assume))]);
        return cases.Zip(points.Chunk(right.Length), (wrong, own) => new RobustnessRow(
            wrong.Name, own[0], own[2], TradeOff.Ratio(new TradeOff("", own[..2]).DelayAt(own[2].FalseAlarms.Value), own[2].Delay)));
    }

    private sealed record Assumption(string Name, Func<MonitorSettings, MonitorSettings> Assume);
}
