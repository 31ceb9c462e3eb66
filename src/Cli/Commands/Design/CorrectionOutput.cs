using System.Text.Json.Nodes;
using Spectre.Console;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Design;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Cli.Commands.Design;

/// <summary>The design sheet of a correcting code, for people and for scripts.</summary>
internal static class CorrectionOutput
{
    public static void WriteText(CorrectionSheet sheet, IAnsiConsole console)
    {
        var table = CorrectionText.Table(sheet);
        console.WriteLine(table.Title);
        console.Write(ConsoleTable.Of(table));
        if (table.Note is { } note)
        {
            console.WriteLine(note);
            console.WriteLine();
        }

        console.WriteLine(CorrectionText.Conclusion(sheet));
    }

    /// <summary>In seconds and per second. The configured detector is at the top level, as with the four-qubit code.</summary>
    public static void WriteJson(CorrectionSheet sheet, TextWriter output)
    {
        var monitor = sheet.Setup.Monitor;
        var json = new JsonObject
        {
            ["code"] = monitor.Code.Name,
            ["kind"] = monitor.Detector.Kind.Name(),
            ["storage"] = monitor.Shot.Storage,
            ["bare_qubit_rate"] = sheet.BareRate,
            ["bare_qubit_error"] = sheet.BareError,
            ["verdict"] = CorrectionText.Conclusion(sheet),
        };
        Add(json, sheet.Configured)["recommended"] = sheet.Recommended is { } recommended ? Add([], recommended) : null;
        json.WriteIndented(output);
    }

    private static JsonObject Add(JsonObject json, CorrectorChoice choice)
    {
        var published = choice.Design as PublishedDesign;
        json["confidence"] = (choice.Design as TrackerDesign)?.Confidence;
        json["integration"] = published?.Integration;
        json["tau_c"] = published is { TauC: > 0 } ? published.TauC : null;
        json["response_time"] = choice.Design.Summary.ResponseTime;
        json["response_is_noiseless"] = choice.Design.Summary.ResponseIsNoiseless;
        json["false_alarm_rate"] = choice.Design.Summary.FalseAlarmRate;
        json["noise_factor"] = choice.Forecast?.NoiseFactor;
        return json.With("logical_error_rate", choice.Forecast?.Rate ?? Estimate.None)
            .With("logical_error", choice.Forecast?.Error ?? Estimate.None)
            .With("yield", choice.Forecast?.Yield ?? Estimate.None);
    }
}
