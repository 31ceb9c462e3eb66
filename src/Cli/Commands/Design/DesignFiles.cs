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
    private const string AsGiven = " with the target that was given, not the recommended one";

    private readonly Option<string?> output = new("--out")
    {
        Description = "Writes the complete configuration. Unless a target is given, it has the recommended one.",
        HelpName = "FILE",
    };

    private readonly Option<string?> report = new("--report")
    {
        Description = "Writes an HTML report with plots of the choices.",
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
            var (written, remark) = Advised(config, curve);
            WriteConfig(run, configPath, written, remark);
        }

        if (run.Get(report) is { } reportPath && curve is not null)
        {
            WriteReport(run, reportPath, config, Opening(CurveText.Conclusion(curve), warnings).AddCurve(curve));
        }
    }

    public void Write(Invocation run, Config config, CorrectionSheet sheet, IEnumerable<string> warnings)
    {
        if (run.Get(output) is { } configPath)
        {
            var (written, remark) = Advised(config, sheet);
            WriteConfig(run, configPath, written, remark);
        }

        if (run.Get(report) is { } reportPath)
        {
            WriteReport(run, reportPath, config, Opening(CorrectionText.Conclusion(sheet), warnings).AddSheet(sheet));
        }
    }

    private static (Config Config, string Remark) Advised(Config config, YieldCurve? curve)
    {
        if (curve is null || DesignTarget.IsSetIn(config))
        {
            return (config, curve is not null && curve.Configured != curve.Recommended ? AsGiven : "");
        }

        double rate = curve.Recommended.FalseAlarmRate;
        string remark = $" with the recommended false-alarm rate, {CurveText.Rate(rate)}";
        return (config.With(DetectorKeys.FalseAlarmRate, rate), remark);
    }

    private static (Config Config, string Remark) Advised(Config config, CorrectionSheet sheet)
    {
        if (sheet.Recommended is not { } recommended || recommended == sheet.Configured)
        {
            return (config, "");
        }

        var detector = recommended.Setup.Monitor.Detector;
        var advised = config
            .With(DetectorKeys.Integration, detector.Integration)
            .With(DetectorKeys.FalseAlarmRate, detector.FalseAlarmRate);
        return DesignTarget.IsSetIn(config) ? (config, AsGiven) : (advised, " with the recommended setting");
    }

    private static void WriteConfig(Invocation run, string path, Config config, string remark)
    {
        var detector = config.Monitor().Predict();
        WholeFile.WriteText(path, config.ToCommentedToml(
            $"From syndrome-monitor design: a response time of {Show.Time(detector.ResponseTime)}{detector.ResponseRemark} "
            + $"at {Show.Rate(detector.FalseAlarmRate, config.Code.Corrects ? "false corrections" : "false alarms")}."));
        run.Log.Information("Wrote {File}{Remark:l}", path, remark);
    }

    private static Report Opening(string conclusion, IEnumerable<string> warnings) =>
        warnings.Aggregate(new Report("Design").Paragraph(conclusion), (page, warning) => page.Warning(warning));

    private static void WriteReport(Invocation run, string path, Config config, Report page)
    {
        page.Listing("Configuration", config.ToCommentedToml("As given to syndrome-monitor design.")).Save(path);
        run.Log.Information("Wrote {File}", path);
    }
}
