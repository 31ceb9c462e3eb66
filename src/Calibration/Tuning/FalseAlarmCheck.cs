using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

/// <summary>False alarms per second at one Tc, as the design predicts them and as counted in the recording.</summary>
internal sealed record AlarmCount(double Integration, double Predicted, Estimate Counted);

/// <summary>Compares the correlators' predicted false alarms with those in a recording.</summary>
internal static class FalseAlarmCheck
{
    private static readonly double[] SharesOfTc = [0.25, 0.35, 0.5, 0.7, 1];

    /// <summary>
    /// The counts at rising Tc, up to the chosen one. Only the shorter ones give enough alarms to test the prediction.
    /// </summary>
    /// <param name="settings">Calibrated.</param>
    /// <param name="errorFree">Steps whose stretches are run together, since the prediction is for a settled correlator.</param>
    public static AlarmCount[] Count(MonitorSettings settings, IEnumerable<(bool Starts, Signals Steps)> errorFree)
    {
        var detector = settings.Detector;
        double step = settings.Input.StepPeriod;
        var design = CorrelatorDesign.Choose(settings.Measurement, detector, step);
        double[] times = [.. SharesOfTc.Select(share => Math.Max(step, share * design.Integration))];
        var correlators = times
            .Select(time => new CorrelatorShape(step, design.TauC, time, design.Mean, detector.Kernel, detector.Form))
            .Select(shape => new Correlator(shape) { Floor = design.Threshold })
            .ToArray();
        long[] alarms = new long[times.Length];
        long steps = 0;
        foreach (var (_, chunk) in errorFree)
        {
            steps += chunk.Length;
            foreach (var (index, correlator) in correlators.Index())
            {
                correlator.Load(chunk);
                while (correlator.Advance())
                {
                    alarms[index]++;
                    correlator.Restart(0, flipped: false);
                    correlator.Restart(1, flipped: false);
                }
            }
        }

        double Predicted(double time) =>
            CorrelatorDesign.Choose(settings.Measurement, detector with { Integration = time }, step).FalseAlarmRate;
        Estimate Counted(long count) => Estimate.Poisson(count, steps * step);
        return [.. times.Zip(alarms, (time, count) => new AlarmCount(time, Predicted(time), Counted(count)))];
    }
}
