using System.Text.Json;
using System.Text.Json.Nodes;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>What the commands that print estimates as JSON share.</summary>
internal static class JsonOutput
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    public static void WriteIndented(this JsonObject json, TextWriter output) => output.WriteLine(json.ToJsonString(Indented));

    /// <summary>Adds a value, and its limits as …_low and …_high. What was not measured is null.</summary>
    public static JsonObject With(this JsonObject json, string name, Estimate estimate)
    {
        static double? Finite(double value) => double.IsFinite(value) ? value : null;
        json[name] = Finite(estimate.Value);
        json[$"{name}_low"] = Finite(estimate.Low);
        json[$"{name}_high"] = Finite(estimate.High);
        return json;
    }
}
