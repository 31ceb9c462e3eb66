using System.Text.Json;
using System.Text.Json.Nodes;
using SyndromeMonitor.Analysis;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Cli.Design;

internal static class DesignJson
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    public static void Write(DesignSheet sheet, DetectorSettings detector, TextWriter output)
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
                sheet.Detector.TraceNames.Zip(sheet.Detector.Thresholds).Where(row => row.Second is not null)
                    .Select(row => KeyValuePair.Create(row.First, (JsonNode?)row.Second))),
            ["continuous"] = Rates(sheet.Continuous),
            ["projective"] = projective,
            ["bare_qubit_rate"] = sheet.BareQubit,
        };
        output.WriteLine(json.ToJsonString(Indented));
    }

    private static JsonObject Rates(CodeRates rates) => new()
    {
        ["termination_rate"] = rates.Termination,
        ["logical_rate"] = rates.Logical,
        ["logical_x_rate"] = rates.X,
        ["logical_y_rate"] = rates.Y,
        ["logical_z_rate"] = rates.Z,
    };
}
