using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

/// <summary>False alarms per second at one Tc, as the design predicts them and as counted in the recording.</summary>
internal sealed record AlarmCount(double Integration, double Predicted, Estimate Counted);

/// <summary>Holds the correlators' predicted false alarms against a recording.</summary>
internal static class FalseAlarmCheck
{
    /// <summary>
    /// At the chosen Tc last, and before it at shorter ones, where alarms are frequent enough to test the prediction.
    /// </summary>
    /// <param name="settings">Calibrated.</param>
    /// <param name="errorFree">Steps whose stretches are run together, since the prediction is for a settled correlator.</param>
    public static AlarmCount[] Count(MonitorSettings settings, IEnumerable<(bool Starts, Signals Steps)> errorFree)
    {
        var detector = settings.Detector;
        double step = settings.Input.StepPeriod;
        var design = CorrelatorDesign.Choose(settings.Measurement, detector, step);
        double[] times = [.. new[] { 0.25, 0.35, 0.5, 0.7, 1 }.Select(share => Math.Max(step, share * design.Integration))];
        var correlators =
            times.Select(time => new CorrelatorShape(step, design.TauC, time, design.Mean, detector.Kernel, detector.Form))
            .Select(shape => new Correlator(shape) { Floor = design.Threshold }).ToArray();
        long[] alarms = new long[times.Length];
        long steps = 0;
        foreach (var (_, chunk) in errorFree)
        {
            steps += chunk.Length;
            foreach (var (index, correlator) in correlators.Index())
            {
                for (correlator.Load(chunk); correlator.Advance(); alarms[index]++)
                {
                    correlator.Restart(0, flipped: false);
                    correlator.Restart(1, flipped: false);
                }
            }
        }

        double Predicted(double time) =>
            CorrelatorDesign.Choose(settings.Measurement, detector with { Integration = time }, step).FalseAlarmRate;
        return
            [.. times.Zip(alarms, (time, count) => new AlarmCount(time, Predicted(time), Estimate.Poisson(count, steps * step)))];
    }
}
