using PureHDF;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Recordings;

namespace SyndromeMonitor.Storage.Writers;

/// <summary>Lays out a recording's shot numbers, commands, pulses and configuration beside its samples.</summary>
internal static class Hdf5Results
{
    private const int Version = 1;
    private const long NoRow = -1;
    private const string Pulses = "pulses";

    public static void AddTo(H5File root, RecordedResults results)
    {
        root.Attributes["version"] = Version;
        if (results.Configuration is { } toml)
        {
            root.Attributes["configuration"] = toml;
        }

        root["shot"] = Array.ConvertAll(results.Shots, shot => shot.Number);
        var commands = results.Commands.ToLookup(entry => entry.Verdict.IsVerdict);
        root["verdicts"] = Table([.. commands[true]], VerdictColumns.OfWire(results.Code), results.SamplePeriod);
        if (results.Code.Corrects)
        {
            var columns = Array.FindAll(VerdictColumns.Corrections, column => column.Name != "cmd");
            root["corrections"] = Table([.. commands[false]], columns, results.SamplePeriod);
            root[Pulses] = Table([.. results.Pulses], columns, results.SamplePeriod);
        }
    }

    /// <summary>A warning, if a file that is being read is such an export, and has pulses.</summary>
    public static IEnumerable<string> UnreadPulses(ArrayFile file) =>
        from ticks in file.Arrays
        where ticks is { Name: $"{Pulses}/tick", Count: > 0 }
        select $"{file.Path} lists {ticks.Count:N0} pulse(s) that the rig applied. " +
            "They are not read, so each looks like an error. The recording itself replays with them.";

    // In a group of its own, the column `time` cannot be taken for the time axis of the samples.
    private static H5Group Table(RecordedVerdict[] entries, VerdictColumn[] columns, double? samplePeriod)
    {
        var table = new H5Group { ["row"] = Array.ConvertAll(entries, entry => entry.Place ?? NoRow) };
        var rows = entries.Select(entry => new VerdictRow(entry.Verdict, samplePeriod, entry.Corrections));
        foreach (var column in columns)
        {
            table[column.Name] = Values(column, rows);
        }

        return table;
    }

    private static Array Values(VerdictColumn column, IEnumerable<VerdictRow> rows) => column switch
    {
        VerdictColumn.Whole whole => rows.Select(row => whole.Of(row) ?? 0).ToArray(),
        VerdictColumn.Real real => rows.Select(row => real.Of(row) ?? double.NaN).ToArray(),
        VerdictColumn.Product product => rows.Select(row => $"{product.Of(row)}").ToArray(),
        _ => rows.Select(((VerdictColumn.Word)column).Of).ToArray(),
    };
}
