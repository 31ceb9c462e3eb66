using SyndromeMonitor.Calibration;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Design;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Cli.Commands.Calibrate;

/// <summary>What a calibration of any code gives the user.</summary>
/// <param name="Config">With the measured keys.</param>
/// <param name="Notes">The comment above each of them.</param>
/// <param name="Warnings">The reasons not to trust it fully.</param>
/// <param name="Page">Makes the report, from all the warnings and the configuration's text.</param>
/// <param name="Print">Writes the results to the console.</param>
internal sealed record CalibrationOutput(
    Config Config, Dictionary<Key, string> Notes, IEnumerable<string> Warnings, Func<IEnumerable<string>, string, Report> Page,
    Action<Invocation> Print)
{
    public static CalibrationOutput OfFourQubits(
        TraceSource source, Config config, IProgress<double> progress, CancellationToken cancellation)
    {
        var found = new Calibrator(source, config.Monitor(), cancellation)
        {
            Progress = progress,
            OrderIsGiven = config.IsSet(InputKeys.Channels),
        }.Run();
        return new(
            config.With(found), CalibratedConfig.Notes(found), CalibrationWarnings.Of(found),
            (warnings, text) => CalibrationReport.Of(found, warnings, text), run => Write(run, found));
    }

    public static CalibrationOutput OfCorrecting(
        TraceSource source, Config config, IProgress<double> progress, CancellationToken cancellation)
    {
        CodeReport report = config.Code.HasReadout
            ? new TripleReport(new TripleCalibrator(source, config.Monitor(), cancellation) { Progress = progress }.Run())
            : new ParityReport(new ParityCalibrator(source, config.Monitor(), cancellation)
            {
                Progress = progress,
                GainIsGiven = config.IsSet(InputKeys.Gain),
                OffsetIsGiven = config.IsSet(InputKeys.Offset),
            }.Run());
        return new(config.With(report.Found), CodeConfig.Notes(report), report.Warnings, report.Page, run => Write(run, report));
    }

    private static void Write(Invocation run, CodeReport report)
    {
        run.Console.Write(ConsoleTable.Of(report.Headers, report.Rows));
        run.Console.Write(ConsoleTable.Facts(report.Facts));
        run.Out.WriteLine($"\n{string.Join("\n\n", report.Advice)}\n");
    }

    private static void Write(Invocation run, RigCalibration found)
    {
        var tables = new CalibrationTables(found);
        run.Console.Write(ConsoleTable.Of(["", .. tables.Names], tables.Channels));
        run.Console.Write(ConsoleTable.Facts(tables.Recording.Concat(tables.Detector)));
        List<string> paragraphs = [CalibrationAdvice.FalseAlarmRate(found), found.Bayes.Summary];
        if (found.FalseAlarms.Curve is { } curve)
        {
            var table = CurveText.Table(curve);
            run.Out.WriteLine($"\n{table.Title}");
            run.Console.Write(ConsoleTable.Of(table));
            run.Out.WriteLine(table.Note);
            paragraphs.Insert(0, CurveText.Conclusion(curve));
        }

        if (found.Fit.Rates.AreMeasurable)
        {
            paragraphs.Add(CalibrationAdvice.ErrorKinds);
        }

        paragraphs.Add(CalibrationAdvice.ChannelOrder(found));
        run.Out.WriteLine($"\n{string.Join("\n\n", paragraphs)}\n");
    }
}
