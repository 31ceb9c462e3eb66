using MathNet.Numerics;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>
/// A correcting code's logical error rate to leading order, without fitted constants. It places an optimum well, and says how a
/// simulated rate scales, but is no prediction by itself.
/// </summary>
internal static class LogicalErrorLaw
{
    /// <summary>Per second. The three-qubit code's decays are averaged over its two logical states.</summary>
    public static double Rate(MonitorSettings monitor, NoiseModel noise)
    {
        var code = monitor.Code;
        var detector = Weaknesses.Of(monitor);
        if (code.HasReadout)
        {
            return detector.Rate(Lines(code, noise, Syndrome.X)) + detector.Rate(Lines(code, noise, Syndrome.Z));
        }

        string bits = monitor.Shot.Initial ?? "000";
        double[] flips = Lines(code, noise with { Relaxation = default }, Syndrome.X);
        return "01".Average(excited =>
            detector.Rate([.. flips.Select((rate, qubit) => rate + (bits[qubit] == excited ? noise.Relaxation[qubit] : 0))]));
    }

    // How often each row gets an X, or each column a Z.
    private static double[] Lines(Code code, NoiseModel noise, Syndrome kind) =>
    [
        .. Enumerable.Range(0, 3).Select(line => code.Errors
            .Where(error => code.PatternOf(kind, error.Operator) == 1 << line)
            .Sum(noise.TwirledRate)),
    ];

    /// <summary>The three ways to a logical error.</summary>
    /// <param name="Window">A second error in another line within this time makes one.</param>
    /// <param name="Misnamed">So does this share of the middle line's errors, which are taken for one in each outer line.</param>
    /// <param name="FalseRate">So does an error while a false correction stands. Those come at this rate on each side.</param>
    private readonly record struct Weaknesses(double Window, double Misnamed, double FalseRate)
    {
        public static Weaknesses Of(MonitorSettings monitor)
        {
            if (monitor.Detector.Kind == DetectorKind.Bayes)
            {
                // The tracker revises its mistakes, so its confidence changes when it speaks, and hardly what it ends up with.
                var plain = monitor with { Detector = monitor.Detector with { Confidence = null, FalseAlarmRate = null } };
                return new(plain.Predict().ResponseTime, 0, 0);
            }

            var design = PublishedDesign.Choose(monitor.CorrectorSetup);
            double gap = design.Rule is ParityThresholds parity ? parity.High - parity.Low : -2 * design.Rule.Threshold;

            // The two averages must part by the gap, either way, and at any time on the way down, which doubles the chance.
            double sigma = design.Noise.Average(noise => noise.Sigma(design.Integration));
            double misnamed = 2 * SpecialFunctions.Erfc(gap / (2 * sigma));
            return new(design.Summary.ResponseTime, misnamed, design.Summary.FalseAlarmRate * 2 / design.Noise.Count);
        }

        public double Rate(double[] lines)
        {
            double pairs = (lines[0] * lines[1]) + (lines[1] * lines[2]) + (lines[2] * lines[0]);
            return (2 * Window * (pairs + (FalseRate * lines.Average()))) + (Misnamed * lines[1]);
        }
    }
}
