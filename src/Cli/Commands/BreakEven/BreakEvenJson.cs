using System.Text.Json.Nodes;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Design;
using SyndromeMonitor.Experiments.BreakEven;

namespace SyndromeMonitor.Cli.Commands.BreakEven;

/// <summary>The curves for scripts, in seconds and per second.</summary>
internal static class BreakEvenJson
{
    public static void Write(MemorySetup setup, IEnumerable<BreakEvenCurve> curves, TextWriter output) => new JsonObject
    {
        ["tau_m"] = setup.Monitor.Measurement.TauM.Mean,
        ["efficiency"] = setup.Monitor.Measurement.Efficiency.Mean,
        ["sample_period"] = setup.SamplePeriod,
        ["curves"] = new JsonArray([.. curves.Select(Curve)]),
    }.WriteIndented(output);

    private static JsonObject Curve(BreakEvenCurve curve)
    {
        var json = new JsonObject { ["code"] = curve.Code.Name, ["kind"] = curve.Detector, ["noise"] = curve.Noise }
            .With("break_even", curve.RateAtGain(1))
            .With("half_errors", curve.RateAtGain(BreakEvenReport.Twice));
        json["points"] = new JsonArray([.. curve.Points.Select(Point)]);
        return json;
    }

    private static JsonObject Point(RatePoint point) =>
        new JsonObject { ["physical_rate"] = point.Physical, ["integration"] = point.Integration }
            .With("logical_error_rate", point.Logical)
            .With("response_time", point.ResponseTime);
}
