using Spectre.Console;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Design;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Cli.Commands.Design;

/// <summary>A design sheet for people to read.</summary>
internal static class DesignText
{
    public static void Write(DesignSheet sheet, YieldCurve? curve, MonitorSettings settings, IAnsiConsole console)
    {
        var detector = settings.Detector;
        var rows = detector.Kind == DetectorKind.Correlator ? CorrelatorRows(sheet, detector) : BayesRows(sheet);
        console.Write(ConsoleTable.Of([], rows));
        if (sheet.Projective.Termination == 0)
        {
            console.WriteLine();
            console.WriteLine(
                "For yield and logical errors, give the qubits' noise (--t1, --t-phi or the keys under [noise]) and --storage.");
            return;
        }

        // Where the closed forms do not hold, they would contradict the curve.
        if (curve is null || sheet.ClosedFormsHold)
        {
            WriteRates(sheet, curve, settings, console);
        }
        else
        {
            console.WriteLine();
            console.WriteLine(
                $"The paper's rates are left out: they do not hold at {Show.Number(sheet.ErrorsPerResponseTime)} errors in a "
                + "response time.");
        }

        if (curve is not null)
        {
            WriteCurve(curve, console);
        }
        else if (settings.Shot.Storage is null)
        {
            console.WriteLine("For yield against logical error, and the false-alarm rate to choose, give --storage.");
        }
    }

    private static void WriteCurve(YieldCurve curve, IAnsiConsole console)
    {
        var table = CurveText.Table(curve);
        console.WriteLine();
        console.WriteLine(table.Title);
        console.Write(ConsoleTable.Of(table));
        console.WriteLine($"{table.Note} {CurveText.Rule(curve)}");
        console.WriteLine();
        console.WriteLine(CurveText.Conclusion(curve));
    }

    private static void WriteRates(DesignSheet sheet, YieldCurve? curve, MonitorSettings settings, IAnsiConsole console)
    {
        string[] Row(string name, Func<CodeRates, string> cell, string bare = "") =>
            [name, cell(sheet.Continuous), cell(sheet.Projective), bare];
        List<string[]> rows =
        [
            Row("Terminations", rates => Show.Rate(rates.Termination)),
            Row("Logical errors", rates => Show.Rate(rates.Logical), Show.Rate(sheet.BareQubit)),
            Row("  X", rates => Show.Rate(rates.X)),
            Row("  Y", rates => Show.Rate(rates.Y)),
            Row("  Z", rates => Show.Rate(rates.Z)),
        ];

        // The curve compares whole shots with the bare qubit, readout included. One comparison is enough.
        if (curve is null)
        {
            string Gain(CodeRates rates) => rates.Logical > 0 ? $"{Show.Number(sheet.BareQubit / rates.Logical)} x" : "";
            rows.Add(Row("Gain over the bare qubit", Gain));
        }

        if (settings.Shot.Storage is { } storage)
        {
            rows.Add(Row($"Shots that last {Show.Time(storage)}", rates => Show.Percent(Math.Exp(-rates.Termination * storage))));
        }

        console.Write(ConsoleTable.Of(["", "Continuous", $"Projective, {Show.Time(sheet.HalfCycle)}", "Best bare qubit"], rows));
        if (sheet.Projective.Logical > 0)
        {
            console.WriteLine(
                $"Projective steps must be under {Show.Time(sheet.BreakEvenHalfCycle)} apart to give fewer logical errors.");
        }
    }

    private static string[][] CorrelatorRows(DesignSheet sheet, DetectorSettings detector)
    {
        var design = sheet.Correlator;
        static string Both(PerPair pair, Func<double, string> show) =>
            show(pair.C12) == show(pair.C34) ? show(pair.C12) : $"{show(pair.C12)} for C12, {show(pair.C34)} for C34";
        return
        [
            ["Detector", $"correlator, {detector.Kernel} kernel, {detector.Form} form".ToLowerInvariant()],
            ["tau_c", Show.Time(design.TauC)],
            ["Mean of a correlator", Both(design.Mean, Show.Number)],
            ["Noise power A²", Both(design.NoisePower, Show.Time)],
            ["Integration Tc", Show.Time(design.Integration)],
            ["Threshold", $"{Both(design.Threshold, Show.Number)} (theta {Show.Number(detector.Theta)})"],
            ["Response time", Show.Time(design.ResponseTime)],
            ["False alarms", Show.Rate(design.FalseAlarmRate)],
            ["  by the Gaussian formula", Show.Rate(design.GaussianFalseAlarmRate)],
        ];
    }

    private static string[][] BayesRows(DesignSheet sheet) =>
    [
        ["Detector", "bayes"],
        ["Threshold", $"{sheet.Detector.RowNames[0]} below {Show.Number(sheet.Detector.Thresholds[0] ?? double.NaN)}"],
        ["Response time, X or Z", Show.Time(sheet.Detector.ResponseTime)],
        ["Response time, Y", Show.Time(sheet.Detector.ResponseTimeY)],
        ["False alarms", Show.Rate(sheet.Detector.FalseAlarmRate)],
    ];
}
