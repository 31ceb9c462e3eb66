using System.CommandLine;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Design;
using SyndromeMonitor.Experiments;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Storage;

namespace SyndromeMonitor.Cli.Commands.Design;

/// <summary>The configuration and the report that `design` writes.</summary>
internal sealed class DesignFiles
{
    private readonly Option<string?> output = new("--out")
    {
        Description = "Writes the complete configuration. Unless a target is given, it has the recommended false-alarm rate.",
        HelpName = "FILE",
    };

    private readonly Option<string?> report = new("--report")
    {
        Description = "Writes an HTML report that plots yield against logical error.",
        HelpName = "FILE.html",
    };

    private readonly OverwriteOption overwrite = new();

    public IEnumerable<Symbol> Symbols => [output, report, overwrite];

    public bool WantsReport(Invocation run) => run.Get(report) is not null;

    public void Check(Invocation run)
    {
        run.CheckOutputs([run.Get(output), run.Get(report)]);
        if (run.Get(output) is { } path)
        {
            overwrite.Check(run, path);
        }
    }

    public void Write(Invocation run, Config config, YieldCurve? curve, IEnumerable<string> warnings)
    {
        if (run.Get(output) is { } configPath)
        {
            WriteConfig(run, configPath, config, curve);
        }

        if (run.Get(report) is { } reportPath && curve is not null)
        {
            WriteReport(run, reportPath, config, curve, warnings);
        }
    }

    private static void WriteConfig(Invocation run, string path, Config config, YieldCurve? curve)
    {
        string remark = "";
        if (curve is not null && !DesignTarget.IsSetIn(config))
        {
            config = config.With(DetectorKeys.FalseAlarmRate, curve.Recommended.FalseAlarmRate);
            remark = $" with the recommended false-alarm rate, {CurveText.Rate(curve.Recommended.FalseAlarmRate)}";
        }
        else if (curve is not null && curve.Configured != curve.Recommended)
        {
            remark = " with the target that was given, not the recommended one";
        }

        var detector = config.Monitor().Predict();
        WholeFile.WriteText(path, config.ToCommentedToml(
            $"From syndrome-monitor design: a response time of {Show.Time(detector.ResponseTime)} "
            + $"at {Show.Rate(detector.FalseAlarmRate, "false alarms")}."));
        run.Log.Information("Wrote {File}{Remark:l}", path, remark);
    }

    private static void WriteReport(Invocation run, string path, Config config, YieldCurve curve, IEnumerable<string> warnings)
    {
        var page = new Report("Design").Paragraph(CurveText.Conclusion(curve));
        foreach (string warning in warnings)
        {
            page.Warning(warning);
        }

        page.AddCurve(curve).Listing("Configuration", config.ToCommentedToml("As given to syndrome-monitor design.")).Save(path);
        run.Log.Information("Wrote {File}", path);
    }
}
