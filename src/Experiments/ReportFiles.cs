using SyndromeMonitor.Reports;
using SyndromeMonitor.Storage;

namespace SyndromeMonitor.Experiments;

internal static class ReportFiles
{
    public static void Save(this Report report, string path) => WholeFile.WriteText(path, report.ToHtml());

    public static void SaveSvg(this Plot plot, string path) => WholeFile.WriteText(path, plot.ToSvg());
}
