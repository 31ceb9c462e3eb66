using SyndromeMonitor.Design;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

internal static class CalibrationReport
{
    public static Report Of(RigCalibration found, IEnumerable<string> warnings, string configuration)
    {
        var tables = new CalibrationTables(found);
        var plots = new CalibrationPlots(found);
        var report = warnings
            .Aggregate(new Report($"Calibration from {found.Source.Name}"), (page, warning) => page.Warning(warning))
            .Facts(tables.Recording)
            .Heading("Channels")
            .Table(["In the stream's order", .. tables.Names], tables.Channels)
            .Note("Uncertainties are standard errors. Gains and offsets are in the file's unit. The bandwidth is where the "
                + "recorded noise has half its power. Only the sum of a pair's dephasing shows in the signals, so its two "
                + "channels share one efficiency."
                + (found.Rig.LinksPairs ? "" : " Nothing links the two pairs in time, so delays count from the earlier channel "
                    + "of each pair."))
            .Note(CalibrationAdvice.WithinPairs(found))
            .Figure(
                [plots.Spectra(0), plots.Spectra(1)],
                "Spectra of the normalised channels in the code space (points) and the fit (lines). The plateau is τm; the peak "
                    + "above it, which the pair shares, is the gauge qubit; the fall beyond is the amplifier.")
            .Figure(
                [plots.Correlation(0), plots.Correlation(1)],
                "Each pair's correlation before conditioning, within the fitted band. The peak stands at their delay, and "
                    + "crosstalk sharpens it.");
        if (found.Cloud is { } cloud)
        {
            report.Heading("I/Q plane").Figure(
                found.Settings.Input.Channels.Select(channel => plots.IqPlane((int)channel, cloud)),
                $"Means over {cloud.Ticks} tick(s) of storage, in the file's unit. The signal moves between +1 and −1 "
                    + "too fast to make two clouds, but stretches the one along the measured axis.");
        }

        if (found.Settings.Input.Crosstalk.Leaks)
        {
            report.Heading("Crosstalk").Table(["Receives, of", .. tables.Names], tables.Leaks).Note(
                "The signals show only the sum of the two leaks within a pair, unless they come after unequal delays. Where the "
                    + "two are equal here, that is assumed; a true difference of 2% would move the gains by about 1% and τm by "
                    + "2%. Between the pairs, the sum of two opposite leaks is precise. Their difference is not, and hardly "
                    + "affects the detector.");
        }

        report
            .Heading("Start of the shots")
            .Figure(
                [plots.Start(0), plots.Start(1)],
                $"Means over {found.Start.Shots:N0} shot(s), with 95% intervals. Encoding leaves Z13 and Z24 at +1, and X12 and "
                    + "X34 at 0. A grey stretch is blanked.")
            .Heading("Drift")
            .Figure(plots.Offsets(), "Each channel's mean through the recording, with the fixed offset taken off and before any "
                + "tracking.");
        AddErrors(report, found);
        return report
            .Heading("Detector")
            .Facts(tables.Detector)
            .Paragraph(found.Bayes.Summary)
            .Figure(
                plots.FalseAlarms(),
                "False alarms of the correlators in the recording with its errors undone, with 95% intervals. A triangle is an "
                    + "upper limit where none was seen.")
            .Listing("The configuration", configuration);
    }

    private static void AddErrors(Report report, RigCalibration found)
    {
        report.Heading("Errors").Paragraph(CalibrationAdvice.WhatErrorsShow);
        if (found.Fading is { } fading)
        {
            report.Figure(
                fading.Select((points, pair) => CalibrationPlots.Fading(pair, points)),
                "Each pair's correlator over its error-free mean, averaged over the shots, with 95% intervals. It fades as more "
                    + "shots hold an error. The line is not a fit to these points.");
        }

        if (found.FalseAlarms.Curve is { } curve)
        {
            report.Curve(curve).Paragraph(CurveText.Verdict(curve));
        }

        report.Paragraph(CalibrationAdvice.FalseAlarmRate(found));
    }
}
