using SyndromeMonitor.Decoder;
using SyndromeMonitor.Design;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Cli.Commands.Design;

/// <summary>Why the predictions may not hold, or the design may be a poor one.</summary>
internal static class DesignWarnings
{
    public static IEnumerable<string> Of(DesignSheet sheet, YieldCurve? curve, MonitorSettings settings, NoiseModel noise) =>
        AboutSettings(sheet.Detector, settings).Concat(curve is null ? WithoutCurve(sheet, settings, noise) : AboutCurve(curve));

    public static IEnumerable<string> Of(CorrectionSheet sheet) =>
        AboutSettings(sheet.Configured.Design.Summary, sheet.Setup.Monitor).Concat(CorrectionText.Warnings(sheet));

    private static IEnumerable<string> AboutSettings(DetectorSummary detector, MonitorSettings settings)
    {
        double tauM = settings.Measurement.TauM.Min;
        string responses = settings.Code.Corrects ? "corrections" : "alarms";
        if (tauM / settings.Input.StepPeriod < 3.99)
        {
            yield return $"A step of {Show.Time(settings.Input.StepPeriod)} is over a quarter of tau_m, which blurs the "
                + "correlations and makes the predictions rough. Set input.sample_period to the rig's.";
        }

        if (detector.FalseAlarmRate * tauM > 1e-2)
        {
            yield return $"False {responses} are so frequent that their rate is only a rough guide.";
        }

        if (settings.Shot.Storage is { } storage && detector.ResponseTime > storage)
        {
            yield return $"The configured detector cannot work: its response time of {Show.Time(detector.ResponseTime)} is "
                + $"longer than the storage of {Show.Time(storage)}, so most errors go unnoticed. "
                + $"Allow more false {responses}, or store for longer.";
        }
    }

    private static IEnumerable<string> AboutCurve(YieldCurve curve) =>
        CurveText.Warnings(curve).Prepend(CurveText.ConfiguredWarning(curve)).OfType<string>();

    private static IEnumerable<string> WithoutCurve(DesignSheet sheet, MonitorSettings settings, NoiseModel noise)
    {
        // A missing storage time or noise gets a hint below the table instead.
        bool isGiven = settings.Shot.Storage is not null && ErrorRates.Total(noise) > 0;
        if (isGiven && YieldCurve.WhyNoCurve(settings, noise) is { } obstacle)
        {
            yield return obstacle;
        }

        if (!sheet.ClosedFormsHold)
        {
            yield return $"The qubits suffer {Show.Number(sheet.ErrorsPerResponseTime)} errors in a response time. The logical "
                + "rates assume far fewer than one, and are only a rough guide here.";
        }
        else if (sheet.Continuous.Logical > sheet.BareQubit)
        {
            yield return "The code does worse than the best bare qubit.";
        }
    }
}
