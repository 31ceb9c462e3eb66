using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Design;

/// <summary>The false-alarm rates at which a <see cref="YieldCurve"/> has its points, per second.</summary>
internal static class FalseAlarmRates
{
    private const int Count = 8;
    private const double MostInAShot = 4;
    private const double MostPerTauM = 0.1;

    /// <summary>1, 3, 10, 30 and so on, up to where false alarms end most shots or the detector can go no faster.</summary>
    public static double[] Round(MonitorSettings monitor)
    {
        double wanted = Math.Min(MostInAShot / monitor.Shot.Storage!.Value, MostPerTauM / monitor.Measurement.TauM.Mean);
        double highest = Math.Min(wanted, Apply(monitor, wanted).Predict().FalseAlarmRate) * 1.001;
        int decade = (int)Math.Floor(Math.Log10(highest));
        return
        [
            .. Enumerable.Range(decade - Count, Count + 1)
                .Select(power => Math.Pow(10, power))
                .SelectMany(unit => new[] { unit, 3 * unit })
                .Where(rate => rate <= highest)
                .TakeLast(Count)
                .Select(rate => Significant.Round(rate, 1)),
        ];
    }

    /// <summary>The settings with this false-alarm rate, and without whatever would overrule it.</summary>
    public static MonitorSettings Apply(MonitorSettings monitor, double rate)
    {
        var detector = monitor.Detector.Kind == DetectorKind.Bayes
            ? monitor.Detector with { Threshold = null, Confidence = null }
            : monitor.Detector with { Integration = null };
        return monitor with { Detector = detector with { FalseAlarmRate = rate } };
    }
}
