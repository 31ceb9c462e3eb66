using SyndromeMonitor.Detector;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Design;

/// <summary>A <see cref="CorrectionSheet"/> as a section of a report.</summary>
internal static class CorrectionReport
{
    private const int CurvePoints = 17;
    private const double LeastFalseRatePerTauM = 1e-9;
    private const double MostFalseRatePerTauM = 0.01;

    /// <summary>Adds the table and the plots. The conclusion and the warnings are the caller's to place.</summary>
    public static Report AddSheet(this Report report, CorrectionSheet sheet)
    {
        report.Table(CorrectionText.Table(sheet))
            .Figure(TradeOff(sheet), "From theory. A faster answer costs more false corrections.");
        return sheet.Recommended is null ? report : report.Figure(Errors(sheet), "From the simulation, with 95% intervals.");
    }

    private static IEnumerable<(string Name, CorrectorChoice Choice)> Choices(CorrectionSheet sheet)
    {
        if (sheet.Configured != sheet.Recommended)
        {
            yield return ("Configured", sheet.Configured);
        }

        if (sheet.Recommended is { } recommended)
        {
            yield return ("Recommended", recommended);
        }
    }

    private static Plot TradeOff(CorrectionSheet sheet)
    {
        static (double, double) Place(DetectorSummary summary) => (summary.FalseAlarmRate, 1e6 * summary.ResponseTime);
        var monitor = sheet.Setup.Monitor;
        double tauM = monitor.Measurement.TauM.Mean;
        double[] chosen = [.. Choices(sheet).Select(named => named.Choice.Design.Summary.FalseAlarmRate).Where(rate => rate > 0)];
        double least = chosen.Append(LeastFalseRatePerTauM / tauM).Min();
        double most = chosen.Append(MostFalseRatePerTauM / tauM).Max();
        var curve = Enumerable.Range(0, CurvePoints)
            .Select(step => least * Math.Pow(most / least, step / (CurvePoints - 1.0)))
            .Select(rate => Place(FalseAlarmRates.Apply(monitor, rate).Predict()));
        var plot = new Plot(new("False corrections (1/s)", Log: true), new("Response time (µs)", Min: 0)).Line("", curve);
        foreach (var (name, choice) in Choices(sheet))
        {
            plot.Points(name, [Place(choice.Design.Summary)]);
        }

        return plot;
    }

    private static Plot Errors(CorrectionSheet sheet)
    {
        var (title, scale) = sheet.BareError is null ? ("Logical errors (1/s)", 1) : ("Logical error in a shot (%)", 100);
        double bare = sheet.BareErrors;
        (string Name, Estimate Errors)[] cases =
            [.. Choices(sheet).Select(named => (named.Name, named.Choice.Errors)), ("Best bare qubit", new(bare, bare, bare))];
        var names = new PlotAxis("") { Categories = [.. cases.Select(one => one.Name)] };
        return new Plot(names, new(title, Log: true)) { Height = 280 }
            .Points("", cases.Select((one, place) => ((double)place, one.Errors.Times(scale))));
    }
}
