using PureHDF;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Storage.Writers;

/// <summary>Lays out a recording's shot numbers, verdicts and configuration beside its samples.</summary>
internal static class Hdf5Results
{
    private const int Version = 1;
    private const long NoRow = -1;

    public static void AddTo(H5File root, RecordedResults results)
    {
        root.Attributes["version"] = Version;
        if (results.Configuration is { } toml)
        {
            root.Attributes["configuration"] = toml;
        }

        // In a group of its own, the column `time` cannot be taken for the time axis of the samples.
        var verdicts = new H5Group { ["row"] = results.Verdicts.Select(entry => entry.Place ?? NoRow).ToArray() };
        var rows = results.Verdicts.Select(entry => new VerdictRow(entry.Verdict, results.SamplePeriod));
        foreach (var column in VerdictColumns.OfWire(Code.BaconShor4))
        {
            verdicts[column.Name] = Values(column, rows);
        }

        root["shot"] = results.Numbers;
        root["verdicts"] = verdicts;
    }

    private static Array Values(VerdictColumn column, IEnumerable<VerdictRow> rows) => column switch
    {
        VerdictColumn.Whole whole => rows.Select(row => whole.Of(row) ?? 0).ToArray(),
        VerdictColumn.Real real => rows.Select(row => real.Of(row) ?? double.NaN).ToArray(),
        _ => rows.Select(((VerdictColumn.Word)column).Of).ToArray(),
    };
}
