using SyndromeMonitor.Design;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

/// <summary>The page that shows a calibration's results, and each fit against its data.</summary>
internal sealed class CalibrationReport
{
    private readonly RigCalibration found;
    private readonly CalibrationTables tables;
    private readonly CalibrationPlots plots;
    private readonly Report page;

    private CalibrationReport(RigCalibration found)
    {
        this.found = found;
        tables = new CalibrationTables(found);
        plots = new CalibrationPlots(found);
        page = new Report($"Calibration from {found.Source.Name}");
    }

    public static Report Of(RigCalibration found, IEnumerable<string> warnings, string configuration)
    {
        var report = new CalibrationReport(found);
        report.AddSummary(warnings);
        report.AddChannels();
        report.AddSpectra();
        report.AddIqPlane();
        report.AddCrosstalk();
        report.AddStartAndDrift();
        report.AddErrors();
        report.AddDetector();
        return report.page.Listing("The configuration", configuration);
    }

    private void AddSummary(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            page.Warning(warning);
        }

        page.Facts(tables.Recording);
    }

    private void AddChannels() => page
        .Heading("Channels")
        .Table(["In the stream's order", .. tables.Names], tables.Channels)
        .Note("Uncertainties are standard errors. Gains and offsets are in the file's unit. The bandwidth is where the recorded "
            + "noise has half its power. Only the sum of a pair's dephasing shows in the signals, so its two channels share one "
            + "efficiency."
            + (found.Rig.LinksPairs ? "" : " Nothing links the pairs in time, so delays count from each pair's earlier channel."))
        .Note(CalibrationAdvice.ChannelOrder(found));

    private void AddSpectra()
    {
        var spectra = new SpectrumPlots(found.Rig);
        page.Heading("Spectra")
            .Figure(
                [spectra.Spectra(0), spectra.Spectra(1)],
                "Spectra of the normalised channels in the code space (points), and the fit (lines). Each is white noise of "
                    + "density τm plus the gauge qubit's signal, which the pair shares. A fall below τm is the amplifier's.")
            .Figure(
                [spectra.Correlation(0), spectra.Correlation(1)],
                "Each pair's cross-correlation before conditioning. The peak stands at their delay, and crosstalk sharpens it. "
                    + "The fit leaves out the lowest frequencies, so the tails lie a little below 0.");
    }

    private void AddIqPlane()
    {
        if (found.Cloud is { } cloud)
        {
            page.Heading("I/Q plane").Figure(
                found.Settings.Input.Channels.Select(channel => plots.IqPlane((int)channel, cloud)),
                $"Means over {cloud.Ticks} tick(s) of storage, in the file's unit. The signal moves between +1 and −1 "
                    + "too fast to make two clouds, but stretches the one along the measured axis.");
        }
    }

    private void AddCrosstalk()
    {
        if (found.Settings.Input.Crosstalk.Leaks)
        {
            page.Heading("Crosstalk").Table(["Leak into", .. tables.Names.Select(name => $"from {name}")], tables.Leaks).Note(
                "The signals show only the sum of the two leaks within a pair, unless they come after unequal delays. Where the "
                    + "two are equal here, that is assumed; a true difference of 2% would move the gains by about 1% and τm by "
                    + "2%. Between the pairs, the sum of two opposite leaks is precise. Their difference is not, and hardly "
                    + "affects the detector.");
        }
    }

    private void AddStartAndDrift() => page
        .Heading("Start of the shots")
        .Figure(
            [plots.Start(0), plots.Start(1)],
            $"Means over {found.Start.Shots:N0} shot(s), with 95% intervals. Encoding leaves Z13 and Z24 at +1, from which they "
                + "decay, and X12 and X34 at 0."
                + (found.Settings.Input.Blank > 0 ? " The grey part holds a transient, and is blanked." : ""))
        .Heading("Drift")
        .Figure(
            plots.Offsets(),
            "Each channel's mean through the recording, with the fixed offset taken off and before any tracking. Scatter from "
                + "one point to the next is noise; drift is slower.");

    private void AddErrors()
    {
        page.Heading("Errors").Paragraph(CalibrationAdvice.ErrorKinds);
        if (found.Fading is { } fading)
        {
            page.Figure(
                fading.Select((points, pair) => CalibrationPlots.Fading(pair, points)),
                "Each pair's correlator over its error-free mean, averaged over the shots, with 95% intervals. It fades as more "
                    + "shots hold an error. The line is not a fit to these points.");
        }

        if (found.FalseAlarms.Curve is { } curve)
        {
            page.AddCurve(curve).Paragraph(CurveText.Conclusion(curve));
        }

        page.Paragraph(CalibrationAdvice.FalseAlarmRate(found));
    }

    private void AddDetector() => page
        .Heading("Detector")
        .Facts(tables.Detector)
        .Paragraph(found.Bayes.Summary)
        .Figure(
            plots.FalseAlarms(),
            "False alarms of the correlators in the recording with its errors undone, with 95% intervals. Shorter times than "
                + "the chosen one give enough alarms to test the prediction. A triangle is an upper limit where none was seen.");
}
