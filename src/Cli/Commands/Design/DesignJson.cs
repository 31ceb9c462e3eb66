using System.Text.Json.Nodes;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Design;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Cli.Commands.Design;

/// <summary>A design sheet for scripts, in seconds and per second.</summary>
internal static class DesignJson
{
    public static void Write(DesignSheet sheet, YieldCurve? curve, DetectorSettings detector, TextWriter output)
    {
        var correlator = sheet.Correlator;
        bool isCorrelator = detector.Kind == DetectorKind.Correlator;
        var projective = Rates(sheet.Projective);
        projective["half_cycle"] = sheet.HalfCycle;
        var json = new JsonObject
        {
            ["kind"] = isCorrelator ? "correlator" : "bayes",
            ["tau_c"] = correlator.TauC,
            ["mean"] = correlator.Mean.Mean,
            ["noise_power"] = correlator.NoisePower.Mean,
            ["integration"] = correlator.Integration,
            ["response_time"] = sheet.Detector.ResponseTime,
            ["false_alarm_rate"] = sheet.Detector.FalseAlarmRate,
            ["gaussian_false_alarm_rate"] = isCorrelator ? correlator.GaussianFalseAlarmRate : null,
            ["thresholds"] = new JsonObject(
                sheet.Detector.RowNames.Zip(sheet.Detector.Thresholds).Where(row => row.Second is not null)
                    .Select(row => KeyValuePair.Create(row.First, (JsonNode?)row.Second))),
            ["continuous"] = Rates(sheet.Continuous),
            ["projective"] = projective,
            ["bare_qubit_rate"] = sheet.BareQubit,
            ["curve"] = curve is null ? null : Curve(curve),
        };
        json.WriteIndented(output);
    }

    private static JsonObject Curve(YieldCurve curve) => new()
    {
        ["storage"] = curve.Storage,
        ["readout"] = curve.Readout,
        ["errors_per_shot"] = curve.ErrorsPerShot,
        ["bare_qubit_error"] = curve.BareQubitError,
        ["allowed_loss"] = curve.AllowedLoss,
        ["verdict"] = CurveText.Conclusion(curve),
        ["recommended"] = Point(curve.Recommended),
        ["configured"] = curve.Configured is { } configured ? Point(configured) : null,
        ["points"] = new JsonArray([.. curve.Points.Select(Point)]),
    };

    private static JsonObject Point(CurvePoint point) =>
        new JsonObject { ["false_alarm_rate"] = point.FalseAlarmRate, ["response_time"] = point.ResponseTime }
            .With("false_alarm_loss", point.FalseAlarmLoss)
            .With("yield", point.Yield)
            .With("flagged", point.Flagged)
            .With("logical_error", point.LogicalError)
            .With("unchecked_error", point.UncheckedError);

    private static JsonObject Rates(CodeRates rates) => new()
    {
        ["termination_rate"] = rates.Termination,
        ["logical_rate"] = rates.Logical,
        ["logical_x_rate"] = rates.X,
        ["logical_y_rate"] = rates.Y,
        ["logical_z_rate"] = rates.Z,
    };
}
